-- The count of records and the sum of each amount, by segment and year of experience.
WITH dated AS (
    SELECT
        segment,
        COLUMNS(lambda name: name IN getvariable('summed')),
        COLUMNS(lambda name: name = getvariable('dated')) AS day
    FROM query_table($records)
)

SELECT
    segment,
    year(day) + (month(day) > $last_month)::INTEGER AS year,
    count(*) AS rows,
    coalesce(sum(COLUMNS(lambda name: name IN getvariable('summed'))), 0)::DOUBLE
FROM dated
GROUP BY ALL;
