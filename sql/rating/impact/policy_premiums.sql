SELECT
    policy_id,
    present / 100 AS present_premium,
    uncapped / 100 AS uncapped_premium,
    proposed / 100 AS proposed_premium
FROM ordered_policies;
