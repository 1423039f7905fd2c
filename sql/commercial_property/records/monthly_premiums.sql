-- One segment's premium, earned by month. A row adds to each day's earning from its start, and
-- takes the same away from its end, so a running sum gives every day's.
WITH edges AS (
    SELECT cover_start, cover_end, sum(premium / term_days) AS daily
    FROM usable_covers
    WHERE segment = $segment
    GROUP BY GROUPING SETS ((cover_start), (cover_end))
),
steps AS (
    SELECT coalesce(cover_start, cover_end) AS day, sum(if(cover_end IS NULL, daily, -daily)) AS amount
    FROM edges
    GROUP BY ALL
),
days AS (
    SELECT day, sum(amount) OVER (ORDER BY day) AS earned
    FROM (SELECT unnest(generate_series(min(day), $review_date, INTERVAL 1 DAY))::DATE AS day FROM steps)
    LEFT JOIN steps USING (day)
)
SELECT
    $segment AS segment,
    year_of(day)::BIGINT AS year,
    last_day(day) AS period_end,
    round(greatest(sum(earned), 0), 2) AS earned_premiums
FROM days
GROUP BY year, period_end;
