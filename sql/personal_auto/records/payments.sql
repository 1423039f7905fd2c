-- Payments net of recoveries by calendar quarter, up to the review date. Limits and the deductible
-- work on a claim's running total, so a quarter takes what it adds to the adjusted total.
WITH quarterly AS (
    SELECT
        claim_id,
        segment,
        quarter_count(transaction_date) AS quarter,
        sum(paid - recovered) AS paid
    FROM transactions
    WHERE transaction_date <= $review_date AND (paid != 0 OR recovered != 0)
    GROUP BY ALL
),
running AS (
    SELECT
        claim.* REPLACE (quarterly.paid AS paid),
        quarter,
        round(sum(quarterly.paid) OVER (PARTITION BY place ORDER BY quarter), 2) AS so_far
    FROM quarterly
    JOIN losses AS claim USING (claim_id, segment)
),
adjusted AS (
    SELECT
        *,
        CASE
            WHEN is_benefit THEN 0
            WHEN base_deductible IS NULL THEN least(so_far, per_person)
            ELSE at_base_deductible(so_far, claim_deductible, base_deductible, claim_deductible_factor)
        END AS basic
    FROM running
),
by_claim AS (
    SELECT
        *,
        basic - lag(basic, 1, 0) OVER earlier AS added,
        basic > 0 AND count(*) FILTER (basic > 0) OVER earlier = 1 AS is_first
    FROM adjusted
    WINDOW earlier AS (PARTITION BY place ORDER BY quarter)
),
by_accident AS (
    SELECT
        coverage,
        territory,
        is_wind,
        per_accident,
        -- Only a limit per accident joins claims together.
        if(per_accident IS NULL, NULL, hash(coverage, accident)) AS capped_together,
        quarter,
        count(*) FILTER (is_first) AS claims,
        sum(paid) AS paid,
        sum(added) AS added
    FROM by_claim
    GROUP BY ALL
),
capped AS (
    SELECT *, sum(added) OVER (PARTITION BY capped_together ORDER BY quarter) AS so_far
    FROM by_accident
)
SELECT
    coverage AS segment,
    territory,
    is_wind,
    quarter_end(quarter) AS period_end,
    year_of(period_end) AS year,
    sum(claims)::BIGINT AS claims,
    sum(CASE
        WHEN per_accident IS NULL THEN added
        ELSE least(so_far, per_accident) - least(so_far - added, per_accident)
    END) AS paid_losses,
    sum(paid) AS total_paid_losses
FROM capped
GROUP BY ALL;
