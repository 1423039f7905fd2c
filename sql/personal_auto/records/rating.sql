-- Extension of exposures: what a year of each policy row's cover costs at the present level, at
-- basic limits and the base deductible. Higher limits and added benefits are priced from the mix.
CREATE MACRO is_listed(list, member) AS coalesce(list_contains(getvariable(list), member), false);

CREATE TABLE rated_profiles AS
SELECT
    profile.* EXCLUDE (file_index, file_row, plan_factor, plan_unknown_code),
    rate.kind,
    rate.tier,
    rate.tort AS tort_option,
    CASE WHEN rate.kind = 'medical' THEN try_cast(profile."limit" AS BIGINT) END AS medical_limit,
    coalesce(medical_limit >= getvariable('added_medical'), false) AS has_added_medical,
    rate.base_loss_costs,
    rate.added_medical_loss_costs,
    coalesce(plan_factor, 1) AS class_factor,
    rate.loss_costs * class_factor * CASE
        WHEN rate.kind = 'damage' THEN symbol.relativity
        WHEN rate.kind = 'motorists' THEN getvariable('defensive_driver_factor')
            * if(cars = 'multi_car', getvariable('multi_car_factor'), 1)
        ELSE 1
    END AS ageless_loss_costs,
    ages.first_age,
    CASE WHEN rate.kind = 'damage' THEN profile.model_year END AS rated_model_year,
    elimination.base_deductible,
    elimination.factor AS deductible_factor,
    CASE
        WHEN rate.kind IS NULL THEN CASE
            WHEN NOT is_listed('segments', profile.segment) THEN 'segment'
            WHEN NOT is_listed('territory_codes', profile.territory) THEN 'territory'
            ELSE 'tort'
        END
        WHEN plan_unknown_code IS NOT NULL THEN plan_unknown_code
        WHEN rate.kind = 'liability' THEN
            CASE WHEN limit_type NOT IN ('split', 'single') THEN 'limit_type' END
        WHEN rate.kind = 'damage' THEN CASE
            WHEN elimination.factor IS NULL THEN 'deductible'
            WHEN symbol.relativity IS NULL
                THEN if(is_listed('rated_years', profile.model_year), 'symbol', 'model_year')
            WHEN profile.segment = 'comprehensive' THEN coalesce(
                peril_fault('wind_deductible', wind_deductible, 0, wind.factor, elimination.base_deductible),
                peril_fault('glass_deductible', glass_deductible, 0, glass.factor, elimination.base_deductible)
            )
        END
        WHEN rate.kind = 'medical' THEN CASE
            WHEN medical_limit IS NULL AND getvariable('added_medical') IS NOT NULL THEN 'limit'
        END
        WHEN cars IS NULL OR cars NOT IN ('single_car', 'multi_car') THEN 'cars'
        WHEN rate.kind = 'benefit' THEN
            CASE WHEN NOT is_listed('benefits', [profile.segment, profile."limit"]) THEN 'limit' END
        WHEN getvariable('stacks') AND (stacking IS NULL OR stacking NOT IN ('stacked', 'non_stacked'))
            THEN 'stacking'
        WHEN is_listed('motorist_limits', profile."limit") THEN NULL
        -- A motorist limit that is not priced still counts, among the others of its kind.
        WHEN regexp_matches(profile."limit", getvariable('any_limit')) THEN NULL
        ELSE 'limit'
    END AS unknown_code,
    NULL::VARCHAR AS exclusion
FROM planned_profiles AS profile
LEFT JOIN rates AS rate
    ON rate.segment = profile.segment
    AND rate.territory = profile.territory
    AND rate.tort = if(is_listed('with_tort', profile.segment), profile.tort, 'all')
LEFT JOIN symbol_relativities AS symbol
    ON symbol.segment = profile.segment
    AND symbol.model_year = profile.model_year
    AND symbol.symbol = profile.symbol
LEFT JOIN deductible_factors AS elimination
    ON elimination.segment = profile.segment AND elimination.deductible = profile.deductible
LEFT JOIN peril_factors AS wind
    ON wind.segment = profile.segment AND wind.peril = 'wind' AND wind.deductible = wind_deductible
LEFT JOIN peril_factors AS glass
    ON glass.segment = profile.segment AND glass.peril = 'glass' AND glass.deductible = glass_deductible
LEFT JOIN (SELECT segment, min(age) AS first_age FROM age_factors GROUP BY ALL) AS ages
    ON ages.segment = profile.segment;

CREATE MACRO rated(records) AS TABLE
WITH aged AS (
    SELECT
        *,
        -- A car keeps the age that it had when its term began, as it is rated.
        year(effective_date) + (month(effective_date) >= getvariable('first_month'))::INTEGER + 1
            - rated_model_year AS years_old,
        CASE
            WHEN years_old < 1 THEN 1
            WHEN years_old > getvariable('oldest_age') THEN getvariable('oldest_age')
            ELSE years_old
        END AS vehicle_age
    FROM query_table(records)
)
SELECT
    aged.* EXCLUDE (years_old),
    ageless_loss_costs * coalesce(by_age.factor, 1) AS loss_costs,
    false AS lacks_premium
FROM aged
LEFT JOIN age_factors AS by_age ON by_age.age = first_age + (vehicle_age - 1);
