CREATE TYPE date_column AS ENUM ('expiration_date', 'start_date', 'end_date');

-- Policy rows with the days that they cover: from `cover_start` up to, but not on, `cover_end`.
CREATE MACRO covers_of(records) AS TABLE
SELECT
    *,
    -- coalesce is slower on columns that are mostly blank.
    if(start_date IS NULL, effective_date, start_date) AS cover_start,
    if(end_date IS NULL, expiration_date, end_date) AS cover_end,
    expiration_date - effective_date AS term_days,
    -- A term of whole months is that many twelfths of a year, however many days it has.
    CASE
        WHEN term_days BETWEEN 365 AND 366 THEN 1
        WHEN day(effective_date) = day(expiration_date)
            OR (day(effective_date) > day(expiration_date) AND day(expiration_date + 1) = 1)
            THEN datediff('month', effective_date, expiration_date) / 12
        ELSE term_days / 365.25
    END AS term_years,
    CASE
        WHEN term_days <= 0 THEN 'expiration_date'::date_column
        WHEN cover_start < effective_date OR cover_start > expiration_date THEN 'start_date'::date_column
        WHEN cover_end < cover_start OR cover_end > expiration_date THEN 'end_date'::date_column
    END AS impossible_date
FROM query_table(records);

CREATE VIEW covers AS
FROM covers_of('policies');
