-- Replaces the views of premiums.sql where a policy may have several rows. The cap applies to the
-- whole policy, and its rows share the result in proportion to their uncapped premiums.
CREATE OR REPLACE VIEW policy_premiums AS
SELECT *, capped(present, uncapped) AS proposed
FROM (
    SELECT policy_id, min(place) AS place, sum(present) AS present, sum(uncapped) AS uncapped
    FROM row_premiums
    GROUP BY policy_id
);

CREATE OR REPLACE VIEW ordered_policies AS
FROM policy_premiums
ORDER BY place;

CREATE OR REPLACE VIEW capped_rows AS
SELECT
    own.*,
    CASE
        WHEN whole.proposed = whole.uncapped THEN own.uncapped
        WHEN whole.uncapped > 0 THEN whole.proposed * own.uncapped / whole.uncapped
        ELSE whole.proposed * own.present / whole.present
    END AS proposed
FROM row_premiums AS own
JOIN policy_premiums AS whole USING (policy_id);

CREATE OR REPLACE VIEW segment_premiums AS
SELECT segment_number, sum(present) AS present, sum(uncapped) AS uncapped, round(sum(proposed), 4) AS proposed
FROM capped_rows
GROUP BY policy_id, segment_number;
