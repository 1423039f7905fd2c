-- The accidents of twelve months, valued as long after their end as the latest year is.
-- Every point is then equally mature, and needs no development.
WITH valued AS (
    SELECT segment, period_end, claim_id, sum(booked.losses) AS losses
    FROM (FROM losses WHERE outcome = 'used' AND catastrophe_peril IS NULL) AS claim
    JOIN transactions AS booked USING (claim_id, segment)
    JOIN trend_periods
        ON month_count(period_end) - month_count(claim.accident_date) BETWEEN 0 AND 11
    WHERE month_count(booked.transaction_date) - month_count(period_end)
        <= month_count($evaluation_date) - month_count($review_date)
    GROUP BY ALL
)
SELECT
    segment,
    period_end,
    count(*) FILTER (losses > 0.005) AS claims,
    round(sum(least(losses, cap)), 2) AS losses
FROM valued
LEFT JOIN caps USING (segment)
GROUP BY ALL;
