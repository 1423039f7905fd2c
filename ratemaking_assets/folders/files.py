"""Which files in a folder hold which tables. Folders are listed afresh on every call."""

import os
import zipfile
import zlib
from collections.abc import Collection, Iterator
from functools import lru_cache
from pathlib import Path
from xml.etree import ElementTree

from ratemaking_assets.folders.names import letters

TEXT, PARQUET = (".csv", ".tsv", ".txt"), (".parquet",)
XML_WORKBOOK, BINARY_WORKBOOK = (".xlsx", ".xlsm"), (".xls", ".xlsb")
WORKBOOK = (*XML_WORKBOOK, *BINARY_WORKBOOK)
# Found so that they can be refused: skipping `selections.ods` would drop the selections.
UNREAD = (".ods", ".numbers", ".gz", ".zip", ".zst")
SUFFIXES = (*TEXT, *WORKBOOK, *PARQUET, *UNREAD)
DELTA_LOG = "_delta_log"
BOOKKEEPING = ("__MACOSX", "_SUCCESS", "_temporary", DELTA_LOG, "_change_data")
SHEET_NAME_LENGTH = 31
LARGEST_INDEX = 10_000_000  # bytes of a workbook's list of sheets
# What the standard library raises on a damaged, encrypted or foreign archive.
ARCHIVE_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    LookupError,
    RuntimeError,
    SyntaxError,
    ValueError,
)


def is_hidden(name: str) -> bool:
    """Dot files, Office's lock files, and what macOS, Spark and Delta leave beside data."""
    return name.startswith((".", "~$", *BOOKKEEPING))


def entries(folder: Path) -> list[str]:
    try:
        return sorted(name for name in os.listdir(folder) if not is_hidden(name))  # noqa: PTH208
    except (FileNotFoundError, NotADirectoryError):
        return []


def all_files(path: Path) -> Iterator[Path]:
    """The file itself, or those at any depth of the folder."""
    if path.is_dir():
        for name in entries(path):
            yield from all_files(path / name)
    else:
        yield path


@lru_cache(maxsize=4096)
def stem(name: str) -> str:
    """Without its suffixes: Windows hides them, and so makes `selections.csv.txt`."""
    while name.lower().endswith(SUFFIXES):
        name = name.rpartition(".")[0]
    return name


def is_workbook(name: str) -> bool:
    return name.lower().endswith(WORKBOOK)


def is_sheet_of(sheet: str, table: str) -> bool:
    return letters(sheet) in (letters(table), letters(table[:SHEET_NAME_LENGTH]))


def names_a_table(name: str, tables: Collection[str]) -> bool:
    return any(is_sheet_of(name, table) for table in tables)


def table_files(folder: Path, table: str) -> list[Path]:
    """Files named after the table, those in a folder so named, and workbooks with such a sheet."""
    found: list[Path] = []
    binary: list[Path] = []
    for name in entries(folder):
        if letters(stem(name)) == letters(table):
            found += _data_files(folder / name)
        elif is_workbook(name) and has_sheet_of(folder / name, table):
            (binary if name.lower().endswith(BINARY_WORKBOOK) else found).append(folder / name)
    return found or binary  # an .xls original is often kept beside the files saved from it


def stray_tables(folder: Path, tables: Collection[str]) -> Iterator[tuple[str, Path, str | None]]:
    """The name, file and sheet of whatever could be a table and is none of these."""
    for name in entries(folder):
        file = folder / name
        if names_a_table(stem(name), tables) or not name.lower().endswith(SUFFIXES):
            continue
        if not any(names_a_table(sheet, tables) for sheet in sheets_of(file)):
            yield stem(name), file, None
        yield from ((sheet, file, sheet) for sheet in stray_sheets(file, tables))


def has_sheet_of(file: Path, table: str) -> bool:
    return any(is_sheet_of(sheet, table) for sheet in sheets_of(file))


def stray_sheets(file: Path, tables: Collection[str]) -> list[str]:
    """Those that are none of these tables, if the file is a workbook."""
    return [sheet for sheet in sheets_of(file) if not names_a_table(sheet, tables)]


def sheets_of(file: Path) -> tuple[str, ...]:
    """There are none in a file that is no workbook, or cannot be opened as one."""
    return (sheet_names(file) if is_workbook(file.name) else None) or ()


def sheet_names(workbook: Path) -> tuple[str, ...] | None:
    """None where the file cannot be opened as a workbook."""
    try:
        status = workbook.stat()
        return _sheet_names(workbook, (status.st_mtime_ns, status.st_ctime_ns, status.st_size))
    except (OSError, *ARCHIVE_ERRORS):
        return None


@lru_cache(maxsize=1024)
def _sheet_names(workbook: Path, version: tuple[int, ...]) -> tuple[str, ...]:
    if workbook.suffix.lower() in BINARY_WORKBOOK:
        import fastexcel

        try:
            return tuple(fastexcel.read_excel(workbook).sheet_names)
        except fastexcel.FastExcelError as error:
            raise ValueError(error) from None
    # Not through openpyxl, which would load every string of the workbook to list its sheets.
    with zipfile.ZipFile(workbook) as archive, archive.open("xl/workbook.xml") as part:
        index = ElementTree.fromstring(part.read(LARGEST_INDEX))
    return tuple(sheet.attrib["name"] for sheet in index.iterfind("{*}sheets/{*}sheet"))


def _data_files(path: Path) -> list[Path]:
    return [file for file in all_files(path) if file.name.lower().endswith(SUFFIXES)]
