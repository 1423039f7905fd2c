-- Runs of a file's days on which every transaction has a duplicate, as where two extracts overlap.
WITH days AS (
    SELECT file_index, transaction_date, rows IS NOT DISTINCT FROM duplicates AS is_repeated
    FROM bookings
    LEFT JOIN (SELECT file_index, transaction_date, count(*) AS duplicates FROM repeats GROUP BY ALL)
        USING (file_index, transaction_date)
),
runs AS (
    SELECT *, count(*) FILTER (NOT is_repeated) OVER earlier AS run
    FROM days
    WINDOW earlier AS (PARTITION BY file_index ORDER BY transaction_date)
)
SELECT
    file_index,
    row_of(min(place)) AS file_row,
    file_of(arg_min(first_place, place)) AS other_file_index,
    row_of(arg_min(first_place, place)) AS other_file_row,
    min(transaction_date) AS first_day,
    max(transaction_date) AS last_day,
    count(*) AS rows
FROM repeats
JOIN runs USING (file_index, transaction_date)
WHERE is_repeated AND place != first_place
GROUP BY file_index, run
HAVING count(DISTINCT claim_id) >= $fewest
ORDER BY ALL
LIMIT $most;
