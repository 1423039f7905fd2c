SELECT segment, year, claim_id AS claim, losses, round(greatest(paid - recovered, 0), 2) AS paid_losses
FROM losses
JOIN caps USING (segment)
WHERE catastrophe_peril IS NULL AND greatest(losses, paid - recovered) > cap;
