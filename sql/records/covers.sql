-- Policy rows with the days that they cover: from `cover_start` up to, but not on, `cover_end`.
CREATE VIEW covers AS
SELECT
    *,
    coalesce(start_date, effective_date) AS cover_start,
    coalesce(end_date, expiration_date) AS cover_end,
    -- A term of whole months is that many twelfths of a year, however many days it has.
    CASE
        WHEN day(effective_date) = day(expiration_date)
            OR (day(effective_date) > day(expiration_date) AND day(expiration_date + 1) = 1)
            THEN datediff('month', effective_date, expiration_date) / 12
        ELSE (expiration_date - effective_date) / 365.25
    END AS term_years,
    CASE
        WHEN expiration_date <= effective_date THEN 'expiration_date'
        WHEN start_date NOT BETWEEN effective_date AND expiration_date THEN 'start_date'
        WHEN end_date NOT BETWEEN cover_start AND expiration_date THEN 'end_date'
    END AS impossible_date
FROM policies;

-- What becomes of a policy row, once its line has rated it.
CREATE MACRO policy_outcome(impossible_date, is_late, exclusion, unknown_code) AS CASE
    WHEN impossible_date IS NOT NULL THEN 'impossible_dates'
    WHEN is_late THEN 'after_review'
    WHEN exclusion IS NOT NULL THEN 'excluded_by_rule'
    WHEN unknown_code IS NOT NULL THEN 'unknown_code'
    ELSE 'used'
END;

CREATE MACRO detail_of(outcome, impossible_date, exclusion, unknown_code) AS CASE outcome
    WHEN 'impossible_dates' THEN impossible_date
    WHEN 'excluded_by_rule' THEN exclusion
    WHEN 'unknown_code' THEN unknown_code
END;
