-- The outcome of a policy row, once its line has rated it.
CREATE MACRO policy_outcome(impossible_date, is_late, exclusion, unknown_code) AS CASE
    WHEN impossible_date IS NOT NULL THEN 'impossible_dates'
    WHEN is_late THEN 'after_review'
    WHEN exclusion IS NOT NULL THEN 'excluded_by_rule'
    WHEN unknown_code IS NOT NULL THEN 'unknown_code'
    ELSE 'used'
END;

CREATE MACRO detail_of(outcome, impossible_date, exclusion, unknown_code) AS CASE outcome
    WHEN 'impossible_dates' THEN impossible_date::VARCHAR
    WHEN 'excluded_by_rule' THEN exclusion
    WHEN 'unknown_code' THEN unknown_code
END;

CREATE MACRO fault_of(unknown_code, lacks_premium) AS
    coalesce(unknown_code, if(lacks_premium, 'premium', NULL));

SET VARIABLE profile_columns = (SELECT list(column_name) FROM (DESCRIBE rated_profiles));

-- Profiles of one `cell` are earned together. One number groups far faster than its keys.
CREATE VIEW profile_cells AS
SELECT
    *,
    hash(*COLUMNS(lambda name: name IN getvariable('keys') OR name IN ('unknown_code', 'exclusion')))
        AS cell
FROM rated_profiles;

-- Reading any of these views scans the files.
CREATE VIEW profiled_covers AS
FROM covers
JOIN (SELECT COLUMNS(lambda name: name NOT IN getvariable('policy_codes')) FROM profile_cells)
    USING (profile);

CREATE VIEW rated_covers AS
FROM rated('profiled_covers');

-- A row that lacks its premium is still among these.
CREATE VIEW usable_covers AS
FROM profiled_covers
WHERE impossible_date IS NULL
    AND cover_start <= getvariable('review_date')
    AND exclusion IS NULL
    AND unknown_code IS NULL;

CREATE VIEW rated_policies AS
FROM rated('usable_covers')
WHERE NOT lacks_premium;
