SELECT policy_id
FROM rows_in_force
LIMIT 1;
