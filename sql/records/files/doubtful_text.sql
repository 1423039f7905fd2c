-- The files with a value in a column of free text that the reader might correct or refuse.
SELECT DISTINCT file_index
FROM (SELECT file_index, COLUMNS([$column]) AS value FROM query_table($records))
WHERE CASE
    WHEN strlen(value) NOT BETWEEN 1 AND $longest THEN true
    -- Most ids have only letters, digits and -._~, which this tells faster than a pattern does.
    WHEN strlen(url_encode(value)) = strlen(value) THEN false
    ELSE regexp_matches(value, $doubtful)
END;
