-- Reduces the policy rows to what earns them by day, without splitting a row between periods.
-- A row earns daily × (stop − start) with days counted from the review date. That is linear, so
-- rows that begin in one period and end in one period can be summed first.
WITH spans AS (
    SELECT
        * REPLACE (coalesce(premium, 0) / term_years AS premium),
        1.0::DOUBLE AS exposure,
        CASE
            WHEN impossible_date IS NULL AND NOT is_late
                THEN term_years / (expiration_date - effective_date)
        END AS daily,
        least(cover_end - 1, $review_date) AS last_day
    FROM policy_outcomes
    LEFT JOIN rate_levels USING (effective_date)
)
SELECT
    COLUMNS(lambda name: name IN getvariable('keys')),
    policy_outcome(impossible_date, is_late, exclusion, unknown_code) AS outcome,
    detail_of(outcome, impossible_date, exclusion, unknown_code) AS detail,
    rate_level,
    first_period,
    last_period,
    rows,
    COLUMNS('^(daily|start|stop):')
FROM (
    SELECT
        COLUMNS(lambda name: name IN getvariable('keys')),
        rate_level,
        impossible_date,
        is_late,
        exclusion,
        unknown_code,
        -- Period 0 ends on the review date, and period 1 just before it.
        (month_count($review_date) - month_count(cover_start)) // $months AS first_period,
        (month_count($review_date) - month_count(last_day)) // $months AS last_period,
        count(*) AS rows,
        sum(COLUMNS(getvariable('amounts')) * daily) AS 'daily:\0',
        sum(COLUMNS(getvariable('amounts')) * (daily * (cover_start - $review_date))) AS 'start:\0',
        sum(COLUMNS(getvariable('amounts')) * (daily * (last_day + 1 - $review_date))) AS 'stop:\0'
    FROM spans
    GROUP BY ALL
);
