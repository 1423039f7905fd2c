-- The first of the rejected policy rows.
WITH first AS MATERIALIZED (
    FROM policy_outcomes
    WHERE outcome IN ('impossible_dates', 'unknown_code')
    ORDER BY file_index, file_row
    LIMIT $most
)
SELECT
    file_index,
    file_row AS row,
    policy_id,
    outcome,
    detail AS "column",
    to_json(first) ->> detail AS value
FROM first;
