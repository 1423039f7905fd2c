"""Trend periods. Time is counted in months from the start of year 0, to the half month."""

import calendar
from datetime import MAXYEAR, MINYEAR, date
from typing import Annotated

import polars as pl

from ratemaking_assets.methods import MethodError
from ratemaking_assets.methods.arguments import YEAR, Number, Term, as_expression, checked, dates

Year = Annotated[pl.Expr, YEAR.figures]


@checked
def month_count(day: date) -> float:
    """The date to the nearest half month. The last day of a month is the start of the next."""
    days = calendar.monthrange(day.year, day.month)[1]
    passed = 1 if day.day == days else round(2 * (day.day - 1) / days) / 2
    return 12 * day.year + day.month - 1 + passed


@checked
def period_end_count(period_end: Annotated[pl.Expr, as_expression]) -> pl.Expr:
    """`month_count` of the end of each date's month."""
    day = period_end.map_batches(
        lambda values: dates(values, "period_end"), pl.Date, is_elementwise=True
    )
    return 12 * day.dt.year().cast(pl.Int64) + day.dt.month()


@checked
def months_between(start: date, end: date) -> float:
    return month_count(end) - month_count(start)


@checked
def month_end(day: date, months_later: Annotated[int, Number(whole=True).scalar] = 0) -> date:
    """The last day of the month that is `months_later` than this day's."""
    year, month = divmod(12 * day.year + day.month - 1 + months_later, 12)
    if not MINYEAR <= year <= MAXYEAR:
        raise MethodError(f"{months_later:,} months after {day} is not a date")
    return date(year, month + 1, calendar.monthrange(year, month + 1)[1])


def _at_month_end(day: date, name: str) -> date:
    end = month_end(day)
    if day.day != end.day:
        raise MethodError(f"{name} must be the last day of a month, not {day}")
    return end


MonthEnd = Annotated[date, _at_month_end]


@checked
def is_quarter_end(day: date) -> bool:
    return day.month % 3 == 0 and day == month_end(day)


@checked
def latest_quarters(
    latest_quarter_end: MonthEnd, count: Annotated[int, Number(low=0, whole=True).scalar]
) -> list[date]:
    """The ends of that many quarters, oldest first."""
    return [month_end(latest_quarter_end, -3 * back) for back in reversed(range(count))]


@checked
def quarter_middle(quarter_end: MonthEnd) -> float:
    return month_count(quarter_end) - 1.5


@checked
def year_start(year: Year, review_date: date) -> pl.Expr:
    """The start of the twelve months that end in `year`, with the review date's month."""
    return 12 * (year - 1) + review_date.month


@checked
def year_middle(year: Year, review_date: date) -> pl.Expr:
    return 12 * (year - 1) + review_date.month + 6


@checked
def future_writing_date(effective_date: date) -> float:
    """The average written date, with the loss costs in effect for a year."""
    return month_count(effective_date) + 6


@checked
def future_accident_date(effective_date: date, policy_months: Term = 12) -> float:
    """The average accident date: half a term after the average written date."""
    return future_writing_date(effective_date) + policy_months / 2
