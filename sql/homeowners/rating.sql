-- Extension of exposures: what a year of each policy row's cover costs at the present level.
--
-- Joins are most of the time that a review takes, so the rating tables are first multiplied out
-- into a few, and each of those is found by one hash of its codes.

SET VARIABLE cities = (SELECT coalesce(list(DISTINCT city), []) FROM places WHERE city NOTNULL);

-- NULL for a city that is not rated apart in any county.
CREATE MACRO city_number(city) AS list_position(getvariable('cities'), city);

-- Each segment's territory for each county, within and without each city that is rated apart.
CREATE TABLE rated_places AS
SELECT hash(segment, county.county, city_number(apart.city)) AS codes, territories.*
FROM (SELECT DISTINCT county FROM places) AS county
CROSS JOIN (SELECT city FROM places UNION SELECT NULL) AS apart
LEFT JOIN places AS own ON own.county = county.county AND own.city = apart.city
LEFT JOIN places AS rest ON rest.county = county.county AND rest.city IS NULL
JOIN territories ON territories.territory = coalesce(own.territory, rest.territory);

CREATE TABLE rated_classes AS
SELECT
    hash(segment, protection_group, construction, protection_class, form.level, families.level)
        AS codes,
    protection.factor * coalesce(form.factor, 1) * coalesce(families.factor, 1) AS factor
FROM protection_construction_factors AS protection
LEFT JOIN (FROM class_factors WHERE variable = 'form') AS form USING (segment)
LEFT JOIN (FROM class_factors WHERE variable = 'families') AS families USING (segment);

SET VARIABLE segments = (SELECT list(DISTINCT segment) FROM territories);
SET VARIABLE with_form = (
    SELECT coalesce(list(DISTINCT segment), []) FROM class_factors WHERE variable = 'form'
);
SET VARIABLE with_families = (
    SELECT coalesce(list(DISTINCT segment), []) FROM class_factors WHERE variable = 'families'
);
SET VARIABLE levels = (
    SELECT list(code)
    FROM (
        SELECT hash(segment, variable, level) AS code FROM class_factors
        UNION
        SELECT hash(segment, 'construction', construction) FROM protection_construction_factors
    )
);

CREATE MACRO lacks(segment, variable, level) AS
    NOT list_contains(getvariable('levels'), hash(segment, variable, level));

CREATE MACRO rated(records) AS TABLE
SELECT
    policy.*,
    place.territory,
    place.base_deductible,
    key.intercept + key.slope * amount_of_insurance AS key_factor_years,
    place.present_loss_cost * key_factor_years * class.factor AS aggregate_loss_costs,
    coalesce(damage.damage_ratio, 0) * amount_of_insurance AS hurricane_losses,
    elimination.factor AS deductible_factor,
    CASE
        WHEN place.territory IS NULL
            THEN if(list_contains(getvariable('segments'), policy.segment), 'county', 'segment')
        WHEN class.factor IS NULL THEN CASE
            WHEN lacks(policy.segment, 'construction', policy.construction) THEN 'construction'
            WHEN policy.segment IN getvariable('with_form')
                AND lacks(policy.segment, 'form', form) THEN 'form'
            WHEN policy.segment IN getvariable('with_families')
                AND lacks(policy.segment, 'families', families) THEN 'families'
            ELSE 'protection_class'
        END
        WHEN elimination.factor IS NULL AND policy.deductible > base_deductible THEN 'deductible'
        WHEN damage.damage_ratio IS NULL AND getvariable('models_hurricanes') THEN 'zip_code'
    END AS unknown_code,
    NULL::VARCHAR AS exclusion
FROM query_table(records) AS policy
LEFT JOIN rated_places AS place
    ON place.codes = hash(policy.segment, lower(county), city_number(lower(city)))
LEFT JOIN rated_classes AS class
    ON class.codes = hash(
        policy.segment,
        place.protection_group,
        policy.construction,
        policy.protection_class,
        if(policy.segment IN getvariable('with_form'), form, NULL),
        if(policy.segment IN getvariable('with_families'), families, NULL)
    )
LEFT JOIN key_factor_lines AS key
    ON hash(key.segment, key.step) = hash(
        policy.segment,
        least(floor(amount_of_insurance / getvariable('step')), getvariable('last_step'))::BIGINT
    )
LEFT JOIN deductible_factors AS elimination
    ON hash(elimination.segment, elimination.deductible::DOUBLE)
        = hash(policy.segment, policy.deductible)
LEFT JOIN damage_ratios AS damage
    ON hash(damage.segment, damage.zip_code, damage.construction)
        = hash(policy.segment, policy.zip_code, policy.construction);
