-- The first rows that have the keys of an earlier one.
WITH repeated AS (
    SELECT
        policy_id,
        segment,
        unit,
        min(place_of(file_index, file_row)) AS first,
        max(place_of(file_index, file_row)) AS last
    FROM rows_in_force
    GROUP BY ALL
    HAVING first < last
)
SELECT
    policy_id,
    segment,
    unit,
    file_of(first) AS first_file,
    row_of(first) AS first_row,
    file_of(last) AS file_index,
    row_of(last) AS file_row
FROM repeated
ORDER BY last
LIMIT $most;
