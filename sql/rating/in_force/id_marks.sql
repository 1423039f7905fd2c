-- A number for each row's policy. Where no two are equal, every policy has one row.
SELECT hash(policy_id)
FROM rows_in_force;
