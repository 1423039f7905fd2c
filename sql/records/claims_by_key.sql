-- The claims of each combination of those keys that a profile determines.
WITH counts AS (
    SELECT profile, count(*) AS claims
    FROM claim_outcomes
    WHERE outcome IN ('used', 'excluded_by_rule')
    GROUP BY ALL
)
SELECT COLUMNS(lambda name: list_contains($keys, name))::VARCHAR, sum(claims)::BIGINT AS claims
FROM counts
JOIN rated_profiles USING (profile)
GROUP BY ALL;
