-- Premium as it was written, and the part of it in terms that are left without a day of cover.
SELECT
    covered_days > 0 AS is_earned,
    min(file_of(place)) AS file_index,
    row_of(min(place)) AS first_row,
    count(*) AS rows,
    round(sum(written_premium), 2) AS written_premium
FROM (SELECT *, place_of(file_index, file_row) AS place FROM spread)
WHERE round(term_premium, 2) != 0
GROUP BY is_earned;
