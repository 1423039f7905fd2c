-- Cumulative incurred losses as reported. A reopening or a recovery is one more transaction.
WITH increments AS (
    SELECT
        segment,
        year_of(accident_date) AS accident_year,
        month_count(transaction_date) AS booked,
        sum(losses) AS losses
    FROM transactions
    ANTI JOIN left_out_claims USING (claim_id, segment)
    GROUP BY ALL
)
SELECT segment, accident_year, age, sum(losses) AS losses
FROM increments
JOIN triangle_cells USING (accident_year)
WHERE booked <= age + 12 * (accident_year - 1) + month($review_date)
GROUP BY ALL;
