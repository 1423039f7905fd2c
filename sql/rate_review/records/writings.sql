-- What was written on each day, net of later cancellations and endorsements.
SELECT
    segment::VARCHAR AS segment,
    effective_date,
    round(sum(premium * (cover_end - cover_start) / term_days), 2) AS written_premium,
    round(sum(yearly_exposure * term_years * (cover_end - cover_start) / term_days), 6)
        AS written_exposure
FROM rated_policies
GROUP BY ALL;
