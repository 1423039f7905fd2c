-- A claim's losses at the base deductible. From a lower deductible the difference comes off
-- exactly. A higher one hides the claims that never reached it, so that takes a loss elimination
-- factor, and gives NULL without one.
CREATE MACRO at_base_deductible(losses, deductible, base, factor) AS CASE
    WHEN deductible > base THEN losses * factor
    ELSE losses - least(base - deductible, greatest(losses, 0))
END;

-- Taken for dollars, 2% would pass for next to no deductible.
CREATE MACRO is_not_dollars(deductible) AS deductible > 0 AND deductible < getvariable('least_deductible');
