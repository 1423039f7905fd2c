-- Each claim with the policy row that covered its day, rated. Rows cannot overlap, so there is
-- at most one. The policy files are scanned once, and only rows that have a claim are rated.
-- The join leaves a few rows of each batch, and gathering them in a table speeds all later steps.
CREATE TABLE claimed_policies AS
SELECT policy.* EXCLUDE (file_index, file_row), claim.place
FROM policies AS policy
JOIN claim_totals AS claim
    ON claim.policy_id = policy.policy_id
    AND claim.segment = policy.segment
    AND claim.unit IS NOT DISTINCT FROM policy.unit
    AND claim.accident_date >= coalesce(policy.start_date, policy.effective_date)
    AND claim.accident_date < coalesce(policy.end_date, policy.expiration_date);

CREATE VIEW claimed_covers AS
FROM covers_of('claimed_policies');

CREATE VIEW matched_claims AS
SELECT
    claim.*,
    year_of(claim.accident_date) AS year,
    cover.* EXCLUDE (policy_id, unit, segment, place, unknown_code, exclusion),
    cover.unknown_code AS policy_unknown_code,
    cover.exclusion AS policy_exclusion
FROM rated('claimed_covers') AS cover
RIGHT JOIN claim_totals AS claim USING (place);
