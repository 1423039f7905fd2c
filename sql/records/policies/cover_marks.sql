-- Each row's cover as a span of numbers: its days, moved along by a hash of what is covered.
CREATE OR REPLACE VIEW cover_marks AS
SELECT
    *,
    (hash(policy_id, unit, segment) >> 1)::BIGINT - (1::BIGINT << 62) AS origin,
    origin + (cover_start - DATE '1900-01-01') AS start_mark,
    origin + (greatest(cover_start, cover_end) - DATE '1900-01-01') AS end_mark
FROM covers;

SELECT start_mark, end_mark
FROM cover_marks
WHERE $parts = 1 OR abs(origin % $parts) = $part;
