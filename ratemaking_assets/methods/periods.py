"""Trend periods. Time runs in half months, counted from the start of year 0."""

import calendar
from datetime import date

import polars as pl


def month_count(day: date) -> float:
    """The nearest half month. The last day of a month is the start of the next."""
    days = calendar.monthrange(day.year, day.month)[1]
    passed = 1 if day.day == days else round(2 * (day.day - 1) / days) / 2
    return 12 * day.year + day.month - 1 + passed


def period_end_count(period_end: pl.Expr) -> pl.Expr:
    """`month_count` of a column of month ends."""
    return 12 * period_end.dt.year().cast(pl.Int64) + period_end.dt.month()


def months_between(start: date, end: date) -> float:
    return month_count(end) - month_count(start)


def month_end(day: date, months_later: int = 0) -> date:
    """The last day of the month that is `months_later` than this day's."""
    year, month = divmod(12 * day.year + day.month - 1 + months_later, 12)
    return date(year, month + 1, calendar.monthrange(year, month + 1)[1])


def is_quarter_end(day: date) -> bool:
    return day.month % 3 == 0 and day == month_end(day)


def latest_quarters(latest_quarter_end: date, count: int) -> list[date]:
    """The ends of that many quarters, oldest first."""
    return [month_end(latest_quarter_end, -3 * back) for back in reversed(range(count))]


def quarter_middle(quarter_end: date) -> float:
    return month_count(quarter_end) - 1.5


def year_start(year: pl.Expr, review_date: date) -> pl.Expr:
    """The start of the twelve months that end in `year`, in the review date's month."""
    return 12 * (year - 1) + review_date.month


def year_middle(year: pl.Expr, review_date: date) -> pl.Expr:
    return year_start(year, review_date) + 6


def future_writing_date(effective_date: date) -> float:
    """The average day of writing, with loss costs in force for a year."""
    return month_count(effective_date) + 6


def future_accident_date(effective_date: date, policy_months: int = 12) -> float:
    """The average day of accident: half a term after the average day of writing."""
    return future_writing_date(effective_date) + policy_months / 2
