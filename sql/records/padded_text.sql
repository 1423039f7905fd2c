-- The files in which a column of free text is empty or has a space at either end.
SELECT DISTINCT file_index
FROM (SELECT file_index, COLUMNS([$column]) AS value FROM query_table($records))
WHERE value < '!' OR suffix(value, ' ');
