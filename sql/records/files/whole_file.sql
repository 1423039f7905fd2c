-- Reads every value of one file, and so fails if the file is damaged.
SELECT sum(hash(COLUMNS(*)))
FROM read_parquet($file, hive_partitioning = false);
