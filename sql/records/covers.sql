-- Policy rows with the days that they cover: from `cover_start` up to, but not on, `cover_end`.
CREATE MACRO covers_of(records) AS TABLE
SELECT
    *,
    coalesce(start_date, effective_date) AS cover_start,
    coalesce(end_date, expiration_date) AS cover_end,
    -- A term of whole months is that many twelfths of a year, however many days it has.
    CASE
        WHEN expiration_date - effective_date BETWEEN 365 AND 366 THEN 1
        WHEN day(effective_date) = day(expiration_date)
            OR (day(effective_date) > day(expiration_date) AND day(expiration_date + 1) = 1)
            THEN datediff('month', effective_date, expiration_date) / 12
        ELSE (expiration_date - effective_date) / 365.25
    END AS term_years,
    CASE
        WHEN expiration_date <= effective_date THEN 'expiration_date'
        WHEN start_date NOT BETWEEN effective_date AND expiration_date THEN 'start_date'
        WHEN end_date NOT BETWEEN coalesce(start_date, effective_date) AND expiration_date
            THEN 'end_date'
    END AS impossible_date
FROM query_table(records);

CREATE VIEW covers AS
FROM covers_of('policies');
