-- One segment's claims at future costs and the base deductible, each with its share of the normal
-- part of its occurrence.
WITH days AS (
    SELECT
        cost.coverage,
        period_end - days_left::INTEGER AS accident_date,
        (day(accident_date) - 0.5) / day(period_end) AS into_month,
        start_factor * (end_factor / start_factor) ** into_month
            * (1 + severity_change) ** (($future - (month_count(period_end) - 1 + into_month)) / 12)
            AS trend
    FROM cost_factors AS cost
    JOIN severities USING (coverage)
    JOIN range(31) AS month (days_left) ON days_left < day(period_end)
),
trended AS NOT MATERIALIZED (
    SELECT
        claim_parts.*,
        -- Trend applies from the first dollar, and the deductible is fixed.
        greatest((greatest(losses, 0) + borne * deductible) * trend - borne * deductible, 0) AS grown,
        at_base_deductible(grown, borne * deductible, borne * base_deductible, deductible_factor)
            AS trended_losses
    FROM claim_parts
    JOIN days USING (coverage, accident_date)
    WHERE segment = $segment
),
occurrences AS (
    SELECT occurrence, sum(trended_losses) AS shared_size
    FROM trended
    WHERE occurrence IS NOT NULL AND $is_smoothed
    GROUP BY ALL
),
sized AS (
    SELECT
        *,
        coalesce(shared_size, trended_losses) AS size,
        CASE
            WHEN size <= $breakpoint THEN 1
            ELSE ($maximum - ($maximum - $breakpoint) ** 2 / (size + $maximum - 2 * $breakpoint)) / size
        END AS normal_share
    FROM trended
    LEFT JOIN occurrences USING (occurrence)
),
cells AS (
    SELECT
        any_value(COLUMNS(['profile', 'coverage', 'year', 'amount_from'])),
        sum(COLUMNS(['claims', 'losses', 'trended_losses'])),
        sum(trended_losses * normal_share) FILTER ($is_smoothed) AS normal_losses
    FROM sized
    GROUP BY cell
)
SELECT
    segment,
    rated_territory AS territory,
    policy_type,
    class,
    cells.coverage,
    year,
    if($is_smoothed, construction, NULL) AS construction,
    if($is_smoothed, protection_class, NULL) AS protection,
    amount_from,
    round(sum(claims), 6) AS claims,
    round(sum(losses), 2) AS incurred_losses,
    round(sum(trended_losses), 2) AS trended_losses,
    round(sum(normal_losses), 2) AS normal_losses
FROM cells
JOIN rated_profiles USING (profile)
GROUP BY ALL
ORDER BY ALL;
