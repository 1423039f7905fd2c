-- How amounts of insurance, and the premiums that follow them, change from one term to the next.
WITH terms AS (
    -- A term is taken as it was written, so that its endorsements count at the next renewal.
    SELECT
        coverage,
        effective_date,
        amount_of_insurance AS amount,
        lag(expiration_date) OVER renewing AS prior_expiration,
        lag(coverage) OVER renewing AS prior_coverage,
        lag(amount_of_insurance) OVER renewing AS prior_amount,
        lag(premium) OVER renewing AS prior_premium,
        lag(term_years) OVER renewing AS prior_years
    FROM usable_covers
    WHERE list_contains($segments, segment) AND cover_start = effective_date AND cover_start < cover_end
    WINDOW renewing AS (PARTITION BY policy_id, unit, segment ORDER BY effective_date)
),
judged AS (
    SELECT
        coverage,
        year(effective_date) AS year,
        amount,
        prior_amount,
        prior_premium,
        prior_years,
        CASE
            WHEN prior_expiration IS DISTINCT FROM effective_date THEN 'new_business'
            WHEN prior_coverage != coverage THEN 'other_coverage'
            WHEN coverage = 'combined' THEN 'combined_coverage'
            WHEN prior_premium = 0 THEN 'no_premium'
            WHEN coalesce(amount * prior_amount, 0) = 0 THEN 'no_amount'
            WHEN amount NOT BETWEEN prior_amount / $greatest_move AND prior_amount * $greatest_move
                THEN 'moved_too_far'
            ELSE 'used'
        END AS outcome
    FROM terms
),
curves AS (
    SELECT DISTINCT segment AS series, coverage, amount_from, amount_to, intercept, slope, doubling
    FROM limit_lines
),
moves AS (
    SELECT *, 'exposure' AS series, if(outcome = 'used', amount / prior_amount, NULL) AS move
    FROM judged
    UNION ALL
    SELECT
        renewals.*,
        later.series,
        amount * (later.intercept + later.slope * amount)
            / (prior_amount * (earlier.intercept + earlier.slope * prior_amount))
    FROM (FROM judged WHERE outcome = 'used') AS renewals
    JOIN curves AS later
        ON later.coverage = renewals.coverage
        AND later.doubling = doubling_of(amount)
        AND amount >= later.amount_from
        AND amount < later.amount_to
    JOIN curves AS earlier
        ON earlier.series = later.series
        AND earlier.coverage = renewals.coverage
        AND earlier.doubling = doubling_of(prior_amount)
        AND prior_amount >= earlier.amount_from
        AND prior_amount < earlier.amount_to
)
SELECT
    series,
    coverage,
    year,
    outcome,
    count(*) AS terms,
    round(sum(prior_premium) FILTER (outcome != 'new_business'), 2) AS prior_premium,
    -- Annualized: a change over a six-month term counts twice.
    round(sum(moves.prior_premium * (move - 1) / prior_years), 2) AS growth
FROM moves
GROUP BY ALL;
