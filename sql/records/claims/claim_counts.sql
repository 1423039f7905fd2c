-- Claims and their amounts, by all that an export may have been cut by.
SELECT
    segment,
    outcome,
    cause,
    year::BIGINT AS year,
    month_count(accident_date) AS month,
    count(*) AS claims,
    max(accident_date) AS last_accident,
    min(accident_date) AS first_accident,
    count(*) FILTER (reserve_change <= -1) AS negative_reserves,
    count(*) FILTER (paid > 0 AND reserve_change = paid) AS reserved_as_paid,
    sum(COLUMNS(getvariable('claim_amounts')))
FROM claim_outcomes
WHERE accident_date <= $review_date
GROUP BY ALL;
