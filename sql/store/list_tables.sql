-- Every table that a query can name.
SELECT schema || '.' || name AS name FROM (SHOW ALL TABLES) ORDER BY ALL;
