-- The values of each column that a plan rates by, blank among them.
SELECT coalesce(list(DISTINCT COLUMNS('^value_')), [])
FROM plan_values;
