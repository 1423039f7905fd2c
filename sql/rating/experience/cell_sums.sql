CREATE TABLE cell_sums AS
SELECT
    COLUMNS('^slot_'),
    segment_number,
    held_out,
    count(*) AS rows,
    sum(exposure * years) AS exposure,
    sum(exposure * years * curves) AS curved_exposure,
    sum(losses) AS losses,
    sum(claims) AS claims,
    sum(premium) AS premium,
    rows - count(claims) AS blank_claims,
    rows - count(premium) AS blank_premium
FROM cell_rows
GROUP BY ALL;
