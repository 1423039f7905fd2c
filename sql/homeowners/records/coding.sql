-- Each claim's peril, and its losses at the base deductible.
CREATE VIEW coded_claims AS
SELECT
    *,
    CASE
        WHEN peril = 'liability' OR deductible IS NULL THEN losses
        ELSE at_base_deductible(losses, deductible, base_deductible, deductible_factor)
    END AS base_losses,
    CASE
        WHEN NOT list_contains(getvariable('segments'), segment) THEN 'segment'
        WHEN peril IS NULL THEN 'cause'
    END AS unknown_code,
    -- Hurricane losses come out only where a model's take their place.
    if(cause = 'hurricane' AND getvariable('models_hurricanes'), 'hurricane', NULL) AS exclusion
FROM matched_claims
LEFT JOIN perils USING (cause);
