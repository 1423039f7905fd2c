-- Reported losses by coverage and month. Only claims matched to a policy have premium.
SELECT segment, coverage, year, last_day(accident_date) AS period_end, round(sum(losses), 2) AS losses
FROM losses
WHERE outcome = 'used'
GROUP BY ALL;
