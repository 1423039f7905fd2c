"""Opens a sheet of an `.xls` or `.xlsb` workbook.

fastexcel gives saved values and errors, but no number formats or merged ranges. That is why it
does not read `.xlsx` too.
"""

import re
import struct
import zipfile
from pathlib import Path

import fastexcel

from ratemaking_assets.folders.files import ARCHIVE_ERRORS
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.readers import limits
from ratemaking_assets.readers.formats.number_formats import number_text
from ratemaking_assets.readers.grid import Grid

ERRORS = {"Div0": "#DIV/0!", "NA": "#N/A", "Name": "#NAME?", "Null": "#NULL!", "Num": "#NUM!"}
ERRORS |= {"Ref": "#REF!"}
# The record near the start of an .xlsb sheet that gives its first and last row and column.
DIMENSIONS = re.compile(rb"\x94\x01\x10(.{16})", re.DOTALL)
DAY_AND_TIME = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2}) [0-9:.]+")


def open_binary_sheet(file: Path, sheet: str) -> Grid:
    limits.enforce(limits.UNPACKED_BYTES, file.stat().st_size, "bytes", file)
    try:
        if zipfile.is_zipfile(file):
            _enforce_limits(file)
        rows = _cells(file, sheet)
    except (*ARCHIVE_ERRORS, fastexcel.FastExcelError) as error:
        cause = f"the workbook is damaged ({str(error).splitlines()[0]})"
        fix = "Open it in Excel and save it as .xlsx."
        raise InputError(Problem(cause, fix, file=file, sheet=sheet)) from None
    for cells in rows:
        while cells and not cells[-1]:
            cells.pop()
    return Grid(file, (row for row in enumerate(rows, 1) if row[1]), sheet)


def _enforce_limits(file: Path) -> None:
    """Before reading, since a whole rectangle is allocated however few of its cells are used."""
    with zipfile.ZipFile(file) as archive:
        unpacked = sum(part.file_size for part in archive.infolist())
        limits.enforce(limits.UNPACKED_BYTES, unpacked, "bytes when unpacked", file)
        for part in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]*\.bin", part):
                with archive.open(part) as stream:
                    found = DIMENSIONS.search(stream.read(1024))
                _, bottom, _, right = struct.unpack("<4I", found[1] if found else bytes(16))
                limits.enforce(limits.GRID_CELLS, (bottom + 1) * (right + 1), "cells", file)


def _cells(file: Path, sheet: str) -> list[list[str]]:
    book = fastexcel.read_excel(file)
    as_text = book.load_sheet(sheet, header_row=None, skip_rows=0, dtypes="string")
    limits.enforce(limits.GRID_CELLS, as_text.height * as_text.width, "cells", file, sheet)
    if not as_text.width:
        return []
    texts, errors = as_text.to_arrow_with_errors()
    # As text, a number keeps only nine decimals.
    numbers = book.load_sheet(sheet, header_row=None, skip_rows=0, dtypes="float").to_arrow()
    columns = [
        map(_text, text.to_pylist(), number.to_pylist())
        for text, number in zip(texts.columns, numbers.columns, strict=True)
    ]
    rows = [list(cells) for cells in zip(*columns, strict=True)]
    for error in errors.errors if errors else ():
        row, column = error.position
        kind = re.search(r"Error\((\w+)\)", error.detail)
        rows[row][column] = ERRORS.get(kind[1] if kind else "", "#VALUE!")
    return rows


def _text(text: str | None, number: float | None) -> str:
    if not text:
        return ""
    if day := DAY_AND_TIME.fullmatch(text):
        return day[1]
    # Text that is typed as a number, such as 04, differs from how a saved number is written.
    if number is not None and text == f"{number:.9f}".rstrip("0").rstrip("."):
        return number_text(number)
    return text
