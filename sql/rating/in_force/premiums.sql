-- Premiums in cents, where each policy has one row. A cap is rounded toward the present premium, so
-- that no policy passes it. The 1e-6 keeps a whole cent from being lost to binary noise.
CREATE OR REPLACE MACRO capped(present, uncapped) AS greatest(
    least(uncapped, floor(present * (1 + getvariable('maximum_increase')::DOUBLE) + 1e-6)),
    ceil(present * (1 - getvariable('maximum_decrease')::DOUBLE) - 1e-6)
);

CREATE OR REPLACE MACRO change_of(present, proposed) AS proposed / nullif(present, 0) - 1;

CREATE OR REPLACE VIEW capped_rows AS
SELECT *, capped(present, uncapped) AS proposed
FROM row_premiums;

CREATE OR REPLACE VIEW policy_premiums AS
FROM capped_rows;

CREATE OR REPLACE VIEW ordered_policies AS
FROM policy_premiums;

-- A policy's part in each of its segments.
CREATE OR REPLACE VIEW segment_premiums AS
FROM capped_rows;

CREATE OR REPLACE VIEW coded_premiums AS
SELECT coded.* REPLACE (coalesce(exposure, 1) AS exposure), present, uncapped, proposed
FROM coded
JOIN capped_rows ON capped_rows.place = place_of(file_index, file_row);

CREATE OR REPLACE VIEW written_premiums AS
SELECT
    policy_id,
    present / 100 AS present_premium,
    uncapped / 100 AS uncapped_premium,
    proposed / 100 AS proposed_premium
FROM ordered_policies;
