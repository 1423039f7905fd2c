-- Snapshots as transactions: each amount's change since the claim's last valuation, under the
-- claim's latest coding. The amounts come out under their snapshot names.
CREATE TABLE converted AS
SELECT
    last_value(COLUMNS(getvariable('facts'))) OVER whole_claim,
    valuation_date AS transaction_date,
    round(
        coalesce(COLUMNS(getvariable('amounts')), 0) - coalesce(lag(COLUMNS(getvariable('amounts'))) OVER claim, 0), 6
    ),
    file_index,
    file_row,
    if(lag(valuation_date) OVER claim = valuation_date, lag(place_of(file_index, file_row)) OVER claim, NULL) AS duplicate
FROM exported
WINDOW
    claim AS (PARTITION BY claim_id, segment ORDER BY valuation_date, file_index, file_row),
    whole_claim AS (claim ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING);

SELECT claim_id, transaction_date, file_index, file_row, file_of(duplicate) AS other_index, row_of(duplicate) AS other_row
FROM converted
WHERE duplicate IS NOT NULL
ORDER BY file_index, file_row
LIMIT $most;
