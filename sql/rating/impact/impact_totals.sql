-- In a segment, a policy's change is that of its part in the segment. The total is needed
-- only `$of_policies` that have several rows: otherwise the segments add up to it.
WITH policies AS (
    SELECT segment_number, present, uncapped, proposed FROM segment_premiums
    UNION ALL
    SELECT NULL, present, uncapped, proposed FROM policy_premiums WHERE $of_policies
)
SELECT
    coalesce(getvariable('segments')[segment_number], 'total') AS segment,
    count(*) AS policies,
    count(*) FILTER (proposed != present) AS policies_affected,
    count(*) FILTER (proposed != uncapped) AS capped_policies,
    sum(present) / 100 AS present_premium,
    sum(uncapped) / 100 AS uncapped_premium,
    round(sum(proposed)) / 100 AS proposed_premium,
    max(change_of(present, proposed)) AS maximum_change,
    min(change_of(present, proposed)) AS minimum_change
FROM policies
GROUP BY segment_number;
