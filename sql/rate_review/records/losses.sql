-- Losses by accident year and catastrophe peril. A claim that ended without cost is not counted.
SELECT
    segment,
    year,
    catastrophe_peril AS peril,
    count(*) FILTER (losses > 0) AS claims,
    round(sum(losses), 2) AS losses,
    round(sum(paid - recovered), 2) AS paid_losses,
    round(sum(allocated_expense), 2) AS alae
FROM losses
GROUP BY ALL;
