SELECT
    present / 100 AS present_premium,
    uncapped / 100 AS uncapped_premium,
    proposed / 100 AS proposed_premium
FROM policy_premiums
WHERE policy_id = $policy_id;
