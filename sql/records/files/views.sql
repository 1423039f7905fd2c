SET enable_progress_bar = false;
SET parquet_metadata_cache = true;

-- Parquet files as one table. A tidy copy says each record's row in the user's file.
-- A file's statistics are silent on NaN, so they must not be trusted to rule it out.
CREATE MACRO record_files(paths, codes) AS TABLE
SELECT
    * EXCLUDE (source_row),
    hash(*COLUMNS(codes)) AS profile,
    file_index::BIGINT AS file_index,
    coalesce(source_row, file_row_number + 1) AS file_row
FROM read_parquet(paths, union_by_name = true, hive_partitioning = false, can_have_nan = true);

-- A file and a row as one number, which sorts as they do.
CREATE MACRO place_of(file_index, file_row) AS file_index * 1_000_000_000_000 + file_row;
CREATE MACRO file_of(place) AS place // 1_000_000_000_000;
CREATE MACRO row_of(place) AS place % 1_000_000_000_000;
