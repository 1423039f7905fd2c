-- Each claim with the policy row that covered its day. Rows cannot overlap, so there is at most
-- one. Its codes stay in its profile, and only the amounts that the line asks for are read.
CREATE TABLE claimed_policies AS
SELECT COLUMNS(['place', 'profile', 'effective_date', 'expiration_date', 'start_date', 'end_date', 'is_end_date'] || $carried)
FROM (
    SELECT policy.*, claim.place, claim.accident_date IS NOT DISTINCT FROM policy.end_date AS is_end_date
    FROM policies AS policy
    JOIN claim_totals AS claim
        ON claim.policy_id = policy.policy_id
        AND claim.segment = policy.segment
        AND claim.unit IS NOT DISTINCT FROM policy.unit
        AND claim.accident_date >= coalesce(policy.start_date, policy.effective_date)
        AND claim.accident_date < coalesce(policy.end_date + (policy.end_date != policy.expiration_date)::INTEGER, policy.expiration_date)
    WHERE policy.end_date IS NULL OR policy.end_date > coalesce(policy.start_date, policy.effective_date)
);

-- A loss on the day of a cancellation belongs to that policy, unless another row covers the day.
DELETE FROM claimed_policies
WHERE is_end_date AND place IN (SELECT place FROM claimed_policies WHERE NOT is_end_date);

ALTER TABLE claimed_policies DROP COLUMN is_end_date;

CREATE VIEW matched_claims AS
SELECT
    claim.*,
    year_of(claim.accident_date) AS year,
    cover.* EXCLUDE (place, cover_start, cover_end, term_days, term_years),
    rated.* EXCLUDE (profile, segment, unknown_code, exclusion),
    rated.unknown_code AS policy_unknown_code,
    rated.exclusion AS policy_exclusion
FROM claim_totals AS claim
LEFT JOIN covers_of('claimed_policies') AS cover USING (place)
LEFT JOIN rated_profiles AS rated USING (profile);
