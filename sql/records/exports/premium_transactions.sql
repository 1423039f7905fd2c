-- Premium transactions as stretches of cover. Every transaction keeps its row. One that gives no
-- cover, such as a cancellation, becomes a stretch of no days.
CREATE TABLE spread AS
WITH dated AS (
    SELECT
        *,
        {policy_id: policy_id, unit: unit, segment: segment, effective_date: effective_date} AS term,
        expiration_date - effective_date AS term_days,
        least(greatest(transaction_date, effective_date), expiration_date) AS start_date,
        transaction_type IS NOT DISTINCT FROM 'audit' OR start_date = expiration_date AS is_audit,
        -- What the transaction adds to the premium for a whole term.
        if(is_audit, 0, written_premium * term_days / (expiration_date - start_date)) AS added
    FROM exported
),
ordered AS (
    SELECT
        *,
        -- Within a day and without numbers, an offset comes before its onset, and an untyped
        -- return after what it returns.
        row_number() OVER (
            PARTITION BY term
            ORDER BY
                is_audit,
                start_date,
                transaction_number,
                list_position(['new', 'renewal', 'endorsement', 'cancellation', 'reinstatement'], transaction_type),
                if(transaction_type IS NULL, -written_premium, written_premium),
                profile
        ) AS step
    FROM dated
),
typed AS (
    SELECT
        *,
        sum(added) OVER in_term AS so_far,
        transaction_type IS NULL AND added < 0 AS is_untyped_return,
        coalesce(transaction_type = 'cancellation', is_untyped_return AND abs(so_far) <= $pro_rata * -added)
            AS is_cancellation
    FROM ordered
    WINDOW in_term AS (PARTITION BY term ORDER BY step)
),
rated AS (
    SELECT
        *,
        -- After a cancellation only a transaction that charges premium starts cover again.
        greatest(so_far - coalesce(arg_max(so_far, step) FILTER (is_cancellation) OVER in_term, 0), 0) AS rate,
        bool_or(is_cancellation) OVER in_term AND rate = 0 AS has_lapsed,
        sum(written_premium) OVER (PARTITION BY term) AS term_premium,
        coalesce(lead(if(is_audit, NULL, start_date)) OVER in_term, expiration_date) AS next_date,
        if(is_audit OR has_lapsed OR round(term_premium, 2) < 0, 0, next_date - start_date) AS days
    FROM typed
    WINDOW in_term AS (PARTITION BY term ORDER BY step)
)
SELECT
    *,
    sum(rate * days) OVER whole_term AS rate_days,
    sum(days) OVER whole_term AS covered_days,
    -- The term earns just what it wrote, whatever a short rate or an audit added.
    CASE
        WHEN days <= 0 THEN 0
        WHEN rate_days > 0 THEN greatest(term_premium, 0) * term_days * rate / rate_days
        ELSE greatest(term_premium, 0) * term_days / covered_days
    END AS premium
FROM rated
WINDOW whole_term AS (PARTITION BY term);

-- A stretch of no days stands at the term's start, where it can lie within no other.
CREATE VIEW converted AS
SELECT
    * REPLACE (if(days > 0, start_date, effective_date) AS start_date),
    if(days > 0, nullif(next_date, expiration_date), effective_date) AS end_date
FROM spread;

SELECT policy_id, file_index, file_row
FROM spread
WHERE is_untyped_return AND NOT is_cancellation AND round(term_premium, 2) >= 0
ORDER BY file_index, file_row
LIMIT $most;
