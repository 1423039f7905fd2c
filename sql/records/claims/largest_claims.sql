-- Claims that are `$share` of their segment's year or more, and `$multiple` times its other claims.
WITH years AS (
    SELECT segment, year, max(losses) AS largest, sum(losses) AS year_losses
    FROM losses
    WHERE losses > 0
    GROUP BY ALL
    HAVING largest >= $share * year_losses
        AND largest * (count(*) - 1) > $multiple * (year_losses - largest)
)
SELECT
    file_of(place) AS file_index,
    row_of(place) AS row,
    claim_id,
    losses,
    round(year_losses, 2) AS losses_of_year
FROM years
JOIN losses USING (segment, year)
WHERE losses = largest
ORDER BY losses DESC, place;
