-- A rate review takes each policy's premium as it was charged, so nothing is rated here.
CREATE TABLE rated_profiles AS
SELECT
    * EXCLUDE (file_index, file_row),
    if(list_contains(getvariable('segments'), segment), NULL, 'segment') AS unknown_code,
    NULL::VARCHAR AS exclusion
FROM policy_profiles;

CREATE MACRO rated(records) AS TABLE
SELECT *, coalesce(exposure_units, 1) AS yearly_exposure, premium IS NULL AS lacks_premium
FROM query_table(records);
