"""Finds record files in a review's folder that are not read, which nothing else would notice."""

from collections.abc import Collection, Iterator
from itertools import islice
from pathlib import Path

from ratemaking_assets.folders import files
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.folders.names import letters
from ratemaking_assets.problems import ROWS_SHOWN, InputError, Problem
from ratemaking_assets.readers.header import find_header
from ratemaking_assets.readers.sources import open_grid
from ratemaking_assets.schemas.fields import Kind
from ratemaking_assets.schemas.table import Table

NOTES = (".md", ".pdf", ".doc", ".docx", ".sql", ".py", ".log", ".md5", ".sha256", ".ini", ".db")
# How Parquet, ORC, Avro, Arrow and compressed files begin.
DATA_MARKS = (
    b"PAR1",
    b"ORC",
    b"Obj\x01",
    b"ARROW1",
    b"\x1f\x8b",
    b"BZh",
    b"\xfd7zXZ",
    b"(\xb5/\xfd",
)
FILES_SEARCHED = 100  # of a folder beside the records, which may be a link to a whole share
Unread = tuple[Path, str | None]  # a file or a folder, and a sheet


def unread_parts(folder: ReviewFolder, name: str, schema: type[Table]) -> Iterator[Problem]:
    """Whatever in the records' own folder holds data is a part of them, unless it is a backup."""
    read = {file.with_name(files.stem(file.name)) for file in folder.files_of(name)}
    lost = [
        file
        for file in _skipped(folder, name)
        if read.isdisjoint(_originals(file)) and _holds_data(file, schema)
    ]
    yield from (Problem(*_why_unread(file, name), name, file=file) for file in lost[:ROWS_SHOWN])
    if more := len(lost[ROWS_SHOWN:]):
        yield Problem(f"{more:,} more files are not read", table=name)


def unread_records(
    folder: ReviewFolder, name: str, schema: type[Table], tables: Collection[str]
) -> Iterator[Unread]:
    """What may hold more of these records, by its place, its name or its header."""
    yield from ((file, None) for file in _skipped(folder, name))
    # Spark removes this folder once it has written every part.
    unfinished = (own / "_temporary" for own in folder.folders_of(name))
    yield from ((path, None) for path in unfinished if files.entries(path))
    read = folder.files_of(name)
    for path in _beside(folder, read, [table for table in tables if table != name]):
        # The folders above are other states'.
        is_searched = path.is_file() or path.parent == folder.path
        inside = islice(files.all_files(path), FILES_SEARCHED if is_searched else 0)
        if name in letters(path.name) or any(_has_header(file, schema) for file in inside):
            yield path, None
        else:
            sheets = files.stray_sheets(path, tables)
            yield from ((path, sheet) for sheet in sheets if name in letters(sheet))
    for file in read:
        # Where no sheet has the name, the reader itself refuses a second with the columns.
        if files.has_sheet_of(file, name):
            others = files.stray_sheets(file, tables)
            yield from ((file, sheet) for sheet in others if _has_header(file, schema, sheet))


def _skipped(folder: ReviewFolder, name: str) -> Iterator[Path]:
    """The files in the records' own folder that the reader has no format for."""
    for own in folder.folders_of(name):
        for file in files.all_files(own):
            # Spark and similar tools start the names of their own bookkeeping with an underscore.
            is_kept_aside = any(part.startswith("_") for part in file.relative_to(own).parts)
            if not is_kept_aside and not file.name.lower().endswith((*files.SUFFIXES, *NOTES)):
                yield file


def _beside(folder: ReviewFolder, read: list[Path], others: Collection[str]) -> Iterator[Path]:
    """Whatever in the review's two folders is neither a note nor a table that is read."""
    used = {folder.path, *read, *(above for file in read for above in file.parents)}
    for place in (folder.path, folder.path.parent):
        for entry in files.entries(place):
            is_table = files.names_a_table(files.stem(entry), others)
            is_note = entry.lower().endswith(NOTES)
            path = place / entry
            is_empty = path.is_dir() and not files.entries(path)
            if not (is_table or is_note or is_empty or path in used):
                yield path


def _originals(file: Path) -> list[Path]:
    """What it may be a backup of: `a.bak`, `a.csv.old` and `a.csv~` all give `a`."""
    return [file.with_name(files.stem(name) or name) for name in (file.stem, file.name.rstrip("~"))]


def _holds_data(file: Path, schema: type[Table]) -> bool:
    if not file.is_file():
        return True
    try:
        with file.open("rb") as stream:
            return stream.read(8).startswith(DATA_MARKS) or _has_header(file, schema)
    except OSError:
        return True


def _has_header(file: Path, schema: type[Table], sheet: str | None = None) -> bool:
    """By the dates that every record has, which no other table has together."""
    if sheet is None and (files.is_workbook(file.name) or file.name.lower().endswith(NOTES)):
        return False  # each sheet of a workbook would have to be loaded
    columns = schema.columns()
    dates = [c.name for c in columns if c.kind is Kind.DATE and not c.optional]
    try:
        header, _ = find_header(open_grid(file, columns, sheet), columns, dates)
    except (InputError, OSError):
        return False
    return all(name in header.positions for name in dates)


def _why_unread(file: Path, name: str) -> tuple[str, str]:
    if not file.exists():
        return f"it is a broken link, among the {name}", "Restore it, or remove it."
    cause = f"it holds data among the {name}, and no file with such a name is read"
    return cause, "Give it as .csv or .parquet, with that ending, or move it out of the folder."
