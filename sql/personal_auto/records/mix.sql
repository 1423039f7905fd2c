-- The latest year by limit and deductible: car months written in it, and car years earned in it.
WITH latest AS (
    SELECT
        *,
        term_years / term_days AS daily,
        daily * greatest(least(cover_end, $review_date + 1) - greatest(cover_start, $first_day), 0) AS earned
    FROM rated_policies
    WHERE expiration_date > $first_day
),
sums AS (
    SELECT
        profile,
        vehicle_age,
        12 * sum(if(effective_date >= $first_day, daily * (cover_end - cover_start), 0)) AS car_months,
        sum(earned) AS earned,
        sum(earned * loss_costs) AS loss_costs
    FROM latest
    GROUP BY ALL
)
SELECT
    segment,
    CASE WHEN kind != 'damage' THEN tier END AS tier,
    tort_option AS tort,
    CASE WHEN kind = 'motorists' THEN if(getvariable('stacks'), stacking, 'non_stacked') END AS stacking,
    CASE WHEN kind IN ('motorists', 'benefit') THEN cars END AS cars,
    CASE kind
        WHEN 'liability' THEN coalesce(limit_type, 'split')
        WHEN 'medical' THEN if(has_added_medical, 'added_medical', 'basic_medical')
        WHEN 'damage' THEN deductible::VARCHAR
        ELSE "limit"
    END AS option,
    vehicle_age,
    sum(car_months) AS car_months,
    sum(earned) AS exposures,
    sum(earned * rated.base_loss_costs) AS base_loss_costs,
    sum(earned * rated.base_loss_costs * class_factor) AS class_loss_costs,
    sum(loss_costs) AS loss_costs,
    sum(if(has_added_medical, earned * class_factor * rated.added_medical_loss_costs, 0)) AS added_medical_loss_costs
FROM sums
JOIN rated_profiles AS rated USING (profile)
GROUP BY ALL;
