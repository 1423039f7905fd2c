"""Dates as people write them: `2014-09-30`, `9/30/2014`, `30-Sep-14`, and Excel's 41912."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from enum import Enum

from ratemaking_assets.readers.grid import EPOCH, CellError

# Not the calendar module's, which follow the locale.
MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
TIME = re.compile(r"[ t:][0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)? ?([ap]m|z|[-+][0-9:]{2,5})?$")
YEAR_FIRST = re.compile(r"([0-9]{4})([-/.])([0-9]{1,2})\2([0-9]{1,2})")
YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})")
DAY_AND_NAME = re.compile(r"(?P<day>[0-9]{1,2})[-. ]*(?P<month>[a-z]{3,})[-., ]*(?P<year>[0-9]+)")
NAME_AND_DAY = re.compile(r"(?P<month>[a-z]{3,})[-. ]+(?P<day>[0-9]{1,2})[-, ]+(?P<year>[0-9]+)")
SERIAL = re.compile(r"([0-9]{5})(\.[0-9]*)?")
FIRST_YEAR, LAST_YEAR = 1900, 2200
AS_ISO = "Write it as year-month-day, such as 2014-09-30."


class Order(Enum):
    MONTH_FIRST = "month first"
    DAY_FIRST = "day first"


def read_date(text: str, order: Order | None, epoch: date = EPOCH) -> date:
    """`order` is that of the file's other dates, if they show it."""
    text = TIME.sub("", text.lower())
    found: date | None = None
    if parts := YEAR_FIRST.fullmatch(text):
        found = _date(parts[1], parts[3], parts[4])
    elif re.fullmatch("[0-9]{8}", text):
        found = _date(text[:4], text[4:6], text[6:])
    elif parts := SERIAL.fullmatch(text):
        found = epoch + timedelta(days=int(parts[1]))
    elif parts := DAY_AND_NAME.fullmatch(text) or NAME_AND_DAY.fullmatch(text):
        months = [n for n, name in enumerate(MONTHS, 1) if name.startswith(parts["month"])]
        found = _date(parts["year"], months[0], parts["day"]) if months else None
    elif readings := _readings(text):
        if order and order not in readings:
            raise CellError(f"does not have the {order.value}, as other dates here do", AS_ISO)
        if not order and len(set(readings.values())) > 1:
            either = " or ".join(map(str, readings.values()))
            raise CellError(f"is ambiguous: it may be {either}", AS_ISO)
        found = readings[order] if order else next(iter(readings.values()))
    if not found or not FIRST_YEAR <= found.year <= LAST_YEAR:
        raise CellError("is not a date", AS_ISO)
    return found


def date_order(texts: Iterable[str]) -> Order | None:
    """The order that a file's dates show, or None where they leave it open."""
    shown = dict.fromkeys(Order, 0)
    firsts = dict.fromkeys(Order, 0)
    for text in texts:
        readings = _readings(TIME.sub("", text.lower()))
        for order, day in readings.items():
            shown[order] += len(readings) == 1
            firsts[order] += day.day == 1
    # One odd cell may be a typo, and must not change how all the others are read.
    if shown[Order.DAY_FIRST] > max(shown[Order.MONTH_FIRST], 1):
        return Order.DAY_FIRST
    # Rates change on the first of a month: 7/1/2015 is the first of July.
    if shown[Order.MONTH_FIRST] or firsts[Order.MONTH_FIRST] > firsts[Order.DAY_FIRST]:
        return Order.MONTH_FIRST
    return None


def looks_like_date(text: str) -> bool:
    """What Excel makes of a code such as 10/20 or 3-4."""
    month = f"({'|'.join(name[:3] for name in MONTHS)})"
    return bool(
        re.fullmatch(
            rf"[0-9]{{1,2}}[-. ]+{month}(-[0-9]+)?|{month}[-. ]+[0-9]{{2,4}}", text.lower()
        )
        or re.fullmatch(r"(19|20)[0-9]{2}-[01][0-9]-[0-3][0-9]", text)
        or re.fullmatch(r"[0-9]{1,2}/[0-9]{1,2}/(19|20)[0-9]{2}", text)
    )


def _readings(text: str) -> dict[Order, date]:
    if not (parts := YEAR_LAST.fullmatch(text)):
        return {}
    first, _, second, year = parts.groups()
    readings = {Order.MONTH_FIRST: _date(year, first, second)}
    if len(year) == 4 or "." in text:  # else 14/09/30 could have its year at either end
        readings[Order.DAY_FIRST] = _date(year, second, first)
    return {order: day for order, day in readings.items() if day}


def _date(year: str, month: str | int, day: str) -> date | None:
    century = 0 if len(year) != 2 else 2000 if int(year) < 50 else 1900
    try:
        return date(century + int(year), int(month), int(day))
    except (ValueError, OverflowError):
        return None
