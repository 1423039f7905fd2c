"""The filing as a workbook: linked contents, and a sheet for each table."""

import io
from collections.abc import Callable
from datetime import date
from functools import cache
from typing import Any

import xlsxwriter  # type: ignore[import-untyped]

from ratemaking_assets.filing.charts.drawing import GREY, NAVY
from ratemaking_assets.filing.notes import as_text, column_notes, remarks
from ratemaking_assets.filing.outline import Filing
from ratemaking_assets.filing.xlsx.contents import contents
from ratemaking_assets.filing.xlsx.layout import Layout, Tab
from ratemaking_assets.filing.xlsx.live import LiveCells
from ratemaking_assets.filing.xlsx.sheets import FIRST_ROW, HEADER_ROW, Entry, Sheet
from ratemaking_assets.filing.xlsx.status import Status

INPUT_BLUE = "#0000e0"
STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 14, "font_color": NAVY},
    "part": {"bold": True, "font_color": NAVY, "bg_color": "#eaeff6"},
    "note": {"font_color": GREY},
    "alert": {"bold": True, "font_color": "#c00000"},
    "link": {"font_color": "#1155cc", "underline": 1},
    "header": {"bold": True, "font_color": "#ffffff", "bg_color": NAVY, "text_wrap": True},
    "total": {"bold": True, "top": 1},
    "selected": {"bold": True, "bg_color": "#fdeec2"},
    "input": {"font_color": INPUT_BLUE},
    "boxed": {"border": 1, "border_color": "#9db7e0"},
    "fixed": {"italic": True, "bg_color": "#e7e7e7"},
    "left": {"align": "left", "indent": 1},
    "right": {"align": "right"},
    "wrap": {"text_wrap": True},
}
VISIBLE = {"part", "header", "total", "selected", "boxed"}  # on an empty cell
Style = Callable[[tuple[str, ...], str], Any]  # XlsxWriter has no types


class Workbook:
    """The sheets of a filing, worked out once for its editions."""

    def __init__(self, filing: Filing, *, is_live: bool = True) -> None:
        self.layout = Layout(filing, is_live=is_live)
        self.status = Status(LiveCells(self.layout)) if is_live else None
        for tab in self.layout.tabs.values():
            _add_notes(filing, tab)

    def sheets(self, edition: Filing | None = None) -> list[Sheet]:
        edition = edition or self.layout.filing
        return [
            contents(edition, self.layout, self.status),
            *(tab.sheet for tab in self.layout.tabs.values() if tab.part in edition.parts),
            *([self.status.live.fixed_values, self.status.sheet] if self.status else []),
        ]

    def written(self, edition: Filing) -> bytes:
        file = io.BytesIO()
        book = xlsxwriter.Workbook(file, {"in_memory": True})
        company = edition.review.settings.filing.company or ""
        book.set_properties(
            {"title": edition.title, "subject": edition.subtitle, "company": company}
        )

        @cache
        def style(names: tuple[str, ...], numbers: str) -> Any:
            properties = {key: value for name in names for key, value in STYLES[name].items()}
            if "selected" in names:
                properties |= STYLES["selected"]
            return book.add_format({"valign": "top", **properties, "num_format": numbers})

        for sheet in self.sheets(edition):
            _write(book.add_worksheet(sheet.name), sheet, style)
        book.close()
        return file.getvalue()


def _add_notes(filing: Filing, tab: Tab) -> None:
    listing = tab.listing
    lines = [
        *(f"{label}: {value}" for label, value in listing.terms),
        *(as_text(note.runs) for note in column_notes(filing, listing, on_page=False)),
        *remarks(filing, listing),
    ]
    for row, line in enumerate(lines, FIRST_ROW + len(listing.frame) + 1):
        tab.sheet.cells[row, 0] = Entry(line)


def _write(target: Any, sheet: Sheet, style: Style) -> None:
    target.hide_gridlines(2)
    target.set_landscape()
    target.fit_to_pages(1, 0)
    target.set_footer("&L&A&RPage &P of &N")
    target.freeze_panes(FIRST_ROW, sheet.frozen_columns)
    target.repeat_rows(HEADER_ROW)
    # Codes such as territory 04 are text on purpose.
    target.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    if sheet.is_input:
        target.set_tab_color(INPUT_BLUE)
    for at, width in enumerate(sheet.widths):
        target.set_column(at, at, width)
    for row, height in sheet.heights.items():
        target.set_row(row, height)
    for at, (last, low, high) in sheet.ranges.items():
        rule = {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high}
        message = f"Type a number from {low:g} to {high:g}, or clear the cell."
        target.data_validation(FIRST_ROW, at, last, at, {**rule, "error_message": message})
    for (row, at), (value, names, numbers, formula, link) in sheet.cells.items():
        if value == "" and not formula and VISIBLE.isdisjoint(names):
            continue
        look = style(names, numbers)
        if formula:
            target.write_formula(row, at, formula, look, _saved(value))
        elif link:
            target.write_url(row, at, f"internal:'{link}'!A1", look, value)
        elif isinstance(value, str):
            _write_text(target, row, at, value, look)
        elif isinstance(value, date):
            target.write_datetime(row, at, value, look)
        else:
            target.write_number(row, at, value, look)


def _saved(value: object) -> object:
    return (value - date(1899, 12, 30)).days if isinstance(value, date) else value


def _write_text(target: Any, row: int, at: int, text: str, look: Any) -> None:
    """Writes text as text, never as a formula, a link or a number."""
    if not text:
        target.write_blank(row, at, None, look)
    elif text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy this into the file as XML. In pieces, it is escaped.
        target.write_rich_string(row, at, text[0], text[1], text[2:], look)
    else:
        target.write_string(row, at, text, look)
