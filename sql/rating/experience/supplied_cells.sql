-- A policy is held out as a whole. Without ids, a cell is.
CREATE VIEW experience_rows AS
SELECT
    * EXCLUDE (profile),
    1::DOUBLE AS years,
    hash(*COLUMNS(getvariable('sample_keys'))) % getvariable('one_in') = 0 AS held_out
FROM rating_cells;
