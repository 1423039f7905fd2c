-- Extension of exposures: what a year of each policy row's cover costs at the present level.
SET VARIABLE segments = (SELECT list(DISTINCT segment) FROM territories);

CREATE TABLE rated_profiles AS
SELECT
    profile.* EXCLUDE (file_index, file_row, plan_factor, plan_unknown_code),
    place.territory,
    place.base_deductible,
    place.present_loss_cost * (protection.factor * plan_factor) AS class_loss_cost,
    coalesce(curve.first_line, 0) AS first_line,
    coalesce(local_damage.damage_ratio, damage.damage_ratio, 0) AS damage_ratio,
    elimination.factor AS deductible_factor,
    wind.factor AS wind_factor,
    hurricane.factor AS hurricane_factor,
    CASE
        WHEN profile.segment NOT IN getvariable('segments') THEN 'segment'
        WHEN place.territory IS NULL THEN 'county'
        WHEN built.segment IS NULL THEN 'construction'
        WHEN plan_unknown_code IS NOT NULL THEN plan_unknown_code
        WHEN protection.factor IS NULL THEN 'protection_class'
        WHEN is_not_dollars(profile.deductible) THEN 'deductible'
        WHEN elimination.factor IS NULL AND profile.deductible > place.base_deductible THEN 'deductible'
        WHEN damage.damage_ratio IS NULL AND getvariable('models_hurricanes') THEN 'zip_code'
        ELSE coalesce(
            peril_fault('wind_deductible', wind_deductible, wind_deductible_share, wind.factor, place.base_deductible),
            -- Where a model stands in for hurricanes, their claims are not adjusted.
            CASE WHEN NOT getvariable('models_hurricanes') THEN peril_fault(
                'hurricane_deductible', hurricane_deductible, hurricane_deductible_share, hurricane.factor, place.base_deductible
            ) END
        )
    END AS unknown_code,
    NULL::VARCHAR AS exclusion
FROM planned_profiles AS profile
LEFT JOIN places AS own ON own.county = lower(profile.county) AND own.city = lower(profile.city)
LEFT JOIN places AS rest ON rest.county = lower(profile.county) AND rest.city IS NULL
LEFT JOIN territories AS place
    ON place.segment = profile.segment AND place.territory = coalesce(own.territory, rest.territory)
LEFT JOIN (SELECT DISTINCT segment, construction FROM protection_construction_factors) AS built
    ON built.segment = profile.segment AND built.construction = profile.construction
LEFT JOIN protection_construction_factors AS protection
    ON protection.segment = profile.segment
    AND protection.protection_group IS NOT DISTINCT FROM place.protection_group
    AND protection.construction = profile.construction
    AND protection.protection_class = profile.protection_class
LEFT JOIN (SELECT segment, min(line) AS first_line FROM key_factor_lines GROUP BY ALL) AS curve
    ON curve.segment = profile.segment
LEFT JOIN deductible_factors AS elimination
    ON elimination.segment = profile.segment AND elimination.deductible = profile.deductible
LEFT JOIN peril_factors AS wind
    ON wind.segment = profile.segment
    AND wind.peril = 'wind'
    AND wind.deductible = peril_level(wind_deductible, wind_deductible_share)
LEFT JOIN peril_factors AS hurricane
    ON hurricane.segment = profile.segment
    AND hurricane.peril = 'hurricane'
    AND hurricane.deductible = peril_level(hurricane_deductible, hurricane_deductible_share)
LEFT JOIN damage_ratios AS damage
    ON damage.segment = profile.segment
    AND damage.zip_code = profile.zip_code
    AND damage.construction = profile.construction
    AND damage.territory IS NULL
LEFT JOIN damage_ratios AS local_damage
    ON local_damage.segment = profile.segment
    AND local_damage.zip_code = profile.zip_code
    AND local_damage.construction = profile.construction
    AND local_damage.territory = place.territory;

CREATE MACRO rated(records) AS TABLE
SELECT
    policy.*,
    key.intercept + key.slope * amount_of_insurance AS key_factor_years,
    class_loss_cost * key_factor_years AS aggregate_loss_costs,
    damage_ratio * amount_of_insurance AS hurricane_losses,
    false AS lacks_premium
FROM query_table(records) AS policy
JOIN key_factor_lines AS key
    ON key.line = first_line + least(floor(amount_of_insurance / getvariable('step')), getvariable('last_step'))::INTEGER;
