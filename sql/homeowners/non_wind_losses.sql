-- Losses without wind by accident quarter. Only those with a policy have exposure to stand against.
SELECT
    segment,
    last_day(date_trunc('quarter', month_end) + INTERVAL 2 MONTH) AS period_end,
    round(sum(losses), 2) AS losses
FROM (
    SELECT segment, last_day(accident_date) AS month_end, sum(base_losses) AS losses
    FROM losses
    WHERE outcome = 'used' AND peril != 'wind'
    GROUP BY ALL
)
GROUP BY ALL;
