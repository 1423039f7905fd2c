-- The count of records, and what tells whether a column needs a search. NaN is the greatest.
SELECT
    count(*) AS records,
    {least: min(COLUMNS($columns)), greatest: max(COLUMNS($columns)), filled: count(COLUMNS($columns))}
        AS '\0'
FROM query_table($records);
