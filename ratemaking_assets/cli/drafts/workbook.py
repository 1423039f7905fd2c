"""Writes a review's tables as one workbook to fill in."""

from collections.abc import Mapping
from io import BytesIO

import polars as pl
import xlsxwriter  # type: ignore[import-untyped]

from ratemaking_assets.folders.files import SHEET_NAME_LENGTH
from ratemaking_assets.schemas.fields import Column, Kind
from ratemaking_assets.schemas.table import Table

CHECKED_ROWS = 5_000  # rows that get a drop-down list
HINTS = {
    Kind.CODE: "A code: keep its leading zeros.",
    Kind.DATE: "A date.",
    Kind.DOLLARS: "In dollars, not thousands.",
    Kind.FACTOR: "A factor: 1 is no change.",
    Kind.SHARE: "A fraction or a percentage: 0.25 or 25%.",
    Kind.CHANGE: "A fraction or a percentage: 0.071 or 7.1%.",
}


def column_note(column: Column) -> str:
    choices = f"One of: {', '.join(column.choices)}." if column.choices else ""
    blank = "May be blank." if column.optional else ""
    parts = column.description, choices or HINTS.get(column.kind), blank
    return " ".join(filter(None, parts))


def workbook_bytes(tables: Mapping[str, tuple[type[Table], pl.DataFrame]]) -> bytes:
    """A sheet for each table, with a note on each column."""
    content = BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(content, options) as book:
        heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF3"})
        for name, (schema, rows) in tables.items():
            sheet = book.add_worksheet(name[:SHEET_NAME_LENGTH])
            sheet.freeze_panes(1, 0)
            for at, column in enumerate(schema.columns()):
                values = rows[column.name].to_list()
                style = book.add_format({"num_format": _number_format(column)})
                longest = max(len(str(cell)) for cell in [column.name, "x" * 12, *values])
                sheet.set_column(at, at, min(longest + 3, 60), style)
                sheet.write_string(0, at, column.name, heading)
                sheet.write_comment(0, at, column_note(column), {"x_scale": 2.2, "y_scale": 1.3})
                sheet.write_column(1, at, values, style)
                if column.choices and len(",".join(column.choices)) < 256:  # Excel's limit
                    rule = {"validate": "list", "source": list(column.choices)}
                    sheet.data_validation(1, at, CHECKED_ROWS, at, rule)
    return content.getvalue()


def _number_format(column: Column) -> str:
    """Codes are text, or Excel would drop the zero of 04 and make a date of 10/20."""
    if column.is_text:
        return "@"
    if column.kind is Kind.DATE:
        return "yyyy-mm-dd"
    if column.kind is Kind.DOLLARS:
        return "#,##0" + ("." + "0" * column.places if column.places else "")
    return "General"
