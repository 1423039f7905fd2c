SET preserve_insertion_order = true;

-- The policy rows that cover the day, in the segments that have a plan.
CREATE VIEW rows_in_force AS
SELECT *, exposure_units AS exposure
FROM covers
WHERE impossible_date IS NULL
    AND cover_start <= getvariable('day')
    AND cover_end > getvariable('day')
    AND list_contains(getvariable('segments'), segment);
