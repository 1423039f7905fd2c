-- The outcome of each claim, once its line has coded it.
CREATE TABLE claim_outcomes AS
WITH classified AS NOT MATERIALIZED (
    SELECT
        * EXCLUDE (policy_exclusion, policy_unknown_code) REPLACE (
            coalesce(policy_exclusion, exclusion) AS exclusion,
            coalesce(policy_unknown_code, unknown_code) AS unknown_code,
            if(report_date < accident_date, 'transaction_date', impossible_date::VARCHAR) AS impossible_date
        )
    FROM coded_claims
)
SELECT
    COLUMNS(lambda name: name IN ('profile', 'segment')
        OR name NOT IN getvariable('profile_columns') AND name NOT IN ('first_year', 'impossible_date')),
    CASE
        WHEN impossible_date IS NOT NULL THEN 'impossible_dates'
        WHEN accident_date > $review_date THEN 'after_review'
        WHEN is_repeated THEN 'repeated'
        WHEN profile IS NULL AND year >= coalesce(first_year, $first_year) THEN 'no_policy'
        WHEN exclusion IS NOT NULL THEN 'excluded_by_rule'
        WHEN unknown_code IS NOT NULL THEN 'unknown_code'
        WHEN profile IS NULL THEN 'used_without_policy'
        ELSE 'used'
    END AS outcome,
    detail_of(outcome, impossible_date, exclusion, unknown_code) AS detail
FROM classified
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

CREATE VIEW profiled_claims AS
FROM claim_outcomes
LEFT JOIN (SELECT * EXCLUDE (segment) FROM rated_profiles) USING (profile);

-- The claims that are used. One from before the experience may have no policy columns.
CREATE VIEW losses AS
FROM profiled_claims
WHERE outcome IN ('used', 'used_without_policy');

CREATE OR REPLACE VIEW left_out_claims AS
SELECT claim_id, segment
FROM claim_outcomes
WHERE outcome NOT IN ('used', 'used_without_policy');

-- Each used claim at each age of the triangle that it had been reported by, with its amounts then.
CREATE MACRO valuations(segments) AS TABLE
WITH claimed AS (FROM losses WHERE list_contains(segments, segment)),
booked AS (
    SELECT
        place,
        year AS accident_year,
        age_at(year, transaction_date) AS booked_age,
        COLUMNS(lambda name: name IN getvariable('claim_amounts') OR name = 'losses')
    FROM transactions
    JOIN (SELECT claim_id, segment, place, year FROM claimed) USING (claim_id, segment)
)
SELECT *
FROM (
    SELECT place, accident_year, age, sum(COLUMNS(getvariable('claim_amounts'))), sum(losses) AS losses
    FROM booked
    JOIN triangle_cells USING (accident_year)
    WHERE age >= booked_age
    GROUP BY ALL
)
JOIN (
    SELECT COLUMNS(lambda name: name NOT IN getvariable('claim_amounts') AND name != 'losses')
    FROM claimed
) USING (place);
