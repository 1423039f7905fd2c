-- A claim is a catastrophe's if it has a catastrophe code, or if its cause is a modeled peril.
CREATE VIEW coded_claims AS
SELECT
    *,
    if(catastrophe IS NOT NULL OR is_modeled, coalesce(cause, 'catastrophe'), NULL)
        AS catastrophe_peril,
    if(list_contains(getvariable('segments'), segment), NULL, 'segment') AS unknown_code,
    NULL::VARCHAR AS exclusion
FROM matched_claims
LEFT JOIN (SELECT *, true AS is_modeled FROM modeled_perils) USING (segment, cause);
