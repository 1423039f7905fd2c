"""Edits workbooks as a user would, and has LibreOffice recalculate them."""

import shutil
import subprocess

import openpyxl
import pytest

HEADER_ROW = 4
LIBREOFFICE = shutil.which("soffice") or shutil.which("libreoffice")
needs_libreoffice = pytest.mark.skipif(LIBREOFFICE is None, reason="LibreOffice is not installed")


def sheet_titled(book, title):
    """The sheet that the contents link to under that title."""
    [link] = [cell for cell in book["Contents"]["B"] if cell.value == title and cell.hyperlink]
    return book[link.hyperlink.location.removesuffix("!A1").strip("'")]


def table_cells(sheet):
    """A sheet's rows of cells, by the labels of their columns."""
    header, *rows = sheet.iter_rows(min_row=HEADER_ROW)
    filled = []
    for row in rows:
        if all(cell.value is None for cell in row):
            break
        filled.append({label.value: cell for label, cell in zip(header, row, strict=True)})
    return filled


def sheet_values(file):
    """Each sheet's rows of saved values."""
    book = openpyxl.load_workbook(file, data_only=True, read_only=True)
    try:
        return {sheet.title: list(sheet.values) for sheet in book}
    finally:
        book.close()


def recalculated(files, folder):
    """The values of each workbook. One that openpyxl saved has no results of ours left in it."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    out = folder / "recalculated"
    command = [LIBREOFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", out, *files]
    subprocess.run(command, check=True, capture_output=True, timeout=900)
    return {file.stem: sheet_values(out / file.name) for file in files}
