-- A claim's losses at the base deductible. From a lower deductible the difference comes off
-- exactly. A higher one hides the claims that never reached it, so that takes a loss elimination
-- factor, and gives NULL without one.
CREATE MACRO at_base_deductible(losses, deductible, base, factor) AS CASE
    WHEN deductible > base THEN losses * factor
    ELSE losses - least(base - deductible, greatest(losses, 0))
END;

-- Taken for dollars, 2% would pass for next to no deductible.
CREATE MACRO is_not_dollars(deductible) AS deductible > 0 AND deductible < getvariable('least_deductible');

-- A peril's own deductible is a share of the amount of insurance, dollars, or the greater of both.
-- Its loss elimination factor is that of the share, where there is one.
CREATE MACRO peril_level(dollars, share) AS coalesce(round(nullif(share, 0), 6), dollars);
CREATE MACRO peril_dollars(dollars, share, amount) AS greatest(dollars, nullif(share, 0) * amount);

-- The column that keeps a peril's losses from being brought to the base deductible, if any.
CREATE MACRO peril_fault(column_name, dollars, share, factor, base) AS CASE
    WHEN is_not_dollars(dollars) THEN column_name
    WHEN factor IS NULL AND share > 0 THEN column_name || '_share'
    WHEN factor IS NULL AND dollars > base THEN column_name
END;
