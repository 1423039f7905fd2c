-- Among the policies of the suspect rows, rows that begin before the one before them has ended.
SELECT
    policy_id,
    unit,
    segment,
    cover_start,
    file_index,
    file_row,
    lag(file_index) OVER earlier AS other_file_index,
    lag(file_row) OVER earlier AS other_file_row
FROM cover_marks
-- The years 1900 to 2200 have under 2^17 days, so a mark is in its origin's block or the next.
SEMI JOIN (SELECT (end_mark >> 17) - range AS block FROM suspects, range(2)) ON block = origin >> 17
WHERE cover_start < cover_end
WINDOW earlier AS (PARTITION BY policy_id, unit, segment ORDER BY cover_start, file_index, file_row)
QUALIFY cover_start < lag(cover_end) OVER earlier
ORDER BY file_index, file_row
LIMIT $most;
