CREATE OR REPLACE TABLE chosen_rows AS
SELECT *, place_of(file_index, file_row) AS place
FROM coded
WHERE policy_id = $policy_id;

FROM chosen_rows
ORDER BY segment_number, unit;
