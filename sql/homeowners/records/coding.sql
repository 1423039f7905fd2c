-- Each claim's peril, and its losses at the base deductible.
CREATE VIEW coded_claims AS
SELECT
    * EXCLUDE (amount_of_insurance, for_wind, for_hurricane),
    CASE
        WHEN peril = 'liability' OR deductible IS NULL THEN losses
        WHEN cause = 'hurricane' AND for_hurricane IS NOT NULL
            THEN at_base_deductible(losses, for_hurricane, base_deductible, hurricane_factor)
        WHEN peril = 'wind' AND for_wind IS NOT NULL
            THEN at_base_deductible(losses, for_wind, base_deductible, wind_factor)
        ELSE at_base_deductible(losses, deductible, base_deductible, deductible_factor)
    END AS base_losses,
    CASE
        WHEN NOT list_contains(getvariable('segments'), segment) THEN 'segment'
        WHEN peril IS NULL THEN 'cause'
    END AS unknown_code,
    -- Hurricane losses come out only where a model's take their place.
    if(cause = 'hurricane' AND getvariable('models_hurricanes'), 'hurricane', NULL) AS exclusion
FROM (
    SELECT
        *,
        peril_dollars(wind_deductible, wind_deductible_share, amount_of_insurance) AS for_wind,
        peril_dollars(hurricane_deductible, hurricane_deductible_share, amount_of_insurance) AS for_hurricane
    FROM matched_claims
)
LEFT JOIN perils USING (cause);
