-- The claim data for `trended_losses.sql` that no selection changes. A claim on a combined
-- coverage has a part for buildings and a part for contents.
CREATE OR REPLACE TABLE claim_parts AS
WITH parts AS MATERIALIZED (
    SELECT
        segment,
        profile,
        part.part AS coverage,
        year,
        accident_date,
        CASE WHEN segment = 'basic_group_1'
            THEN list_max(list_filter($bands, lambda band: band <= coalesce(amount_of_insurance, 0)))
        END::BIGINT AS amount_from,
        claim.losses * part.weight AS losses,
        if(claim.losses > 0, part.weight, 0) AS claims,
        if(part.part = 'time_element', 0, greatest(claim.losses * part.weight, 0)) AS damage,
        claim_deductible AS deductible,
        base_deductible,
        deductible_factor,
        -- Grouping by a hash is much faster than by its keys.
        hash(segment, coalesce(occurrence_id, policy_id), accident_date) AS occurrence,
        hash(policy_id) AS policy,
        hash(rated_territory, policy_type, class, construction, protection_class) AS rating
    FROM losses AS claim
    JOIN coverage_parts AS part USING (segment, coverage)
    WHERE claim.outcome = 'used' AND claim.year >= part.first_year
),
-- Most occurrences have one part, and need no sums.
shared AS (
    SELECT occurrence, policy, sum(damage) AS whole_damage
    FROM parts
    SEMI JOIN (SELECT occurrence FROM parts GROUP BY ALL HAVING count(*) > 1) USING (occurrence)
    GROUP BY ALL
)
SELECT
    parts.* EXCLUDE (damage, policy, rating) REPLACE (shared.occurrence AS occurrence),
    hash(rating, coverage, year, amount_from) AS cell,
    -- An occurrence has one deductible on each policy, shared by its property claims.
    if(damage > 0, damage / coalesce(whole_damage, damage), 0) AS borne
FROM parts
LEFT JOIN shared ON shared.occurrence = parts.occurrence AND shared.policy = parts.policy;
