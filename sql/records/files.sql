SET enable_progress_bar = false;

-- Parquet files as one table. A tidy copy says where each record stood in the user's file.
CREATE MACRO record_files(paths) AS TABLE
SELECT
    * EXCLUDE (source_row),
    file_index::BIGINT AS file_index,
    coalesce(source_row, file_row_number + 1) AS file_row
FROM read_parquet(paths, union_by_name = true, hive_partitioning = false);
