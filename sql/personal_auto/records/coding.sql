-- Each claim's coverage, the basic limits that cap it, and whether it is wind and water.
-- An added benefit counts under first party benefits, at total limits only.
CREATE VIEW coded_claims AS
SELECT
    claim.* EXCLUDE (peril),
    cap.coverage,
    cap.is_benefit,
    cap.is_paid,
    cap.per_person,
    cap.per_accident,
    -- One number for the claims of one car, day and accident: it groups far faster than the four.
    hash(policy_id, unit, accident_date, accident_id) AS accident,
    segment = 'comprehensive' AND is_listed('wind_and_water', cause) AS is_wind,
    coalesce(by_peril.claim_factor, deductible_factor) AS claim_deductible_factor,
    CASE
        WHEN cap.coverage IS NULL THEN 'segment'
        WHEN segment = 'comprehensive' AND NOT is_wind AND coalesce(
            cause NOT IN ('fire', 'theft', 'vandalism', 'glass', 'animal', 'other'), true
        ) THEN 'cause'
    END AS unknown_code,
    if(segment = 'underinsured_motorists', 'priced_by_model', NULL) AS exclusion
FROM (
    SELECT
        *,
        CASE WHEN segment = 'comprehensive' THEN if(cause = 'hail', 'wind', cause) END AS peril,
        coalesce(CASE peril WHEN 'wind' THEN wind_deductible WHEN 'glass' THEN glass_deductible END, deductible)
            AS claim_deductible
    FROM matched_claims
) AS claim
LEFT JOIN claim_caps AS cap USING (segment)
LEFT JOIN (SELECT segment, peril, deductible AS claim_deductible, factor AS claim_factor FROM peril_factors) AS by_peril
    USING (segment, peril, claim_deductible);
