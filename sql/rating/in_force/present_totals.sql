-- Each segment's present premium, and whether any of its rows needs a closer look.
SELECT
    getvariable('segments')[segment_number] AS segment,
    sum(present) / 100 AS present_premium,
    bool_or(is_blank OR present < 0 OR uncapped < 0) AS is_faulty
FROM row_premiums
GROUP BY segment_number;
