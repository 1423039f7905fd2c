-- By file, the transactions of used claims that repeat an earlier one.
SELECT file_index, row_of(min(place)) AS first_row, count(*) AS rows, round(sum(losses), 2) AS losses
FROM repeats
ANTI JOIN left_out_claims USING (claim_id, segment)
WHERE place != first_place
GROUP BY ALL
ORDER BY ALL;
