-- Extension of exposures: what a year of each policy row's cover costs at the present level.
CREATE MACRO rated(records) AS TABLE
SELECT
    policy.*,
    territory.territory,
    territory.present_loss_cost AS base_loss_costs,
    key.intercept + key.slope * amount_of_insurance AS key_factor_years,
    base_loss_costs * key_factor_years * protection.factor
        * coalesce(form.factor, 1) * coalesce(families.factor, 1) AS aggregate_loss_costs,
    coalesce(damage.damage_ratio, 0) * amount_of_insurance AS hurricane_losses,
    territory.base_deductible,
    elimination.factor AS deductible_factor,
    CASE
        WHEN county.territory IS NULL AND city.territory IS NULL THEN 'county'
        WHEN territory.territory IS NULL THEN 'segment'
        WHEN protection.factor IS NULL AND policy.construction NOT IN territory.constructions
            THEN 'construction'
        WHEN protection.factor IS NULL THEN 'protection_class'
        WHEN form.factor IS NULL AND territory.rates_form THEN 'form'
        WHEN families.factor IS NULL AND territory.rates_families THEN 'families'
        WHEN elimination.factor IS NULL AND policy.deductible > base_deductible THEN 'deductible'
        WHEN damage.damage_ratio IS NULL AND getvariable('models_hurricanes') THEN 'zip_code'
    END AS unknown_code,
    NULL::VARCHAR AS exclusion
FROM query_table(records) AS policy
LEFT JOIN (FROM places WHERE city IS NULL) AS county ON county.county = lower(policy.county)
LEFT JOIN places AS city ON city.county = lower(policy.county) AND city.city = lower(policy.city)
LEFT JOIN territories AS territory
    ON territory.segment = policy.segment
    AND territory.territory = coalesce(city.territory, county.territory)
LEFT JOIN protection_construction_factors AS protection
    ON protection.segment = policy.segment
    AND protection.protection_group IS NOT DISTINCT FROM territory.protection_group
    AND protection.construction = policy.construction
    AND protection.protection_class = policy.protection_class
LEFT JOIN (FROM class_factors WHERE variable = 'form') AS form
    ON form.segment = policy.segment AND form.level = policy.form
LEFT JOIN (FROM class_factors WHERE variable = 'families') AS families
    ON families.segment = policy.segment AND families.level = policy.families
LEFT JOIN key_factor_lines AS key
    ON key.segment = policy.segment
    AND key.step = least(floor(amount_of_insurance / getvariable('step')), getvariable('last_step'))::BIGINT
LEFT JOIN deductible_factors AS elimination
    ON elimination.segment = policy.segment AND elimination.deductible = policy.deductible
LEFT JOIN damage_ratios AS damage
    ON damage.segment = policy.segment
    AND damage.zip_code = policy.zip_code
    AND damage.construction = policy.construction;
