-- Claims by accident year. Those that a rule leaves out, such as a hurricane's, were still supplied.
SELECT segment, year::BIGINT AS year, count(*) AS claims
FROM claim_outcomes
WHERE outcome IN ('used', 'excluded_by_rule')
GROUP BY ALL;
