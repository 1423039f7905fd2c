-- What becomes of each claim, once its line has coded it.
CREATE TABLE claim_outcomes AS
WITH judged AS (
    SELECT
        * EXCLUDE (policy_exclusion, policy_unknown_code) REPLACE (
            coalesce(policy_exclusion, exclusion) AS exclusion,
            coalesce(policy_unknown_code, unknown_code) AS unknown_code,
            if(report_date < accident_date, 'transaction_date', impossible_date) AS impossible_date
        )
    FROM coded_claims
)
SELECT
    * EXCLUDE (first_year),
    CASE
        WHEN impossible_date IS NOT NULL THEN 'impossible_dates'
        WHEN accident_date > $review_date THEN 'after_review'
        WHEN is_repeated THEN 'repeated'
        WHEN cover_start IS NULL AND year >= coalesce(first_year, $first_year) THEN 'no_policy'
        WHEN exclusion IS NOT NULL THEN 'excluded_by_rule'
        WHEN unknown_code IS NOT NULL THEN 'unknown_code'
        WHEN cover_start IS NULL THEN 'used_without_policy'
        ELSE 'used'
    END AS outcome,
    detail_of(outcome, impossible_date, exclusion, unknown_code) AS detail
FROM judged
LEFT JOIN first_years_of_experience USING (segment);

DROP TABLE claimed_policies;
DROP TABLE claim_totals;

-- A claim without cover on its day is outside the term if its policy is there at all.
UPDATE claim_outcomes AS claim
SET outcome = 'outside_term'
FROM (
    SELECT DISTINCT policy_id, segment, unit
    FROM policies
    SEMI JOIN (FROM claim_outcomes WHERE outcome = 'no_policy') USING (policy_id)
) AS known
WHERE claim.outcome = 'no_policy'
    AND claim.policy_id = known.policy_id
    AND claim.segment = known.segment
    AND claim.unit IS NOT DISTINCT FROM known.unit;

-- The claims that are used. One from before the experience may have no policy columns.
CREATE VIEW losses AS
FROM claim_outcomes
WHERE outcome IN ('used', 'used_without_policy');

CREATE OR REPLACE VIEW left_out_claims AS
SELECT claim_id, segment
FROM claim_outcomes
WHERE outcome NOT IN ('used', 'used_without_policy');

-- Each used claim at each age of the triangle that it had been reported by, with its amounts then.
CREATE VIEW valuations AS
SELECT *
FROM (
    SELECT COLUMNS(lambda name: name NOT IN getvariable('claim_amounts') AND name != 'losses')
    FROM losses
)
JOIN (
    SELECT
        claim_id,
        segment,
        accident_year,
        age,
        sum(COLUMNS(getvariable('claim_amounts'))),
        sum(losses) AS losses
    FROM transactions
    JOIN triangle_cells
        ON accident_year = year_of(accident_date)
        AND age >= age_at(year_of(accident_date), transaction_date)
    GROUP BY ALL
) AS valued USING (claim_id, segment);
