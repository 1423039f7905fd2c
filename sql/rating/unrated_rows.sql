-- The first rows that a plan cannot rate. A row may appear once for each year that it earns in.
SELECT *, count(*) OVER () AS found
FROM (SELECT DISTINCT ON (file_index, file_row) * FROM unrated WHERE file_row IS NOT NULL)
ORDER BY file_index, file_row
LIMIT $most;
