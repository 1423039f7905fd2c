-- Losses as reported, by coverage and month. Only those with a policy have premium to stand against.
SELECT segment, coverage, year, last_day(accident_date) AS period_end, round(sum(losses), 2) AS losses
FROM losses
WHERE outcome = 'used'
GROUP BY ALL;
