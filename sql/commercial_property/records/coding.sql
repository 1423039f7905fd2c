-- The claims that the method leaves out: terrorism, and Basic Group II's in a hurricane's month.
CREATE VIEW coded_claims AS
SELECT
    claim.*,
    peril_dollars(deductible, deductible_share, amount_of_insurance) AS claim_deductible,
    CASE
        WHEN has_no_basis(premium, rate, amount_of_insurance) THEN 'premium'
        WHEN deductible_share > 0 AND amount_of_insurance IS NULL THEN 'amount_of_insurance'
        -- Left in, a hurricane that is not listed would count both here and in the model.
        WHEN cause = 'hurricane' AND segment = 'basic_group_2' AND getvariable('models_hurricanes') THEN 'cause'
    END AS unknown_code,
    CASE
        WHEN cause = 'terrorism' THEN 'terrorism'
        WHEN segment = 'basic_group_2' AND struck.period_end IS NOT NULL THEN 'hurricane_month'
    END AS exclusion
FROM matched_claims AS claim
LEFT JOIN (
    -- A claim without a policy has no territory, so any hurricane takes it out.
    SELECT territory, period_end FROM hurricane_months
    UNION
    SELECT NULL, period_end FROM hurricane_months
) AS struck
    ON struck.period_end = last_day(claim.accident_date)
    AND struck.territory IS NOT DISTINCT FROM claim.rated_territory;
