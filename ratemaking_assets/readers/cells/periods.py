"""The headings across a triangle: ages (`15`, `Age 27`, `Q5`) or valuations (`2024`, `Dec-24`)."""

import re
from datetime import date

from ratemaking_assets.folders.names import snake_case
from ratemaking_assets.methods.periods import month_end
from ratemaking_assets.readers.cells import dates
from ratemaking_assets.readers.grid import CellError

MONTHS = re.compile(r"(?:age_?|at_)?([0-9]{1,4})(?:_0)?(?:_?(?:months?|mos?|m))?")
QUARTERS = re.compile(r"(?:quarter|qtr|q)_?([0-9]{1,2})|([0-9]{1,2})_?(?:quarters?|qtrs?|q)")
PREFIX = re.compile(r"^(as of|as at|at|@|valued( at| as of)?|valuation|[cf]y|ye)\W*(?=[0-9a-z])")
YEAR = re.compile(r"((?:19|20)[0-9]{2})(?:\.0)?")
QUARTER_END = (
    re.compile(r"(?P<year>[0-9]{4})\W?q(?P<quarter>[1-4])"),
    re.compile(r"(?:q(?=[1-4]\W)|(?=[1-4]q))(?P<quarter>[1-4])q?\W?(?P<year>[0-9]{4})"),
)
YEAR_AND_MONTH = re.compile(r"([0-9]{4})[-/]?([01][0-9])")
MONTH_AND_YEAR = re.compile(r"([a-z]{3,}|[0-9]{1,2}(?=/[0-9]{4}))[-/ ]([0-9]{2}|[0-9]{4})")


def read_age(heading: str) -> str | None:
    """The number of months, as text."""
    name = snake_case(heading)
    if quarters := QUARTERS.fullmatch(name):
        return str(3 * int(quarters[1] or quarters[2]))
    return months[1] if (months := MONTHS.fullmatch(name)) else None


def read_valuation(heading: str, epoch: date) -> date | int | None:
    """The last day of a month, or a year alone."""
    text = PREFIX.sub("", heading.strip().lower())
    if year := YEAR.fullmatch(text):
        return int(year[1])
    for pattern in QUARTER_END:
        if parts := pattern.fullmatch(text):
            return month_end(date(max(int(parts["year"]), 1), 3 * int(parts["quarter"]), 1))
    if parts := YEAR_AND_MONTH.fullmatch(text):
        text = f"{parts[1]}-{parts[2]}-01"
    elif parts := MONTH_AND_YEAR.fullmatch(text):
        text = f"{parts[1]}/1/{parts[2]}" if parts[1].isdigit() else f"1 {parts[1]} {parts[2]}"
    # Only one order puts a date at the end of a month. Excel saves Dec-24 as the first of it.
    for order in dates.Order:
        try:
            day = dates.read_date(text, order, epoch)
        except CellError:
            continue
        if day == month_end(day) or (day.day == 1 and (parts or day.month % 3 == 0)):
            return month_end(day)
    return None
