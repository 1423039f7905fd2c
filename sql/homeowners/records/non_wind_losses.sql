-- Losses without wind by accident quarter. Only those with a policy have exposure to stand against.
SELECT segment, quarter_end(quarter) AS period_end, losses
FROM (
    SELECT segment, quarter_count(accident_date) AS quarter, round(sum(base_losses), 2) AS losses
    FROM losses
    WHERE outcome = 'used' AND peril != 'wind'
    GROUP BY ALL
);
