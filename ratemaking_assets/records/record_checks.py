"""Checks every record against its schema."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from math import nextafter
from typing import Any

import polars as pl

from ratemaking_assets.problems import ROWS_SHOWN, InputError, Problem, suggestion
from ratemaking_assets.readers.cells.values import DOUBTFUL_TEXT
from ratemaking_assets.readers.formats.parquet_files import parquet_rows
from ratemaking_assets.readers.limits import CELL_LENGTH
from ratemaking_assets.readers.record_files import is_tidy
from ratemaking_assets.records.database import Database
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.fields import Column, Kind

FIRST_DAY, LAST_DAY = date(1900, 1, 1), date(2200, 12, 31)
Spellings = dict[str, pl.Series]  # the distinct values of each coded column


def checked(records: RecordFiles, spellings: Spellings, database: Database) -> RecordFiles:
    """The records with their counts and ranges. Raises `InputError` with any bad values."""
    measures = [c.name for c in records.schema.columns() if c.is_number and not c.is_code]
    found = database.frame("records/files/extremes", records=records.name, columns=measures)
    extremes = found.row(0, named=True)
    if problems := list(_bad_values(records, spellings, extremes, database)):
        raise InputError(*problems)
    ranges = {of: (extremes[of]["least"], extremes[of]["greatest"]) for of in measures}
    return replace(records, file_rows=tuple(map(parquet_rows, records.parquet)), ranges=ranges)


def spellings_of(records: RecordFiles, database: Database) -> Spellings:
    """Attaches the records, and writes their profiles."""
    records.attach(database)
    file = str(records.profiles[0])
    database.run("records/files/profiles", records=records.name, codes=records.codes, file=file)
    lists = database.frame("records/files/spellings")
    return {values.name: values.explode(empty_as_null=False, keep_nulls=False) for values in lists}


def untidy_files(records: RecordFiles, spellings: Spellings, database: Database) -> set[int]:
    """The files with text that the reader might spell in another way, or refuse."""
    columns = records.schema.columns()
    if not all(is_tidy(spellings[column.name], column) for column in columns if column.is_code):
        # Which files they are in is not worth a search: such spellings run through a system.
        return set(range(len(records.files)))
    signs = {"doubtful": DOUBTFUL_TEXT, "longest": CELL_LENGTH}
    doubtful = (
        database.frame(
            "records/files/doubtful_text", records=records.name, column=column.name, **signs
        )
        for column in columns
        if column.kind is Kind.TEXT and not column.as_stored
    )
    return {index for files in doubtful for index in files["file_index"]}


def _bad_values(
    records: RecordFiles, spellings: Spellings, extremes: dict[str, Any], database: Database
) -> Iterator[Problem]:
    """Values that are blank, out of range or not among the choices: a few of each column."""
    for column in records.schema.columns():
        if (values := spellings.get(column.name)) is not None:
            candidates = values.to_list()
        elif own := extremes.get(column.name):
            blanks = [None] * (own["filled"] < extremes["records"])
            candidates = [own["least"], own["greatest"], *blanks]
        else:
            # Ids and dates are always searched, which the files' statistics make quick.
            candidates = [None, date.min] if column.kind is Kind.DATE else [None]
        if not (wrong := [value for value in candidates if not _is_allowed(value, column)]):
            continue
        low, high = _bounds(column)
        unknown = [value for value in wrong if isinstance(value, str)]
        faults = database.frame(
            "records/files/bad_values",
            records=records.name,
            column=column.name,
            required=not column.optional,
            low=low,
            high=high,
            unknown=unknown or None,
            most=ROWS_SHOWN,
        )
        for file_index, row, value, _ in faults.iter_rows():
            problem = Problem(*_fault(value, column), column=column.name)
            yield records.located(problem, file_index, row)
        if not faults.is_empty() and (more := faults["found"][0] - len(faults)):
            yield Problem(f"{more:,} more values are wrong", table=records.name, column=column.name)


def _is_allowed(value: Any, column: Column) -> bool:
    if value is None:
        return column.optional
    if column.is_text:
        return not column.choices or value in column.choices
    low, high = _bounds(column)
    return low is None or bool(low <= value <= high)


def _bounds(column: Column) -> tuple[Any, Any]:
    if column.is_number:
        return nextafter(0, 1) if column.positive else column.low, column.high
    return (FIRST_DAY, LAST_DAY) if column.kind is Kind.DATE else (None, None)


def _fault(value: str | None, column: Column) -> tuple[str, str]:
    if value is None:
        return "it is blank", "Fill it in."
    if column.is_text:
        return f"{value!r} is not allowed", suggestion(value, column.choices)
    if column.kind is Kind.DATE:
        fix = "Correct it, or leave it blank." if column.optional else "Correct it."
        return f"{value} is not in the years {FIRST_DAY.year} to {LAST_DAY.year}", fix
    number = float(value)
    if number <= 0 and column.positive:
        return f"{number:.15g} is not above 0", "Correct it."
    if number < column.low:
        return f"{number:.15g} is below {column.low:g}", "Correct it."
    return f"{number:.15g} is not a number up to {column.high:g}", "Correct it."
