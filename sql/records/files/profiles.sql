-- Each combination of codes that the records have. The first records show most of them, and it
-- is quicker to pass over the known ones by number than to group all records by their codes.
CREATE OR REPLACE TABLE profiles AS
SELECT DISTINCT profile, COLUMNS($codes)
FROM (FROM query_table($records) LIMIT 200_000);

INSERT INTO profiles
SELECT DISTINCT profile, COLUMNS($codes)
FROM query_table($records)
ANTI JOIN profiles USING (profile);

COPY (SELECT * EXCLUDE (profile) FROM profiles) TO $file (FORMAT parquet);
