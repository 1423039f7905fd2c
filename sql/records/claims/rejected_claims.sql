-- The largest of the rejected claims.
WITH largest AS MATERIALIZED (
    SELECT *, report_date AS transaction_date
    FROM profiled_claims
    WHERE outcome IN $rejected
    ORDER BY abs(losses) DESC, place
    LIMIT $most
)
SELECT
    file_of(place) AS file_index,
    row_of(place) AS row,
    policy_id,
    claim_id,
    outcome,
    CASE outcome
        WHEN 'repeated' THEN 'claim_id'
        WHEN 'no_policy' THEN 'policy_id'
        WHEN 'outside_term' THEN 'accident_date'
        ELSE detail
    END AS "column",
    to_json(largest) ->> "column" AS value,
    losses
FROM largest;
