-- The claims that the method leaves out: terrorism, and Basic Group II's in a hurricane's month.
CREATE VIEW coded_claims AS
SELECT
    *,
    CASE
        WHEN has_no_basis(premium, rate, amount_of_insurance) THEN 'premium'
        -- Left in, a hurricane that is not listed would count both here and in the model.
        WHEN cause = 'hurricane' AND segment = 'basic_group_2' AND getvariable('models_hurricanes') THEN 'cause'
    END AS unknown_code,
    CASE
        WHEN cause = 'terrorism' THEN 'terrorism'
        WHEN segment = 'basic_group_2' AND EXISTS (
            FROM hurricane_months AS struck
            WHERE struck.period_end = last_day(claim.accident_date)
                -- A claim without a policy has no territory, so any hurricane takes it out.
                AND struck.territory = coalesce(claim.rated_territory, struck.territory)
        ) THEN 'hurricane_month'
    END AS exclusion
FROM matched_claims AS claim;
