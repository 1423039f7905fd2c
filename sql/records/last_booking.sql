SELECT max(transaction_date) AS last_booking
FROM claims;
