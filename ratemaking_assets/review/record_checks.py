"""Opens record files, and holds every record to its schema, a column at a time."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date
from math import nextafter
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from ratemaking_assets.problems import ROWS_SHOWN, InputError, Problem, suggestion
from ratemaking_assets.review.database import Database
from ratemaking_assets.review.files import PARQUET
from ratemaking_assets.review.folder import ReviewFolder
from ratemaking_assets.review.reader.record_files import (
    is_tidy,
    plain_columns,
    record_files,
    write_tidy,
)
from ratemaking_assets.review.records import RecordFiles
from ratemaking_assets.schemas.fields import Column, Kind
from ratemaking_assets.schemas.table import Table

FIRST_DAY, LAST_DAY = date(1900, 1, 1), date(2200, 12, 31)
COPIED_AT_ONCE = 4


def checked_records(folder: ReviewFolder, name: str, schema: type[Table]) -> RecordFiles:
    """Clean Parquet is read in place. Any other file is parsed once, into a temporary copy."""
    files = tuple(record_files(folder, name))
    copies = TemporaryDirectory(prefix="ratemaking-", ignore_cleanup_errors=True)
    records, database = RecordFiles(name, schema, files, files, copies=copies), Database()
    typed = {index for index, file in enumerate(files) if _is_typed(file, name, schema)}
    records = _with_copies(records, set(range(len(files))) - typed, Path(copies.name))
    if typed:
        # A file's head says nothing of the spelling further down.
        records.attach(database)
        records = _with_copies(records, _untidy_files(records, database), Path(copies.name))
    records.attach(database)
    if problems := list(_bad_values(records, database)):
        raise InputError(*problems)
    return replace(records, rows=database.frame("records/row_count", records=name).item())


def _is_typed(file: Path, name: str, schema: type[Table]) -> bool:
    columns = file.suffix.lower() in PARQUET and plain_columns(file, name, schema)
    with file.open("rb") as stream:
        return bool(columns) and columns == list(pl.read_parquet_schema(stream))


def _with_copies(records: RecordFiles, indices: set[int], folder: Path) -> RecordFiles:
    parquet = [
        folder / f"{index}.parquet" if index in indices else file
        for index, file in enumerate(records.parquet)
    ]

    def copy(index: int) -> tuple[Problem, ...]:
        try:
            write_tidy(records.files[index], records.name, records.schema, parquet[index])
        except InputError as error:
            return error.problems
        return ()

    with ThreadPoolExecutor(min(COPIED_AT_ONCE, pl.thread_pool_size())) as pool:
        if problems := [fault for faults in pool.map(copy, sorted(indices)) for fault in faults]:
            raise InputError(*problems)
    return replace(records, parquet=tuple(parquet))


def _untidy_files(records: RecordFiles, database: Database) -> set[int]:
    """The files with text that the reader would spell in another way."""
    found: set[int] = set()
    for column in records.schema.columns():
        place = {"records": records.name, "column": column.name}
        if column.kind is Kind.TEXT:
            found.update(database.frame("records/padded_text", **place)["file_index"])
        elif column.is_text and not is_tidy(_spellings(database, records.name, column), column):
            # Which files they are in is not worth a search: such spellings run through a system.
            return set(range(len(records.files)))
    return found


def _bad_values(records: RecordFiles, database: Database) -> Iterator[Problem]:
    """Values that are blank, out of range or not among the choices: a few of each column."""
    for column in records.schema.columns():
        low, high = _bounds(column)
        if column.optional and low is None and not column.choices:
            continue
        values = list(_spellings(database, records.name, column)) if column.choices else []
        faults = database.frame(
            "records/bad_values",
            records=records.name,
            column=column.name,
            required=not column.optional,
            low=low,
            high=high,
            strays=[value for value in values if value not in column.choices] or None,
            most=ROWS_SHOWN,
        )
        for file_index, row, value, _ in faults.iter_rows():
            problem = Problem(*_fault(value, column), column=column.name)
            yield records.located(problem, file_index, row)
        if not faults.is_empty() and (more := faults["found"][0] - len(faults)):
            yield Problem(f"{more:,} more values are wrong", table=records.name, column=column.name)


def _spellings(database: Database, records: str, column: Column) -> pl.Series:
    values = database.frame("records/spellings", records=records, column=column.name)
    return values["value"].drop_nulls()


def _bounds(column: Column) -> tuple[object, object]:
    if column.is_number:
        return nextafter(0, 1) if column.positive else column.low, column.high
    return (FIRST_DAY, LAST_DAY) if column.kind is Kind.DATE else (None, None)


def _fault(value: str | None, column: Column) -> tuple[str, str]:
    if value is None:
        return "it is blank", "Fill it in."
    if column.is_text:
        return f"{value!r} is not allowed", suggestion(value, column.choices)
    if column.kind is Kind.DATE:
        mend = "Correct it, or leave it blank." if column.optional else "Correct it."
        return f"{value} is not in the years {FIRST_DAY.year} to {LAST_DAY.year}", mend
    number = float(value)
    if number <= 0 and column.positive:
        return f"{number:.15g} is not above 0", "Correct it."
    if number < column.low:
        return f"{number:.15g} is below {column.low:g}", "Correct it."
    return f"{number:.15g} is not a number up to {column.high:g}", "Correct it."
