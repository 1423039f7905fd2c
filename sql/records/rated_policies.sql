-- Every policy row as its line rates it, with its outcome. Reading these views scans the files.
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
