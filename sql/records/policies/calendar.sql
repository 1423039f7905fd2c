-- Accident years end on the review date's day of the year, and ages on the evaluation date's.
CREATE MACRO month_count(day) AS 12 * year(day) + month(day);

-- The calendar year in which the twelve months that hold a month, or a day, end.
CREATE MACRO year_of_month(counted) AS (counted - month(getvariable('review_date')) + 11) // 12;
CREATE MACRO year_of(day) AS year_of_month(month_count(day));

-- A count of calendar quarters, which is quick to group by, and the last day of one.
CREATE MACRO quarter_count(day) AS (month_count(day) + 2) // 3;
CREATE MACRO quarter_end(counted) AS
    last_day(make_date((counted - 1) // 4, (counted - 1) % 4 * 3 + 3, 1));

-- Months from the start of an accident year to the end of the day's month.
CREATE MACRO age_at(accident_year, day) AS
    month_count(day) - 12 * (accident_year - 1) - month(getvariable('review_date'));

-- The cells of a triangle: those that the evaluation date has reached.
CREATE VIEW triangle_cells AS
SELECT accident_year, age
FROM (SELECT year(getvariable('review_date')) - range AS accident_year
      FROM range(getvariable('triangle_years'))),
    range(age_at(accident_year, getvariable('evaluation_date')), 11, -12) AS ages (age);
