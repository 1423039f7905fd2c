-- A column's first values that are blank and may not be, out of range, or among the `unknown`.
SELECT file_index, file_row, value::VARCHAR AS value, count(*) OVER () AS found
FROM (SELECT file_index, file_row, COLUMNS([$column]) AS value FROM query_table($records))
WHERE (value IS NULL AND $required)
    OR value < $low
    OR value > $high
    OR list_contains($unknown, value)
ORDER BY file_index, file_row
LIMIT $most;
