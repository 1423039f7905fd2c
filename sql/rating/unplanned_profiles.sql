CREATE VIEW planned_profiles AS
SELECT *, 1::DOUBLE AS plan_factor, NULL::VARCHAR AS plan_unknown_code
FROM policy_profiles;
