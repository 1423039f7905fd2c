-- For each day up to the review date, the day of the latest rate change. A policy finds its level
-- here by equality, which is quick.
CREATE OR REPLACE TABLE rate_levels AS
SELECT day::DATE AS effective_date, max(changed) AS rate_level
FROM (SELECT unnest($change_dates::DATE[]) AS changed),
    generate_series(changed, $review_date, INTERVAL 1 DAY) AS days (day)
GROUP BY ALL;
