-- Each row's start and end as one number: 46 bits of a hash of what is covered, then 17 of the day.
CREATE OR REPLACE VIEW cover_marks AS
SELECT *, (hash(policy_id, unit, segment) >> 18)::BIGINT AS insured
FROM covers;

SELECT
    insured * 131072 + (cover_start - DATE '1900-01-01') AS start_mark,
    insured * 131072 + (cover_end - DATE '1900-01-01') AS end_mark
FROM cover_marks
WHERE $parts = 1 OR insured % $parts = $part;
