-- Liability losses with allocated expense at each age. The limits cap what had been booked by then.
WITH accidents AS MATERIALIZED (
    SELECT
        coverage,
        is_benefit,
        accident_year,
        age,
        least(sum(least(losses, per_person)), per_accident) + sum(allocated_expense) AS basic_losses,
        sum(losses + allocated_expense) AS total_losses
    FROM valuations(list_filter(getvariable('segments'), lambda name: name NOT IN ('comprehensive', 'collision')))
    GROUP BY coverage, is_benefit, accident_year, age, per_accident, accident
)
SELECT coverage AS segment, accident_year, age, sum(basic_losses) AS losses
FROM accidents
WHERE NOT is_benefit
GROUP BY ALL
UNION ALL
SELECT 'first_party_benefits_total_limits', accident_year, age, sum(total_losses)
FROM accidents
WHERE coverage = 'first_party_benefits' AND getvariable('added_medical') IS NOT NULL
GROUP BY ALL;
