-- One file's converted rows, with the row of the user's file that each came from.
SELECT COLUMNS($columns), file_row AS source_row
FROM converted
WHERE file_index = $index;
