-- The largest of the rejected claims.
WITH largest AS MATERIALIZED (
    SELECT *, report_date AS transaction_date
    FROM claim_outcomes
    WHERE outcome IN $rejected
    ORDER BY abs(losses) DESC, place
    LIMIT $most
)
SELECT
    place >> 40 AS file_index,
    place % (1::BIGINT << 40) AS row,
    policy_id,
    claim_id,
    outcome,
    coalesce(detail, if(outcome = 'no_policy', 'policy_id', 'accident_date')) AS "column",
    to_json(largest) ->> "column" AS value,
    losses
FROM largest;
