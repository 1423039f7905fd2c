"""The filing as a workbook: linked contents, and a sheet of real numbers for each table."""

import io
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from textwrap import wrap
from typing import Any

import xlsxwriter  # type: ignore[import-untyped]

from ratemaking_assets.analysis.display import to_spreadsheet_digits
from ratemaking_assets.filing.charts.drawing import GREY, NAVY
from ratemaking_assets.filing.listings import Listing, as_triangle
from ratemaking_assets.filing.notes import formula_texts
from ratemaking_assets.filing.outline import Filing, Part
from ratemaking_assets.filing.wording import in_words, plain
from ratemaking_assets.schemas.fields import Column, Kind

CONTENTS = "Contents"
HEADER_ROW = 3  # counted from 0, under the title, the description and the link to the contents
SHEET_NAME_LENGTH, TALLEST = 31, 409  # Excel's limits
WIDEST, LINE_HEIGHT = 60, 15
STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 14, "font_color": NAVY},
    "part": {"bold": True, "font_color": NAVY, "bg_color": "#eaeff6"},
    "note": {"font_color": GREY},
    "link": {"font_color": "#1155cc", "underline": 1},
    "header": {"bold": True, "font_color": "#ffffff", "bg_color": NAVY, "text_wrap": True},
    "total": {"bold": True, "top": 1},
    "selected": {"bold": True, "bg_color": "#fdeec2"},
    "left": {"align": "left", "indent": 1},
    "right": {"align": "right"},
    "top": {"valign": "top"},
    "wrap": {"text_wrap": True},
}
Sheet = Any  # XlsxWriter has no types


def workbook_of(filing: Filing) -> bytes:
    written = io.BytesIO()
    book = xlsxwriter.Workbook(written, {"in_memory": True})
    book.set_properties({"title": filing.title, "subject": filing.subtitle})
    writer = _Writer(filing, book)
    writer.contents()
    for listing in _with_triangles(filing.listings.values()):
        writer.table(listing)
    book.close()
    return written.getvalue()


def sheet_name(listing: Listing) -> str:
    name = f"{listing.number} {in_words(listing.name)}"
    return name if len(name) <= SHEET_NAME_LENGTH else f"{name[: SHEET_NAME_LENGTH - 1]}…"


def number_format(column: Column) -> str:
    if column.kind is Kind.DATE:
        return "yyyy-mm-dd"
    if column.kind is Kind.YEAR:
        return "0"
    if column.kind is Kind.CHANGE:
        percent = f"{0:.{max(column.places - 2, 0)}%}"
        return f"+{percent};-{percent};{percent}"
    return f"#,##{0:.{column.places}f}" if column.is_number else "@"


def _with_triangles(listings: Iterable[Listing]) -> Iterator[Listing]:
    """A triangle has a sheet in its own shape, after the one with a row for each cell."""
    for listing in listings:
        yield listing
        if listing.is_triangle:
            yield as_triangle(listing)


class _Writer:
    def __init__(self, filing: Filing, book: Any) -> None:
        self.filing = filing
        self.book = book
        self.style = cache(self._style)

    def contents(self) -> None:
        sheet = self._sheet(CONTENTS, self.filing.title, self.filing.subtitle, [9, 62, 130])
        _text(sheet, 2, 0, "A bold and shaded figure is a selection.", self.style("note"))
        sheet.write_row(HEADER_ROW, 0, ["Exhibit", "Title", "What it shows"], self.style("header"))
        sheet.freeze_panes(HEADER_ROW + 1, 0)
        row = HEADER_ROW
        for part, listings in self.filing.parts.items():
            row += 1
            sheet.write_row(row, 0, [part.letter, part.value, ""], self.style("part"))
            for listing in _with_triangles(listings):
                row += 1
                _text(sheet, row, 0, listing.number, self.style("top"))
                self._link(sheet, row, 1, sheet_name(listing), listing.title)
                _text(sheet, row, 2, listing.description, self.style("top"))

    def table(self, listing: Listing) -> None:
        widths = [_width(column, listing.texts[column.name]) for column in listing.columns]
        title = f"Exhibit {listing.number}: {listing.title}"
        sheet = self._sheet(sheet_name(listing), title, listing.description, widths)
        if listing.number.startswith(Part.INPUTS.letter):
            sheet.set_tab_color(GREY)
        self._link(sheet, 2, 0, CONTENTS, CONTENTS)
        for at, column in enumerate(listing.columns):
            side = "right" if column.is_number and not column.key else "left"
            _text(sheet, HEADER_ROW, at, column.label, self.style("header", side))
            self._column(sheet, at, listing, column, side)
        labels = [column.label for column in listing.columns]
        sheet.set_row(HEADER_ROW, _height(labels, widths) + 3)
        if any(column.kind is Kind.TEXT for column in listing.columns):
            # Not every spreadsheet program makes a row tall enough for its wrapped text.
            for row, texts in enumerate(zip(*listing.texts.values(), strict=True), HEADER_ROW + 1):
                sheet.set_row(row, _height(texts, widths))
        last = HEADER_ROW + len(listing.frame)
        keys = len(listing.keys)
        sheet.freeze_panes(HEADER_ROW + 1, keys if sum(widths[:keys]) <= WIDEST else 0)
        sheet.repeat_rows(HEADER_ROW)
        # Codes such as territory 04 are text on purpose.
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        for row, formula in enumerate(notes := formula_texts(self.filing, listing), last + 2):
            _text(sheet, row, 0, formula, self.style())
        meanings = [f"{c.label}: {plain(c.description)}" for c in listing.values if c.description]
        for row, meaning in enumerate(meanings, last + 2 + len(notes)):
            _text(sheet, row, 0, meaning, self.style("note"))

    def _column(self, sheet: Sheet, at: int, listing: Listing, column: Column, side: str) -> None:
        values = to_spreadsheet_digits(listing.frame.select(column.name)).to_series()
        texts, selected = listing.texts[column.name], listing.selected.get(column.name, ())
        formats = listing.formats.get(column.name)
        usual, fit = number_format(column), "wrap" if column.is_text else "top"
        for row, (value, text) in enumerate(zip(values, texts, strict=True)):
            mark = "selected" if row in selected else "total" if row in listing.totals else "top"
            numbers = number_format(formats[row]) if formats else usual
            style, place = self.style("top", side, fit, mark, numbers=numbers), HEADER_ROW + 1 + row
            if value is not None and column.is_number:
                sheet.write_number(place, at, value, style)
            elif value is not None and column.kind is Kind.DATE:
                sheet.write_datetime(place, at, value, style)
            else:
                _text(sheet, place, at, text, style)

    def _sheet(self, name: str, title: str, description: str, widths: list[int]) -> Sheet:
        sheet = self.book.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        for at, width in enumerate(widths):
            sheet.set_column(at, at, width)
        _text(sheet, 0, 0, title, self.style("title"))
        _text(sheet, 1, 0, description, self.style("note"))
        return sheet

    def _link(self, sheet: Sheet, row: int, at: int, target: str, words: str) -> None:
        sheet.write_url(row, at, f"internal:'{target}'!A1", self.style("link", "top"), words)

    def _style(self, *names: str, numbers: str = "General") -> Any:
        properties = {key: value for name in names for key, value in STYLES[name].items()}
        return self.book.add_format({**properties, "num_format": numbers})


def _text(sheet: Sheet, row: int, at: int, text: str, style: Any) -> None:
    """Writes text as text, never as a formula, a link or a number."""
    if not text:
        sheet.write_blank(row, at, None, style)
    elif text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy this into the file as XML. In pieces, it is escaped.
        sheet.write_rich_string(row, at, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, at, text, style)


def _height(texts: Sequence[str], widths: list[int]) -> int:
    lines = max(
        sum(len(wrap(line, width - 3)) for line in text.split("\n")) if len(text) > 7 else 1
        for text, width in zip(texts, widths, strict=True)
    )
    return min(LINE_HEIGHT * lines, TALLEST)


def _width(column: Column, texts: list[str]) -> int:
    longest = max(len(line) for text in set(texts) for line in text.split("\n"))
    label = max(len(column.label) // 2, *map(len, column.label.split()))
    return max(longest if longest <= 70 else WIDEST, label, 7) + 3
