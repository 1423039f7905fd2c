-- Extension of exposures: what a year of each policy row's cover costs at the present level, at
-- basic limits and the base deductible. Higher limits and added benefits are priced from the mix.
--
-- Joins are most of the time that a review takes, so each table is found by one hash of its codes,
-- and a row that a table does not apply to has no hash to look up.
CREATE MACRO age_of(model_year, day) AS
    year(day) + (month(day) >= getvariable('first_month'))::INTEGER + 1 - model_year;

CREATE MACRO is_listed(list, member) AS coalesce(list_contains(getvariable(list), member), false);

CREATE MACRO rated(records) AS TABLE
SELECT
    policy.*,
    rate.kind,
    rate.tier,
    rate.tort AS tort_option,
    CASE WHEN rate.kind = 'medical' THEN try_cast(policy."limit" AS BIGINT) END AS medical_limit,
    coalesce(medical_limit >= getvariable('added_medical'), false) AS has_added_medical,
    rate.base_loss_costs,
    rate.added_medical_loss_costs,
    coalesce(class.factor, 1) AS class_factor,
    -- A car keeps the age that it had when its term began, as it is rated.
    CASE WHEN rate.kind = 'damage' THEN
        greatest(least(age_of(policy.model_year, effective_date), getvariable('oldest_age')), 1)
    END AS vehicle_age,
    rate.loss_costs * class_factor * CASE
        WHEN rate.kind = 'damage' THEN symbol.relativity * if(
            policy.segment = 'collision',
            getvariable('collision_by_age')[vehicle_age],
            getvariable('comprehensive_by_age')[vehicle_age]
        )
        WHEN rate.kind = 'motorists' THEN getvariable('defensive_driver_factor')
            * if(cars = 'multi_car', getvariable('multi_car_factor'), 1)
        ELSE 1
    END AS loss_costs,
    elimination.base_deductible,
    elimination.factor AS deductible_factor,
    CASE
        WHEN rate.kind IS NULL THEN CASE
            WHEN NOT is_listed('segments', policy.segment) THEN 'segment'
            WHEN NOT is_listed('territory_codes', policy.territory) THEN 'territory'
            ELSE 'tort'
        END
        WHEN class.factor IS NULL AND rate.has_classes THEN 'rating_class'
        WHEN rate.kind = 'liability' THEN
            CASE WHEN limit_type NOT IN ('split', 'single') THEN 'limit_type' END
        WHEN rate.kind = 'damage' THEN CASE
            WHEN elimination.factor IS NULL THEN 'deductible'
            WHEN symbol.relativity IS NULL
                THEN if(is_listed('rated_years', policy.model_year), 'symbol', 'model_year')
        END
        WHEN rate.kind = 'medical' THEN CASE
            WHEN medical_limit IS NULL AND getvariable('added_medical') IS NOT NULL THEN 'limit'
        END
        WHEN cars IS NULL OR cars NOT IN ('single_car', 'multi_car') THEN 'cars'
        WHEN rate.kind = 'benefit' THEN
            CASE WHEN NOT is_listed('benefits', [policy.segment, policy."limit"]) THEN 'limit' END
        WHEN getvariable('stacks') AND (stacking IS NULL OR stacking NOT IN ('stacked', 'non_stacked'))
            THEN 'stacking'
        WHEN is_listed('motorist_limits', policy."limit") THEN NULL
        -- A motorist limit that is not priced still counts, among the others of its kind.
        WHEN regexp_matches(policy."limit", getvariable('any_limit')) THEN NULL
        ELSE 'limit'
    END AS unknown_code,
    NULL::VARCHAR AS exclusion
FROM query_table(records) AS policy
LEFT JOIN rates AS rate
    ON hash(rate.segment, rate.territory, rate.tort) = hash(
        policy.segment, policy.territory, if(is_listed('with_tort', policy.segment), policy.tort, 'all')
    )
LEFT JOIN class_factors AS class
    ON hash(class.segment, class.rating_class) = CASE
        WHEN rate.has_classes THEN hash(policy.segment, policy.rating_class)
    END
LEFT JOIN symbol_relativities AS symbol
    ON hash(symbol.segment, symbol.model_year, symbol.symbol) = CASE
        WHEN rate.kind = 'damage' THEN hash(policy.segment, policy.model_year::BIGINT, policy.symbol)
    END
LEFT JOIN deductible_factors AS elimination
    ON hash(elimination.segment, elimination.deductible) = CASE
        WHEN rate.kind = 'damage' THEN hash(policy.segment, policy.deductible::BIGINT)
    END;
