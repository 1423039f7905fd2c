-- Losses other than catastrophes, by the profile of their policy. A blank cap is none.
SELECT
    profile,
    year,
    round(sum(least(losses, $cap::DOUBLE)), 2) AS losses,
    count(*) FILTER (losses > 0)::DOUBLE AS claims
FROM losses
WHERE outcome = 'used' AND catastrophe_peril IS NULL
GROUP BY ALL;
