-- One segment's premium in dollars.
SELECT round(sum(COLUMNS([$column]))) / 100
FROM query_table($view)
WHERE segment_number = $number;
