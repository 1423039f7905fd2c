-- A row for each claim, and the claims whose transactions describe them in more than one way.
CREATE TABLE claim_totals AS
SELECT
    COLUMNS(getvariable('claim_facts')),
    round(sum(COLUMNS(getvariable('claim_amounts'))), 2),
    round(sum(losses), 2) AS losses,
    count(*) AS transactions,
    min(transaction_date) AS report_date,
    false AS is_repeated,  -- until repeats.sql has run
    min(place_of(file_index, file_row)) AS place
FROM transactions
GROUP BY ALL;

SELECT COLUMNS(getvariable('claim_facts')), file_of(place) AS file_index, row_of(place) AS file_row
FROM claim_totals
SEMI JOIN (
    SELECT claim_id, segment
    FROM claim_totals
    GROUP BY ALL
    HAVING count(*) > 1
    ORDER BY ALL
    LIMIT $most
) USING (claim_id, segment)
ORDER BY place;
