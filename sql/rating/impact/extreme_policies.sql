-- Ties go to the first id, so that the order of the rows does not matter.
WITH changes AS NOT MATERIALIZED (
    SELECT policy_id, change_of(present, uncapped) AS change FROM policy_premiums
)
SELECT
    min(policy_id) FILTER (change = highest) AS largest,
    min(policy_id) FILTER (change = lowest) AS smallest
FROM changes, (SELECT max(change) AS highest, min(change) AS lowest FROM changes);
