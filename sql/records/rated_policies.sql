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

-- Reading either of these views scans the files.
CREATE VIEW policy_outcomes AS
SELECT
    *,
    cover_start > getvariable('review_date') AS is_late,
    policy_outcome(impossible_date, is_late, exclusion, unknown_code) AS outcome,
    detail_of(outcome, impossible_date, exclusion, unknown_code) AS detail
FROM rated('covers');

CREATE VIEW rated_policies AS
FROM policy_outcomes
WHERE outcome = 'used';
