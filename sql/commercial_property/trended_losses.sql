-- Each claim at future costs and the base deductible, and its share of its occurrence's normal part.
WITH parts AS (
    SELECT
        claim.* REPLACE (part.part AS coverage, claim.losses * part.weight AS losses),
        part.weight,
        part.severity_change,
        coalesce(occurrence_id, policy_id) AS occurrence,
        (day(accident_date) - 0.5) / day(last_day(accident_date)) AS into_month
    FROM losses AS claim
    JOIN coverage_parts AS part ON part.segment = claim.segment AND part.coverage = claim.coverage
    WHERE claim.outcome = 'used' AND claim.year >= part.first_year
),
trended AS (
    SELECT
        parts.*,
        cost.start_factor * (cost.end_factor / cost.start_factor) ** into_month
            * (1 + severity_change) ** (($future - (month_count(accident_date) - 1 + into_month)) / 12)
            AS trend,
        -- An occurrence bears one deductible on each policy, shared by its property claims.
        if(parts.coverage = 'time_element', 0, greatest(losses, 0)) AS damage,
        coalesce(
            damage / nullif(sum(damage) OVER (PARTITION BY segment, occurrence, accident_date, policy_id), 0), 0
        ) AS borne,
        -- Costs grow from the first dollar, and the deductible does not.
        at_base_deductible(
            greatest((greatest(losses, 0) + borne * deductible) * trend - borne * deductible, 0),
            borne * deductible,
            borne * base_deductible,
            deductible_factor
        ) AS trended_losses
    FROM parts
    JOIN cost_factors AS cost
        ON cost.coverage = parts.coverage AND cost.period_end = last_day(parts.accident_date)
),
sized AS (
    SELECT
        *,
        segment = 'basic_group_1' AS is_smoothed,
        sum(trended_losses) OVER (PARTITION BY segment, occurrence, accident_date) AS size,
        CASE
            WHEN size <= $breakpoint THEN 1
            ELSE ($maximum - ($maximum - $breakpoint) ** 2 / (size + $maximum - 2 * $breakpoint)) / size
        END AS normal_share
    FROM trended
)
SELECT
    segment,
    rated_territory AS territory,
    policy_type,
    class,
    coverage,
    year,
    if(is_smoothed, construction, NULL) AS construction,
    if(is_smoothed, protection_class, NULL) AS protection,
    if(is_smoothed, list_max(list_filter($bands, lambda band: band <= coalesce(amount_of_insurance, 0))), NULL)::BIGINT
        AS amount_from,
    round(coalesce(sum(weight) FILTER (losses > 0), 0), 6) AS claims,
    round(sum(losses), 2) AS incurred_losses,
    round(sum(trended_losses), 2) AS trended_losses,
    round(sum(trended_losses * normal_share) FILTER (is_smoothed), 2) AS normal_losses
FROM sized
GROUP BY ALL
ORDER BY ALL;
