-- Cumulative incurred losses as reported. A reopening or a recovery is one more transaction.
-- Only what needs each row is done before the sums by month.
WITH months AS (
    SELECT
        segment,
        month_count(accident_date) AS happened,
        month_count(transaction_date) AS booked,
        incurred(sum(paid), sum(reserve_change), sum(recovered)) AS losses
    FROM transactions_with_blanks
    ANTI JOIN left_out_claims USING (claim_id, segment)
    GROUP BY ALL
)
SELECT segment, accident_year, age, sum(losses) AS losses
FROM months
JOIN triangle_cells ON accident_year = year_of_month(happened)
WHERE booked <= age + 12 * (accident_year - 1) + month($review_date)
GROUP BY ALL;
