-- The claims of each code of the used policies, and their exposure if `$scans` the policies for it.
-- A claim that a rule leaves out, such as a hurricane's, was still supplied.
WITH counts AS (
    SELECT profile, count(*) AS claims
    FROM claim_outcomes
    WHERE outcome IN ('used', 'excluded_by_rule')
    GROUP BY ALL
),
exposures AS (
    SELECT profile, sum(term_years / term_days * (least(cover_end, $review_date + 1) - cover_start)) AS exposure
    FROM usable_covers
    WHERE $scans
    GROUP BY ALL
),
coded AS (
    SELECT
        segment AS own_segment,
        claims,
        exposure,
        COLUMNS(lambda name: name IN getvariable('policy_codes') OR list_contains($keys, name))::VARCHAR
    FROM rated_profiles
    LEFT JOIN counts USING (profile)
    LEFT JOIN exposures USING (profile)
    WHERE exclusion IS NULL AND unknown_code IS NULL
)
SELECT
    own_segment AS segment,
    "column",
    code,
    coalesce(sum(claims), 0)::BIGINT AS claims,
    coalesce(sum(exposure), 0) AS exposure
FROM coded
UNPIVOT INCLUDE NULLS (code FOR "column" IN (COLUMNS(* EXCLUDE (own_segment, claims, exposure))))
GROUP BY ALL;
