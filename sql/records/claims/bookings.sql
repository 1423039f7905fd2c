-- What each file books on each day, up to the evaluation date.
CREATE TABLE bookings AS
SELECT
    file_index,
    transaction_date,
    count(*) AS rows,
    count(coalesce(*COLUMNS(getvariable('claim_amounts')))) AS amounts,
    count(*) FILTER (reserve_change > 0) AS reserve_rises,
    count(*) FILTER (reserve_change < 0) AS reserve_falls,
    sum(COLUMNS(getvariable('claim_amounts')))
FROM transactions_with_blanks
GROUP BY ALL;

FROM bookings;
