-- The values of each coded column, blank among them.
SELECT list(DISTINCT COLUMNS(* EXCLUDE (profile)))
FROM profiles;
