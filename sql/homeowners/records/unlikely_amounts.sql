-- By file, a segment's policy rows whose amount of insurance is below `$least` or above `$greatest`.
SELECT
    file_index,
    segment,
    min(file_row) AS first_row,
    arg_min(amount_of_insurance, file_row) AS amount_of_insurance,
    count(*) AS rows
FROM policies
WHERE (policies.amount_of_insurance < $least OR policies.amount_of_insurance > $greatest)
    AND segment = $segment
GROUP BY file_index, segment;
