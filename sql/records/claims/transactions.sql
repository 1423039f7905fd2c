CREATE MACRO incurred(paid, reserve_change, recovered) AS
    coalesce(paid, 0) + coalesce(reserve_change, 0) - coalesce(recovered, 0);

-- Claim transactions up to the evaluation date. Nothing downstream sees a later one.
CREATE VIEW transactions_with_blanks AS
FROM claims
WHERE transaction_date <= getvariable('evaluation_date');

CREATE VIEW transactions AS
SELECT
    COLUMNS(lambda name: name NOT IN getvariable('claim_amounts')),
    coalesce(COLUMNS(getvariable('claim_amounts')), 0),
    incurred(paid, reserve_change, recovered) AS losses
FROM transactions_with_blanks;

-- None, until the claims have been classified.
CREATE VIEW left_out_claims AS
SELECT claim_id, segment
FROM claims
WHERE false;
