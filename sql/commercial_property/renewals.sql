-- How amounts of insurance, and the premiums that follow them, change from one term to the next.
WITH terms AS (
    -- A term is taken as it was written, so that its endorsements count at the next renewal.
    SELECT
        coverage,
        effective_date,
        amount_of_insurance AS amount,
        lag(amount_of_insurance) OVER renewing AS prior_amount,
        lag(premium) OVER renewing AS prior_premium,
        lag(term_years) OVER renewing AS prior_years
    FROM usable_covers
    WHERE list_contains($segments, segment) AND cover_start = effective_date AND cover_start < cover_end
    WINDOW renewing AS (PARTITION BY policy_id, unit, segment ORDER BY effective_date)
    QUALIFY lag(expiration_date) OVER renewing = effective_date
        AND lag(coverage) OVER renewing = coverage
),
renewals AS (
    FROM terms
    WHERE prior_premium > 0
        AND prior_amount > 0
        AND amount BETWEEN prior_amount / $greatest_move AND prior_amount * $greatest_move
),
curves AS (
    SELECT DISTINCT segment AS series, coverage, amount_from, amount_to, intercept, slope, doubling
    FROM limit_lines
),
moves AS (
    SELECT *, 'exposure' AS series, amount / prior_amount AS move
    FROM renewals
    UNION ALL
    SELECT
        renewals.*,
        later.series,
        amount * (later.intercept + later.slope * amount)
            / (prior_amount * (earlier.intercept + earlier.slope * prior_amount))
    FROM renewals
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
    year(effective_date) AS year,
    count(*) AS renewals,
    sum(prior_premium) AS premium,
    -- A move over half a year is twice as fast as the same move over a year.
    sum(prior_premium * (move - 1) / prior_years) AS growth
FROM moves
GROUP BY ALL;
