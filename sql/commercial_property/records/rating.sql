-- What a year of each policy row's cover costs at the present monoline level and base deductible:
-- by extension of exposures where that passes the edit, and otherwise from its premium.

-- What a segment knows, such as its sublines, or whether it is rated by territory at all.
SET VARIABLE known = (
    SELECT map(list(kind), list(codes))
    FROM (SELECT kind, list(hash(segment, code)) AS codes FROM known_codes GROUP BY kind)
);

CREATE MACRO knows(segment, kind, code) AS
    coalesce(list_contains(getvariable('known')[kind], hash(segment, code)), false);

CREATE MACRO if_rated_by(segment, variable, code) AS
    CASE WHEN knows(segment, 'variable', variable) THEN code END;

CREATE TABLE rated_profiles AS
WITH coded AS (
    SELECT *, if(segment = 'special_causes', occupancy, NULL) AS coded_occupancy
    FROM planned_profiles
)
SELECT
    profile.* EXCLUDE (coded_occupancy, file_index, file_row, plan_factor, plan_unknown_code),
    plan.territory AS rated_territory,
    plan.class,
    plan.base_deductible,
    plan.non_hurricane_share,
    plan.loss_cost * plan_factor / 100 AS rate,
    if(profile.coverage = 'time_element', 1, elimination.factor) AS deductible_factor,
    levels.first_level,
    curve.first_line,
    off_balance.effective_date AS limits_date,
    off_balance.factor AS limit_off_balance,
    CASE
        WHEN plan.plan IS NULL THEN CASE
            WHEN NOT knows(profile.segment, 'variable', 'policy_type') THEN 'segment'
            WHEN if_rated_by(profile.segment, 'territory', NOT knows(profile.segment, 'territory', profile.territory))
                THEN 'territory'
            WHEN profile.segment = 'basic_group_2' THEN 'symbol'
            WHEN profile.segment = 'special_causes' THEN 'occupancy'
            ELSE 'class_code'
        END
        WHEN subline IS NOT NULL AND NOT knows(profile.segment, 'subline', subline) THEN 'subline'
        WHEN NOT knows(profile.segment, 'policy_type', policy_type) THEN 'policy_type'
        WHEN plan_unknown_code IS NOT NULL THEN plan_unknown_code
        -- Basic Group I needs both for its large losses, whether or not they are rated.
        WHEN profile.segment = 'basic_group_1' AND profile.construction IS NULL THEN 'construction'
        WHEN profile.segment = 'basic_group_1' AND profile.protection_class IS NULL THEN 'protection_class'
        WHEN is_not_dollars(profile.deductible) AND profile.coverage != 'time_element' THEN 'deductible'
        WHEN deductible_factor IS NULL AND deductible_share > 0 THEN 'deductible_share'
        WHEN deductible_factor IS NULL AND profile.deductible > plan.base_deductible THEN 'deductible'
    END AS unknown_code,
    CASE
        WHEN program IS NOT NULL THEN program
        WHEN subline NOT IN getvariable('sublines') THEN 'subline'
        WHEN profile.deductible >= getvariable('large_deductible') THEN 'large_deductible'
    END AS exclusion
FROM coded AS profile
LEFT JOIN class_codes AS code
    ON code.segment = profile.segment
    AND code.occupancy IS NOT DISTINCT FROM coded_occupancy
    AND code.class_code = profile.class_code
LEFT JOIN class_codes AS any_code
    ON any_code.segment = profile.segment
    AND any_code.occupancy IS NOT DISTINCT FROM coded_occupancy
    AND any_code.class_code IS NULL
LEFT JOIN plans AS plan
    ON plan.segment = profile.segment
    AND if_rated_by(plan.segment, 'territory', plan.territory)
        IS NOT DISTINCT FROM if_rated_by(profile.segment, 'territory', profile.territory)
    AND plan.class = CASE
        WHEN profile.segment = 'basic_group_2' THEN symbol
        WHEN profile.segment = 'special_causes' AND profile.coverage != 'contents'
            THEN getvariable('buildings_category')
        ELSE coalesce(code.class, any_code.class)
    END
    AND plan.coverage = profile.coverage
    AND plan.rating_method = coalesce(profile.rating_method, 'class')
LEFT JOIN off_balances AS off_balance
    ON off_balance.segment = profile.segment AND off_balance.coverage = profile.coverage
LEFT JOIN peril_factors AS elimination
    ON elimination.segment = profile.segment
    AND elimination.deductible = peril_level(profile.deductible, deductible_share)
LEFT JOIN (SELECT plan, min(level) AS first_level FROM levels GROUP BY ALL) AS levels
    ON levels.plan = plan.plan
LEFT JOIN (SELECT segment, coverage, min(line) AS first_line FROM limit_lines GROUP BY ALL) AS curve
    ON curve.segment = profile.segment AND curve.coverage = profile.coverage;

CREATE TYPE basis AS ENUM ('extended', 'failed_edit', 'no_manual_loss_cost');

CREATE MACRO has_no_basis(premium, rate, amount) AS
    premium = 0 AND (rate IS NULL OR coalesce(amount, 0) = 0);

-- What a row of `limit_lines` is found by.
CREATE MACRO doubling_of(amount) AS floor(log2(greatest(amount, 1)))::INTEGER;

CREATE MACRO rated(records) AS TABLE
SELECT
    policy.*,
    premium / loss_cost_multiplier / term_years AS unadjusted_loss_costs,
    coalesce(curve.intercept + curve.slope * amount_of_insurance, 1) AS limit_factor,
    unadjusted_loss_costs / coalesce(rating_modification, 1)
        * if(effective_date < limits_date, limit_off_balance * limit_factor, 1)
        * level.factor * coalesce(deductible_factor, 1) AS on_leveled,
    rate * nullif(amount_of_insurance, 0) * limit_factor AS extended,
    CASE
        WHEN on_leveled / extended BETWEEN getvariable('least_edit') AND getvariable('greatest_edit')
            THEN 'extended'::basis
        WHEN extended IS NULL THEN 'no_manual_loss_cost'::basis
        WHEN premium = 0 THEN 'extended'::basis
        ELSE 'failed_edit'::basis
    END AS basis,
    if(basis = 'extended'::basis, extended, on_leveled) AS manual_loss_costs,
    manual_loss_costs * non_hurricane_share AS non_hurricane_loss_costs,
    has_no_basis(premium, rate, amount_of_insurance) AS lacks_premium
FROM query_table(records) AS policy
LEFT JOIN eras AS era ON era.day = effective_date
LEFT JOIN levels AS level ON level.level = first_level + coalesce(era.era, 0)
LEFT JOIN limit_lines AS curve
    ON curve.line = first_line + doubling_of(amount_of_insurance)
    AND amount_of_insurance >= curve.amount_from
    AND amount_of_insurance < curve.amount_to;
