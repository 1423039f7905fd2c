-- Each segment's row whose present premium is nearest the average. Ties go to the first id.
WITH gaps AS NOT MATERIALIZED (
    SELECT segment_number, policy_id, place, abs(present - average) AS gap
    FROM row_premiums
    JOIN (SELECT segment_number, avg(present) AS average FROM row_premiums GROUP BY ALL) USING (segment_number)
)
SELECT DISTINCT ON (segment_number) policy_id, place
FROM gaps
SEMI JOIN (SELECT segment_number, min(gap) AS gap FROM gaps GROUP BY ALL) USING (segment_number, gap)
ORDER BY segment_number, policy_id, place;
