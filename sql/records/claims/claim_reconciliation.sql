-- Claims by outcome. The rows read, and those booked too late, are counted afresh from the files.
SELECT
    outcome,
    detail,
    sum(transactions)::BIGINT AS rows,
    count(*) AS claims,
    sum(losses) AS losses,
    nullif(sum(allocated_expense), 0) AS allocated_expense,
    sum(abs(losses)) AS size
FROM claim_outcomes
GROUP BY ALL
UNION ALL BY NAME
SELECT
    if(grouping(is_later) = 1, 'read', 'after_evaluation') AS outcome,
    count(*) AS rows,
    coalesce(sum(incurred(paid, reserve_change, recovered)), 0) AS losses,
    nullif(sum(allocated_expense), 0) AS allocated_expense
FROM (SELECT *, transaction_date > $evaluation_date AS is_later FROM claims)
GROUP BY ROLLUP (is_later)
HAVING is_later IS NOT false;
