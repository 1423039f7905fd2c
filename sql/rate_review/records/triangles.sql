-- Losses are capped and without catastrophes, as are those that the triangles develop.
-- `least` passes over the cap of a segment that has none.
SELECT
    segment,
    accident_year,
    age,
    sum(least(losses, cap)) FILTER (catastrophe_peril IS NULL) AS reported,
    sum(least(paid - recovered, cap)) FILTER (catastrophe_peril IS NULL) AS paid,
    sum(allocated_expense) AS alae,
    (count(*) FILTER (catastrophe_peril IS NULL AND losses > 0.005))::DOUBLE AS claims
FROM valuations(getvariable('segments'))
LEFT JOIN caps USING (segment)
GROUP BY ALL;
