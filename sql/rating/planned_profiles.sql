CREATE VIEW planned_profiles AS
SELECT
    policy_profiles.*,
    if(plan.segment_number IS NULL, 1, plan.factor) AS plan_factor,
    getvariable('plan_columns')[plan.unknown_column + 1] AS plan_unknown_code
FROM policy_profiles
JOIN plan_factors AS plan USING (profile);
