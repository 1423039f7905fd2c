-- Liability losses by accident year at basic limits: capped by claimant, then by accident.
-- Allocated expense is outside the limits. A claim that ended without losses is not counted.
WITH accidents AS (
    SELECT
        segment,
        territory,
        year,
        count(*) FILTER (losses > 0) AS claims,
        least(sum(least(losses, per_person)), per_accident) + sum(allocated_expense) AS losses
    FROM losses
    WHERE NOT is_paid AND NOT is_benefit
    GROUP BY segment, territory, year, per_accident, accident
)
SELECT segment, territory, year, sum(claims)::BIGINT AS claims, sum(losses) AS losses
FROM accidents
GROUP BY ALL;
