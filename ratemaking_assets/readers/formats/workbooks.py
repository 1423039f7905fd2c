"""Opens a sheet of an `.xlsx` or `.xlsm` workbook."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import date, datetime
from io import BytesIO
from pathlib import Path
from threading import Lock
from typing import Any

import openpyxl
from openpyxl.utils.cell import range_boundaries

from ratemaking_assets.folders.files import ARCHIVE_ERRORS
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.readers import limits
from ratemaking_assets.readers.formats.number_formats import number_text
from ratemaking_assets.readers.grid import UNSAVED, Grid

XML_START = re.compile(rb"(\xef\xbb\xbf)?\s*(<(\?|!--)[^>]*>\s*)*<[A-Za-z]")
# Strict Open XML differs from the usual kind in its namespaces, which openpyxl does not know.
STRICT = b"http://purl.oclc.org/ooxml/"
NAMESPACES = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
    b"drawingml/": b"drawingml/2006/",
}
FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
MERGED = re.compile(rb"<(?:\w+:)?mergeCell ref=\"([A-Z]+[0-9]+:[A-Z]+[0-9]+)\"")
# Programs that cannot calculate save a 0 for each formula, and ask Excel to do it on opening.
NOT_CALCULATED = re.compile(rb"fullCalcOnLoad=\"(?:1|true)\"")
ONE_AT_A_TIME = Lock()  # the filters of warnings belong to the whole process


def open_sheet(file: Path, sheet: str, *, as_shown: bool = False) -> Grid:
    """With `as_shown`, numbers have the decimals of their format rather than all that are saved."""
    try:
        # openpyxl warns of features that it would not save.
        with ONE_AT_A_TIME, warnings.catch_warnings(action="ignore"):
            cells, epoch = _sheet_cells(file, sheet, as_shown)
    except (*ARCHIVE_ERRORS, ArithmeticError, AttributeError, OSError, TypeError) as error:
        fix = "Open it in Excel and save it again as .xlsx."
        cause = f"the workbook is damaged ({error})"
        raise InputError(Problem(cause, fix, file=file, sheet=sheet)) from None
    return Grid(file, iter(sorted(cells.items())), sheet, epoch=epoch)


def _sheet_cells(file: Path, sheet: str, as_shown: bool) -> tuple[dict[int, list[str]], date]:
    limits.enforce(limits.UNPACKED_BYTES, file.stat().st_size, "bytes", file)
    content = file.read_bytes()  # once, so that both passes see the same version
    with zipfile.ZipFile(BytesIO(content)) as archive:
        _enforce_limits(archive, file)
        if STRICT in archive.read("xl/workbook.xml"):
            content = _transitional(archive)
        calculated = not NOT_CALCULATED.search(archive.read("xl/workbook.xml"))
        with closing(_load(content, saved_values=True)) as book:
            source = archive.read(book[sheet]._worksheet_path)
            limits.enforce(2 * limits.GRID_CELLS, source.count(b"<"), "XML tags", file, sheet)
            limits.enforce(limits.LINE_LENGTH, _longest_row(source), "bytes in a row", file, sheet)
            filled_rows = source.count(b"</v></c></row>") - limits.TITLE_ROWS
            limits.enforce(limits.TABLE_ROWS, filled_rows, "rows", file, sheet)
            formulas = _formulas(content, file, sheet) if FORMULA.search(source) else set()
            rows: dict[int, list[str]] = {}
            for number, cells in _rows(book, file, sheet):
                texts = [_text(cell, as_shown) for cell in cells]
                for position, cell in enumerate(cells if formulas else ()):
                    is_saved = calculated and (cell.value is not None or cell.data_type == "str")
                    if (number, position) in formulas and not is_saved:
                        texts[position] = UNSAVED
                while texts and not texts[-1]:
                    texts.pop()
                if texts:
                    rows[number] = texts
            _fill_merged(rows, source, file, sheet)
            # Many cells can share one long text, which the file holds only once.
            length = sum(len(text) for texts in rows.values() for text in texts)
            limits.enforce(limits.TABLE_BYTES, length, "characters", file, sheet)
            return rows, book.epoch.date()


def _enforce_limits(archive: zipfile.ZipFile, file: Path) -> None:
    """An archive never unpacks to more than it declares, so this stops a zip bomb unread."""
    parts = archive.infolist()
    unpacked = sum(part.file_size for part in parts)
    limits.enforce(limits.UNPACKED_BYTES, unpacked, "bytes when unpacked", file)
    for part in parts:
        if part.filename.startswith("customXml/"):
            continue  # never parsed; Power Query keeps its queries there, in UTF-16
        with archive.open(part) as stream:
            # Entities would let a part grow far beyond its declared size.
            if part.filename.endswith((".xml", ".rels")) and not XML_START.match(stream.read(1024)):
                raise ValueError(f"{part.filename} does not start as a workbook's XML does")
        is_data = re.search(r"worksheets/[^/]*$|sharedStrings|pivotCache|calcChain", part.filename)
        if part.filename.endswith((".xml", ".rels")) and not is_data:
            unit = f"bytes in {part.filename}"
            limits.enforce(limits.WORKBOOK_STYLE_BYTES, part.file_size, unit, file)
        elif "sharedStrings" in part.filename:
            tags = archive.read(part).count(b"<")
            limits.enforce(limits.GRID_CELLS // 2, tags, "XML tags in its texts", file)


def _transitional(archive: zipfile.ZipFile) -> bytes:
    with zipfile.ZipFile(content := BytesIO(), "w") as copy:
        for name in archive.namelist():
            part = archive.read(name)
            for strict, usual in NAMESPACES.items():
                part = part.replace(STRICT + strict, b"http://schemas.openxmlformats.org/" + usual)
            copy.writestr(name, part)
    return content.getvalue()


def _longest_row(source: bytes) -> int:
    """openpyxl holds a whole row in memory, at many times its size."""
    starts = [match.start() for match in re.finditer(rb"<(?:\w+:)?row[ >]", source)]
    return max(end - start for start, end in zip([0, *starts], [*starts, len(source)], strict=True))


def _load(content: bytes, *, saved_values: bool) -> Any:
    return openpyxl.load_workbook(
        BytesIO(content), read_only=True, data_only=saved_values, keep_links=False
    )


def _rows(book: Any, file: Path, sheet: str) -> Iterator[tuple[int, Any]]:
    book[sheet].reset_dimensions()  # some programs state them wrongly, which would drop rows
    count = 0
    for number, cells in enumerate(book[sheet].iter_rows(), 1):
        count += len(cells) or 1
        limits.enforce(limits.GRID_CELLS, count, "cells", file, sheet)
        if cells:
            yield number, cells


def _formulas(content: bytes, file: Path, sheet: str) -> set[tuple[int, int]]:
    with closing(_load(content, saved_values=False)) as book:
        return {
            (number, position)
            for number, cells in _rows(book, file, sheet)
            for position, cell in enumerate(cells)
            if cell.data_type == "f"
        }


def _fill_merged(rows: dict[int, list[str]], source: bytes, file: Path, sheet: str) -> None:
    """A cell that is merged down a column is the value of each of its rows."""
    count = 0
    for match in MERGED.finditer(source):
        left, top, _, bottom = (bound or 0 for bound in range_boundaries(match[1].decode()))
        count += bottom - top
        limits.enforce(limits.GRID_CELLS, count, "merged cells", file, sheet)
        if value := rows.get(top, [])[left - 1 : left]:
            for cells in filter(None, map(rows.get, range(top + 1, bottom + 1))):
                cells += [""] * (left - len(cells))
                cells[left - 1] = value[0]


def _text(cell: Any, as_shown: bool) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    return number_text(value, cell.number_format, as_shown=as_shown)
