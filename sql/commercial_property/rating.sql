-- What a year of each policy row's cover costs at the present monoline level and base deductible:
-- by extension of exposures where that passes the edit, and otherwise from its premium.
--
-- Joins are most of the time that a review takes, so each table is found by one hash of its codes.

-- What a segment knows, such as its sublines, or whether it is rated by territory at all.
SET VARIABLE known = (
    SELECT map(list(kind), list(codes))
    FROM (SELECT kind, list(hash(segment, code)) AS codes FROM known_codes GROUP BY kind)
);

CREATE MACRO knows(segment, kind, code) AS
    coalesce(list_contains(getvariable('known')[kind], hash(segment, code)), false);

CREATE MACRO if_rated_by(segment, variable, code) AS
    CASE WHEN knows(segment, 'variable', variable) THEN code END;

CREATE MACRO coded_occupancy(segment, occupancy) AS if(segment = 'special_causes', occupancy, NULL);

CREATE MACRO rated(records) AS TABLE
SELECT
    policy.*,
    plan.territory AS rated_territory,
    plan.class,
    plan.base_deductible,
    if(policy.coverage = 'time_element', 1, elimination.factor) AS deductible_factor,
    premium / loss_cost_multiplier / term_years AS unadjusted_loss_costs,
    unadjusted_loss_costs / coalesce(rating_modification, 1)
        * level.factor * coalesce(deductible_factor, 1) AS on_leveled,
    plan.loss_cost * nullif(amount_of_insurance, 0) / 100 * building.factor
        * coalesce(curve.intercept + curve.slope * amount_of_insurance, 1) AS extended,
    CASE
        WHEN extended IS NULL THEN 'no_manual_loss_cost'
        WHEN premium = 0 THEN 'extended'
        WHEN on_leveled / extended BETWEEN getvariable('least_edit') AND getvariable('greatest_edit')
            THEN 'extended'
        ELSE 'failed_edit'
    END AS basis,
    if(basis = 'extended', extended, on_leveled) AS manual_loss_costs,
    manual_loss_costs * plan.non_hurricane_share AS non_hurricane_loss_costs,
    CASE
        WHEN plan.plan IS NULL THEN CASE
            WHEN NOT knows(policy.segment, 'variable', 'policy_type') THEN 'segment'
            WHEN if_rated_by(policy.segment, 'territory', NOT knows(policy.segment, 'territory', policy.territory))
                THEN 'territory'
            WHEN policy.segment = 'basic_group_2' THEN 'symbol'
            WHEN policy.segment = 'special_causes' THEN 'occupancy'
            ELSE 'class_code'
        END
        WHEN subline IS NOT NULL AND NOT knows(policy.segment, 'subline', subline) THEN 'subline'
        WHEN NOT knows(policy.segment, 'policy_type', policy_type) THEN 'policy_type'
        WHEN building.factor IS NULL THEN CASE
            WHEN if_rated_by(policy.segment, 'construction', NOT knows(policy.segment, 'construction', policy.construction))
                THEN 'construction'
            ELSE 'protection_class'
        END
        -- Basic Group I needs both for its large losses, whether or not they are rated.
        WHEN policy.segment = 'basic_group_1' AND policy.construction IS NULL THEN 'construction'
        WHEN policy.segment = 'basic_group_1' AND policy.protection_class IS NULL THEN 'protection_class'
        WHEN deductible_factor IS NULL AND policy.deductible > plan.base_deductible THEN 'deductible'
        WHEN premium = 0 AND (plan.loss_cost IS NULL OR coalesce(amount_of_insurance, 0) = 0) THEN 'premium'
    END AS unknown_code,
    CASE
        WHEN program IS NOT NULL THEN program
        WHEN subline NOT IN getvariable('sublines') THEN 'subline'
        WHEN policy.deductible >= getvariable('large_deductible') THEN 'large_deductible'
    END AS exclusion
FROM query_table(records) AS policy
LEFT JOIN (SELECT hash(segment, occupancy, class_code) AS codes, class FROM class_codes) AS code
    ON code.codes = hash(policy.segment, coded_occupancy(policy.segment, policy.occupancy), policy.class_code)
LEFT JOIN (SELECT hash(segment, occupancy) AS codes, class FROM class_codes WHERE class_code IS NULL) AS any_code
    ON any_code.codes = hash(policy.segment, coded_occupancy(policy.segment, policy.occupancy))
LEFT JOIN plans AS plan
    ON hash(plan.segment, if_rated_by(plan.segment, 'territory', plan.territory), plan.class, plan.coverage, plan.rating_method)
    = hash(
        policy.segment,
        if_rated_by(policy.segment, 'territory', policy.territory),
        CASE
            WHEN policy.segment = 'basic_group_2' THEN symbol
            WHEN policy.segment = 'special_causes' AND policy.coverage != 'contents'
                THEN getvariable('buildings_category')
            ELSE coalesce(code.class, any_code.class)
        END,
        policy.coverage,
        coalesce(policy.rating_method, 'class')
    )
LEFT JOIN building_factors AS building
    ON hash(building.segment, building.construction, building.protection_class) = hash(
        policy.segment,
        if_rated_by(policy.segment, 'construction', policy.construction),
        if_rated_by(policy.segment, 'protection_class', policy.protection_class)
    )
LEFT JOIN deductible_factors AS elimination
    ON hash(elimination.segment, elimination.deductible::DOUBLE) = hash(policy.segment, policy.deductible)
LEFT JOIN eras AS era
    ON era.day = least(greatest(policy.effective_date, getvariable('first_day')), getvariable('last_day'))
LEFT JOIN levels AS level ON level.plan = plan.plan AND level.era = era.era
LEFT JOIN limit_lines AS curve
    ON hash(curve.segment, curve.coverage, curve.doubling)
        = hash(policy.segment, policy.coverage, floor(log2(greatest(amount_of_insurance, 1)))::BIGINT)
    AND amount_of_insurance >= curve.amount_from
    AND amount_of_insurance < curve.amount_to;
