-- The first of the rejected policy rows.
WITH first AS MATERIALIZED (
    SELECT
        *,
        fault_of(unknown_code, lacks_premium) AS fault,
        policy_outcome(impossible_date, cover_start > $review_date, exclusion, fault) AS outcome,
        detail_of(outcome, impossible_date, exclusion, fault) AS detail
    FROM rated_covers
    WHERE outcome IN $rejected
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
