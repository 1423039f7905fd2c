"""A sheet as plain data, and a listing laid out on one."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from textwrap import wrap
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell  # type: ignore[import-untyped]

from ratemaking_assets.analysis.display import to_spreadsheet_digits
from ratemaking_assets.filing.listings import Listing
from ratemaking_assets.filing.wording import in_words
from ratemaking_assets.schemas.fields import Column, Kind

CONTENTS = "Contents"
STATUS_ROW, HEADER_ROW, FIRST_ROW = 2, 3, 4  # counted from 0, below the title and description
# Excel's limits
NAME_LENGTH, TALLEST, LONGEST_FORMULA, MOST_ARGUMENTS, DEEPEST = 31, 409, 8192, 255, 64
WIDEST, LINE_HEIGHT = 60, 15
BY_AGE = "_by_age"


class Entry(NamedTuple):
    """A cell. With a formula, `value` is the product's own result."""

    value: object
    styles: tuple[str, ...] = ()
    numbers: str = "General"
    formula: str = ""
    link: str = ""  # the sheet that it leads to


@dataclass
class Sheet:
    name: str
    widths: list[int]
    cells: dict[tuple[int, int], Entry] = field(default_factory=dict)
    heights: dict[int, int] = field(default_factory=dict)
    frozen_columns: int = 0
    ranges: dict[int, tuple[int, float, float]] = field(default_factory=dict)  # last row, low, high
    is_input: bool = False

    @classmethod
    def titled(
        cls, name: str, title: str, description: str, labels: Sequence[str], widths: list[int]
    ) -> "Sheet":
        sheet = cls(name, widths)
        sheet.cells[0, 0] = Entry(title, ("title",))
        sheet.cells[1, 0] = Entry(description, ("note",))
        if name != CONTENTS:
            sheet.cells[STATUS_ROW, 0] = Entry(CONTENTS, ("link",), link=CONTENTS)
        for at, label in enumerate(labels):
            sheet.cells[HEADER_ROW, at] = Entry(label, ("header", "left"))
        sheet.heights[HEADER_ROW] = height(labels, widths) + 3
        return sheet

    def mark(self, row: int, column: int, style: str) -> None:
        entry = self.cells[row, column]
        self.cells[row, column] = entry._replace(styles=(*entry.styles, style))

    def calculate(self, row: int, column: int, formula: str) -> None:
        value, styles, numbers, *_ = self.cells[row, column]
        self.cells[row, column] = Entry(value, styles, numbers, formula)

    def reference(self, row: int, column: int, last: tuple[int, int] | None = None) -> str:
        """A cell or a range, as another sheet refers to it."""
        ends = [xl_rowcol_to_cell(*end, True, True) for end in ((row, column), last) if end]
        return f"'{self.name}'!{':'.join(ends)}"


def sheet_of(listing: Listing, rows: Sequence[int]) -> Sheet:
    """Its values. `rows` has the sheet's row for each of the listing's."""
    widths = [_width(column, listing.texts[column.name]) for column in listing.columns]
    title = f"Exhibit {listing.number}: {listing.title}"
    labels = [column.label for column in listing.columns]
    sheet = Sheet.titled(sheet_name(listing), title, listing.description, labels, widths)
    frame = to_spreadsheet_digits(listing.frame)
    for at, column in enumerate(listing.columns):
        side = "right" if column.is_number and not column.key else "left"
        sheet.cells[HEADER_ROW, at] = Entry(column.label, ("header", side))
        texts, selected = listing.texts[column.name], listing.selected.get(column.name, ())
        formats, usual = listing.formats.get(column.name), number_format(column)
        plain = (side, "wrap") if column.is_text else (side,)
        is_value = column.is_number or column.kind is Kind.DATE
        for row, value in enumerate(frame[column.name].to_list()):
            styles: tuple[str, ...] = plain
            if row in selected or row in listing.totals:
                styles = (*plain, "selected" if row in selected else "total")
            sheet.cells[rows[row], at] = Entry(
                value if is_value and value is not None else texts[row],
                styles,
                number_format(formats[row]) if formats else usual,
            )
    if any(column.kind is Kind.TEXT for column in listing.columns):
        # Not every spreadsheet program makes a row tall enough for its wrapped text.
        for row, cells in zip(rows, zip(*listing.texts.values(), strict=True), strict=True):
            if (tall := height(cells, widths)) > LINE_HEIGHT:
                sheet.heights[row] = tall
    keys = len(listing.keys)
    sheet.frozen_columns = keys if sum(widths[:keys]) <= WIDEST else 0
    return sheet


def sheet_name(listing: Listing) -> str:
    ending = " by age" if listing.name.endswith(BY_AGE) else ""
    name = f"{listing.number} {in_words(listing.name.removesuffix(BY_AGE))}"
    room = NAME_LENGTH - len(ending)
    return (name if len(name) <= room else f"{name[: room - 1]}…") + ending


def fits_excel(formula: str) -> bool:
    """Excel calls a workbook damaged if one formula is too long, too deep or has too many parts."""
    if formula.count("(") <= DEEPEST and formula.count(",") < MOST_ARGUMENTS:
        return len(formula) <= LONGEST_FORMULA
    arguments = [0]
    for sign in re.findall(r"[(),]", re.sub(r"\{.*?}", "", formula)):
        if sign == "(":
            arguments.append(1)
        elif sign == ",":
            arguments[-1] += 1
        elif len(arguments) > DEEPEST or arguments.pop() > MOST_ARGUMENTS:
            return False
    return len(formula) <= LONGEST_FORMULA


def number_format(column: Column) -> str:
    if column.kind is Kind.DATE:
        return "yyyy-mm-dd"
    if column.kind is Kind.YEAR:
        return "0"
    if column.kind is Kind.CHANGE:
        percent = f"{0:.{max(column.places - 2, 0)}%}"
        return f"+{percent};-{percent};{percent}"
    return f"#,##{0:.{column.places}f}" if column.is_number else "@"


def height(texts: Sequence[str], widths: list[int]) -> int:
    lines = max(
        sum(len(wrap(line, width - 3)) for line in text.split("\n"))
        if len(text) > width - 3 or "\n" in text
        else 1
        for text, width in zip(texts, widths, strict=True)
    )
    return min(LINE_HEIGHT * lines, TALLEST)


def _width(column: Column, texts: list[str]) -> int:
    longest = max(len(line) for text in set(texts) for line in text.split("\n"))
    label = max(len(column.label) // 2, *map(len, column.label.split()))
    return max(longest if longest <= 70 else WIDEST, label, 7) + 3
