-- Losses and claims by territory and year. A claim that ended without cost is not counted.
SELECT
    segment,
    territory,
    year,
    count(*) FILTER (base_losses > 0) AS claims,
    count(*) FILTER (base_losses > 0 AND peril = 'liability') AS liability_claims,
    sum(losses) AS reported_losses,
    sum(losses) FILTER (peril = 'wind') AS reported_wind_losses,
    sum(losses) FILTER (peril = 'water') AS reported_water_losses,
    sum(base_losses) AS losses,
    sum(base_losses) FILTER (peril = 'wind') AS wind_losses,
    sum(base_losses) FILTER (peril = 'water') AS water_losses
FROM losses
GROUP BY ALL;
