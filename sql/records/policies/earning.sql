-- Period 0 ends on the review date, and period 1 just before it. Later days are below 0.
CREATE OR REPLACE MACRO period_of(day) AS
    floor((month_count(getvariable('review_date')) - month_count(day)) / getvariable('months'))::SMALLINT;

-- Reduces the policy rows to what earns them by day, without splitting a row between periods.
-- A row earns daily × (stop − start) with days counted from the review date. That is linear, so
-- rows that begin in one period and end in one period can be summed first.
WITH spans AS (
    SELECT
        * REPLACE (coalesce(premium, 0) / term_years AS premium),
        1.0::DOUBLE AS exposure,
        term_years / term_days AS daily,
        least(cover_end - 1, $review_date) AS last_day
    FROM rated_covers
    LEFT JOIN rate_levels USING (effective_date)
),
sums AS (
    SELECT
        COLUMNS(lambda name: name = 'cell'
            OR name IN getvariable('keys') AND name NOT IN getvariable('profile_columns')),
        rate_level,
        impossible_date,
        lacks_premium,
        period_of(cover_start) AS first_period,
        period_of(last_day) AS last_period,
        count(*) AS rows,
        sum(COLUMNS(getvariable('amounts')) * daily) AS 'daily:\0',
        sum(COLUMNS(getvariable('amounts')) * (daily * (cover_start - $review_date))) AS 'start:\0',
        sum(COLUMNS(getvariable('amounts')) * (daily * (last_day - ($review_date - 1)))) AS 'stop:\0'
    FROM spans
    GROUP BY ALL
),
cells AS (
    SELECT DISTINCT
        COLUMNS(lambda name: name IN getvariable('keys') OR name IN ('cell', 'unknown_code', 'exclusion'))
    FROM profile_cells
),
classified AS (
    SELECT *, fault_of(unknown_code, lacks_premium) AS fault
    FROM sums
    JOIN cells USING (cell)
)
SELECT
    COLUMNS(getvariable('keys'))::VARCHAR,
    policy_outcome(impossible_date, first_period < 0, exclusion, fault) AS outcome,
    detail_of(outcome, impossible_date, exclusion, fault) AS detail,
    rate_level,
    first_period::BIGINT AS first_period,
    last_period::BIGINT AS last_period,
    rows,
    CASE WHEN impossible_date IS NULL AND first_period >= 0 THEN COLUMNS('^(daily|start|stop):') END
FROM classified;
