-- Each claim's coverage, the basic limits that cap it, and whether it is wind and water.
-- An added benefit counts under first party benefits, at total limits only.
CREATE VIEW coded_claims AS
SELECT
    claim.*,
    cap.coverage,
    cap.is_benefit,
    cap.is_paid,
    cap.per_person,
    cap.per_accident,
    -- One number for the claims of one car, day and accident: it groups far faster than the four.
    hash(policy_id, unit, accident_date, accident_id) AS accident,
    segment = 'comprehensive' AND is_listed('wind_and_water', cause) AS is_wind,
    CASE
        WHEN cap.coverage IS NULL THEN 'segment'
        WHEN segment = 'comprehensive' AND NOT is_wind AND coalesce(
            cause NOT IN ('fire', 'theft', 'vandalism', 'glass', 'animal', 'other'), true
        ) THEN 'cause'
    END AS unknown_code,
    if(segment = 'underinsured_motorists', 'priced_by_model', NULL) AS exclusion
FROM matched_claims AS claim
LEFT JOIN claim_caps AS cap USING (segment);
