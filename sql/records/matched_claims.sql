-- Each claim with the policy row that covered its day, rated. Rows cannot overlap, so there is
-- at most one. The policy files are scanned once, and only rows that have a claim are rated.
CREATE TABLE claimed_covers AS
SELECT covers.*, claim.place
FROM covers
JOIN claim_totals AS claim
    ON claim.policy_id = covers.policy_id
    AND claim.segment = covers.segment
    AND claim.unit IS NOT DISTINCT FROM covers.unit
    AND claim.accident_date >= covers.cover_start
    AND claim.accident_date < covers.cover_end;

CREATE VIEW matched_claims AS
SELECT
    claim.*,
    year_of(claim.accident_date) AS year,
    cover.* EXCLUDE (policy_id, unit, segment, place, file_index, file_row, unknown_code, exclusion),
    cover.unknown_code AS policy_unknown_code,
    cover.exclusion AS policy_exclusion
FROM claim_totals AS claim
LEFT JOIN rated('claimed_covers') AS cover USING (place);
