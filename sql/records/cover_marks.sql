-- Each row's start and end as one number: 47 bits of a hash of what is covered, then the day.
CREATE OR REPLACE VIEW cover_marks AS
SELECT *, hash(policy_id, unit, segment) >> 17 AS insured
FROM covers
WHERE cover_start < cover_end;

SELECT
    insured * 131072 + (cover_start - DATE '1900-01-01')::UBIGINT AS start_mark,
    insured * 131072 + (cover_end - DATE '1900-01-01')::UBIGINT AS end_mark
FROM cover_marks
WHERE $parts = 1 OR insured % $parts = $part;
