-- Each policy row in each year that it earns in, and then the claims of each profile and year.
CREATE VIEW experience_rows AS
WITH periods AS (
    SELECT year(last_day) AS year, ((last_day + 1) - INTERVAL 1 YEAR)::DATE AS first_day, last_day
    FROM year_ends
),
both_kinds AS (
    SELECT
        covers.* EXCLUDE (premium),
        year,
        coalesce(exposure_units, 1) AS exposure,
        term_years / term_days * (least(cover_end, last_day + 1) - greatest(cover_start, first_day)) AS years,
        0::DOUBLE AS losses,
        0::DOUBLE AS claims
    FROM covers
    JOIN periods ON cover_start <= last_day AND cover_end > first_day
    WHERE impossible_date IS NULL AND cover_start < cover_end
    UNION ALL BY NAME
    SELECT
        policy_profiles.* EXCLUDE (file_index, file_row),
        year,
        0::DOUBLE AS exposure,
        0::DOUBLE AS years,
        losses,
        claims
    FROM profile_claims
    JOIN policy_profiles USING (profile)
    SEMI JOIN periods USING (year)
)
SELECT *, NULL::DOUBLE AS premium, year = (SELECT max(year) FROM periods) AS held_out
FROM both_kinds
WHERE list_contains(getvariable('segments'), segment);
