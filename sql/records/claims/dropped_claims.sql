-- Claims whose snapshots stop while they are still reserved, before the export's last valuation.
SELECT
    file_of(arg_max(place, transaction_date)) AS file_index,
    row_of(arg_max(place, transaction_date)) AS row,
    claim_id,
    max(transaction_date) AS last_valuation,
    round(sum(reserve_change), 2) AS case_reserve
FROM (SELECT *, place_of(file_index, file_row) AS place FROM transactions)
GROUP BY claim_id, segment
HAVING case_reserve >= 1 AND last_valuation < (SELECT max(transaction_date) FROM transactions)
ORDER BY case_reserve DESC, file_index, row;
