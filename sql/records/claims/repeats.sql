-- The transactions that have a duplicate: the same claim, day and amounts. One number finds them
-- quickly, and their columns confirm it.
CREATE TABLE repeats AS
WITH marked AS NOT MATERIALIZED (
    SELECT *, hash(claim_id, segment, transaction_date, *COLUMNS(getvariable('claim_amounts'))) AS mark
    FROM transactions
)
SELECT
    claim_id,
    segment,
    transaction_date,
    losses,
    file_index,
    place_of(file_index, file_row) AS place,
    min(place_of(file_index, file_row)) OVER duplicates AS first_place
FROM (
    SELECT *, [*COLUMNS(getvariable('claim_amounts'))] AS amounts
    FROM marked
    SEMI JOIN (SELECT mark FROM marked GROUP BY mark HAVING count(*) > 1) USING (mark)
)
WINDOW duplicates AS (PARTITION BY claim_id, segment, transaction_date, amounts)
QUALIFY count(*) OVER duplicates > 1;

UPDATE claim_totals AS claim
SET is_repeated = true
FROM (SELECT claim_id, segment, count(*) AS transactions FROM repeats GROUP BY ALL) AS repeated
WHERE claim.claim_id = repeated.claim_id
    AND claim.segment = repeated.segment
    AND claim.transactions = repeated.transactions;
