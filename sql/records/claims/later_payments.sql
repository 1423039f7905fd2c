-- The claims that are paid on several days, and those of them whose last payment is not the largest.
WITH payments AS (
    SELECT
        min(transaction_date) AS first_day,
        max({day: transaction_date, paid: paid}) AS latest,
        max(paid) AS largest
    FROM transactions_with_blanks
    WHERE paid > 0
    GROUP BY hash(claim_id, segment)
)
SELECT count(*) AS claims, count(*) FILTER (latest.paid < largest) AS falling
FROM payments
WHERE first_day < latest.day;
