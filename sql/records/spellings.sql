-- The values of a column of names or codes.
SELECT DISTINCT COLUMNS([$column]) AS value
FROM query_table($records);
