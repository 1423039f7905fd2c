-- Where the export ends, which may be after the evaluation date, and what is still reserved there.
SELECT max(transaction_date) AS last_booking, coalesce(sum(reserve_change), 0) AS reserves
FROM claims;
