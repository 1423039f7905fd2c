-- Band 1 has the increases up to one width, and band -1 the decreases. The outermost are open.
WITH changes AS (
    SELECT present, uncapped AS premium, false AS is_capped FROM policy_premiums
    UNION ALL
    SELECT present, proposed, true FROM policy_premiums
)
SELECT
    (sign(premium - present) * least(ceil(abs(change_of(present, premium)) / $width - 1e-12), $bands))::BIGINT
        AS band,
    count(*) FILTER (NOT is_capped) AS uncapped_policies,
    count(*) FILTER (is_capped) AS policies,
    coalesce(sum(present) FILTER (is_capped), 0) / 100 AS present_premium,
    coalesce(sum(premium) FILTER (is_capped), 0) / 100 AS proposed_premium
FROM changes
GROUP BY band;
