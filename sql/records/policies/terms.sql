-- The policy rows of each term.
SELECT effective_date, expiration_date, count(*) AS rows
FROM policies
GROUP BY ALL;
