-- The latest accident year's first party losses up to each limit, with allocated expense.
SELECT
    has_added_medical,
    sum(least(losses, per_person) + allocated_expense) FILTER (NOT is_benefit) AS basic_medical,
    sum(least(losses, getvariable('added_medical')) + allocated_expense)
        FILTER (NOT is_benefit) AS added_medical,
    sum(losses + allocated_expense) AS total_limits
FROM losses
WHERE coverage = 'first_party_benefits' AND year = year($review_date)
GROUP BY ALL;
