"""Numbers as people write them: `$1,234.50`, `(1,234)`, `7.1%`, `1.234,5`."""

import re
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal

from ratemaking_assets.readers.grid import CellError
from ratemaking_assets.schemas.fields import LARGEST, Column, Kind

POINT, COMMA = ".", ","
FRACTIONS = (Kind.FACTOR, Kind.RATIO, Kind.SHARE, Kind.CHANGE)
AMOUNTS = (Kind.DOLLARS, Kind.WHOLE, Kind.NUMBER)
SIGNS = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'"})
WRITTEN = re.compile(
    r"(?P<before>[-+($ ]*)(?P<digits>[0-9.,][0-9.,' ]*?)(?P<exponent>[eE][-+]?[0-9]{1,3})?"
    r"(?P<after>[-%)$ ]*)"
)
# What may come around the digits, without `$` and `%`, and the sign that it gives.
SIGNED = {("", ""): "", ("+", ""): "", ("-", ""): "-", ("", "-"): "-", ("(", ")"): "-"}
DIGITS = {
    mark: re.compile(
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other}' ])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*)"
        rf"(?:[{mark}](?P<decimals>[0-9]*))?"
    )
    for mark, other in ((POINT, COMMA), (COMMA, POINT))
}


def read_number(text: str, column: Column, mark: str | None) -> Decimal:
    """With the decimals that were written. `mark` is the decimal mark, if the file shows it."""
    text = text.translate(SIGNS)
    if re.fullmatch(r"\$ ?-", text):  # zero, in Excel's accounting format
        text = "$0"
    written = WRITTEN.fullmatch(text)
    if not written:
        raise CellError("is not a number", _fix(text, column))
    signs = written["before"] + written["after"]
    before, after = (re.sub("[$% ]", "", written[side]) for side in ("before", "after"))
    if (sign := SIGNED.get((before, after))) is None or len(re.findall("[$%]", signs)) > 1:
        raise CellError("is not a number")
    if "$" in signs and column.kind not in AMOUNTS:
        raise CellError(f"is in dollars, and the column holds a {column.kind}")
    if "%" in signs and not _takes_percentage(column):
        fix = "Give the amount in dollars." if column.kind is Kind.DOLLARS else "Correct it."
        raise CellError("is a percentage, but an amount is needed", fix)
    digits = _plain_digits(written["digits"], column, mark)
    number = Decimal(sign + digits + (written["exponent"] or ""))
    if abs(number) > LARGEST:
        raise CellError("is not a number of a likely size")
    return number.scaleb(-2) if "%" in signs else number


def _takes_percentage(column: Column) -> bool:
    """A plain number that is shown without decimals is an exposure or a count."""
    return column.kind in FRACTIONS or (column.kind is Kind.NUMBER and not _is_count(column))


def _is_count(column: Column) -> bool:
    return column.low == 0 and column.high == LARGEST and column.places <= 1


def decimal_mark(cells: Iterable[tuple[str, Column]], delimiter: str | None) -> str | None:
    """The mark that a file's numbers show, or None where they leave it open."""
    shown: Counter[str] = Counter()
    likely: set[str | None] = set()
    for text, column in cells:
        if not (written := WRITTEN.fullmatch(text.translate(SIGNS))):
            continue
        readings = _readings(written["digits"], column)
        if len(readings) == 1:
            shown.update(readings.keys())
        elif len(set(readings.values())) == 2:
            likely.add(_likely_mark(text, column, delimiter))
    if shown.total() > 1:
        return COMMA if shown[COMMA] > shown[POINT] else POINT
    if shown[POINT] and delimiter != ";":
        return POINT
    # One odd cell may be a typo, and must not alone decide how others are read.
    votes = {*shown, *likely}
    return votes.pop() if len(votes) == 1 else None


def _likely_mark(text: str, column: Column, delimiter: str | None) -> str | None:
    """For `1,234` or `1.234`: three decimals are likely only in a column that has as many."""
    has_decimals = column.places >= 3
    if POINT in text:
        return POINT if has_decimals else None
    if delimiter == ";":
        return COMMA if has_decimals else None
    return None if has_decimals else POINT


def _readings(digits: str, column: Column) -> dict[str, str]:
    """The digits in plain form, under each decimal mark that they fit."""
    return {
        mark: re.sub("[^0-9]", "", parts["whole"]) + "." + (parts["decimals"] or "")
        for mark, pattern in DIGITS.items()
        if (parts := pattern.fullmatch(digits))
        and (parts["whole"] or parts["decimals"])
        and not (parts["gap"] and column.kind in FRACTIONS)
    }


def _plain_digits(digits: str, column: Column, mark: str | None) -> str:
    readings = _readings(digits, column)
    if mark in readings:
        return readings[mark]
    if not readings:
        raise CellError("is not a number")
    if mark == POINT:
        fix = "Write decimals after a point: a decimal comma needs semicolons between cells."
        raise CellError("has a comma that is not a thousands separator", fix)
    if mark == COMMA:
        fix = "Use one decimal mark throughout."
        raise CellError("has a decimal point, and other numbers here have a decimal comma", fix)
    if len(set(readings.values())) > 1:
        low, high = sorted(map(Decimal, readings.values()))
        fix = f"Write {high}, or {low}0 for the decimal, or store it as a number in a workbook."
        raise CellError("is ambiguous: its mark may separate thousands or decimals", fix)
    return next(iter(readings.values()))


def _fix(text: str, column: Column) -> str:
    if text.lower() in ("-", "--", "\u2014", "n/a", "na", "nan", "null", "none"):
        blank = ", or leave the cell blank for no value" if column.optional else ""
        return f"Write the number, 0 for zero{blank}."
    return "Write the number alone, without words or a scale such as K."
