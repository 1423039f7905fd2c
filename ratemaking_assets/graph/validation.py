"""Validates a frame against its pandera schema, and explains each failure."""

import os
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace

import polars as pl
from pandera.config import ValidationDepth, config_context, set_config
from pandera.errors import SchemaError, SchemaErrorReason, SchemaErrors

from ratemaking_assets.problems import Problem, suggestion
from ratemaking_assets.schemas.fields import LARGEST, Column, Kind
from ratemaking_assets.schemas.table import FILLED, Table

FAULTS_SHOWN = 20  # for one check; the rest are counted

# An environment variable can choose another backend, whose failures do not name their rows.
set_config(use_narwhals_backend=False)


def in_memory() -> AbstractContextManager[object]:
    """pandera makes a query of each check, and Polars' streaming engine is slow to start."""
    is_set = os.environ.get("POLARS_ENGINE_AFFINITY") == "in-memory"
    return nullcontext() if is_set else pl.Config(engine_affinity="in-memory")


def schema_problems(
    frame: pl.DataFrame, schema: type[Table], table: str, row_numbers: Sequence[int] = ()
) -> list[Problem]:
    """Every failure, with its rows by their numbers in the file, or else counted from 1."""
    if frame.is_empty() and frame.schema == schema.polars_schema():
        return []
    numbers = row_numbers or range(1, len(frame) + 1)
    try:
        # Otherwise pandera's environment variables could turn the checks off.
        always = config_context(True, ValidationDepth.SCHEMA_AND_DATA)
        with in_memory(), always:
            if not _passes_at_once(frame, schema):
                schema.to_schema().validate(frame, lazy=True)
    except SchemaErrors as failures:
        return [
            replace(problem, table=table, rows=tuple(numbers[row] for row in problem.rows))
            for failure in failures.schema_errors
            for problem in _explained(failure, frame, schema)
        ]
    return []


def _passes_at_once(frame: pl.DataFrame, schema: type[Table]) -> bool:
    """Check by check, pandera takes half of a review's time. Only a failure needs that detail."""
    if frame.schema != schema.polars_schema() or (combined := schema.as_one_check()) is None:
        return False
    try:
        combined.validate(frame)
    except SchemaError:
        return False
    return True


def _explained(failure: SchemaError, frame: pl.DataFrame, schema: type[Table]) -> Iterator[Problem]:
    if not isinstance(failure.check_output, pl.DataFrame | pl.LazyFrame):
        yield Problem(str(failure))
        return
    passed = failure.check_output.lazy().select("check_output").collect().to_series()
    failed = frame.with_row_index("position").filter(~passed)
    if failure.reason_code is SchemaErrorReason.DUPLICATES:
        yield from _duplicates(failed, schema)
    elif getattr(failure.check, "name", None) == FILLED:
        for column in schema.columns():
            if not column.optional:
                blank = failed.filter(pl.col(column.name).is_null())
                yield from _cells(blank, schema, column)
    elif failure.schema.name in schema.names():
        column = schema.column_named(failure.schema.name)
        if failure.reason_code is SchemaErrorReason.SERIES_CONTAINS_NULLS:
            # pandera counts NaN as blank too, and the range check reports that.
            failed = failed.filter(pl.col(column.name).is_null())
        yield from _cells(failed, schema, column)
    else:
        cause = getattr(failure.check, "error", None) or f"it fails {failure.check}"
        yield Problem(cause, "Correct it.", rows=tuple(failed["position"]))


def _duplicates(failed: pl.DataFrame, schema: type[Table]) -> Iterator[Problem]:
    groups = failed.group_by(schema.key_names(), maintain_order=True).agg("position")
    for row in groups.head(FAULTS_SHOWN).iter_rows(named=True):
        rows = tuple(row.pop("position"))
        yield Problem("these rows have the same keys", "Keep one of them.", where=row, rows=rows)
    if rest := groups[FAULTS_SHOWN:]["position"].to_list():
        rows = tuple(position for positions in rest for position in positions)
        yield Problem("more rows have duplicate keys", "Keep one row for each key.", rows=rows)


def _cells(failed: pl.DataFrame, schema: type[Table], column: Column) -> Iterator[Problem]:
    for row in failed.head(FAULTS_SHOWN).iter_rows(named=True):
        cause, fix = cell_fault(row[column.name], column)
        where = {key: row[key] for key in schema.key_names()}
        yield Problem(cause, fix, column=column.name, where=where, rows=(row["position"],))
    if rest := tuple(failed[FAULTS_SHOWN:]["position"]):
        yield Problem("more values fail in the same way", column=column.name, rows=rest)


def cell_fault(value: object, column: Column) -> tuple[str, str]:
    """Why the value is invalid for the column, and the fix."""
    if value is None:
        return "it is blank", "Fill it in."
    if not isinstance(value, int | float):
        return f"{value!r} is not allowed", suggestion(str(value), column.choices)
    if not abs(value) <= LARGEST:
        return f"{value} is not a finite number of a likely size", "Correct it."
    if value > column.high:
        cause = f"{value:.15g} is above {column.high:g}"
    elif column.positive:
        cause = f"{value:.15g} is not above 0"
    else:
        cause = f"{value:.15g} is below {column.low:g}"
    is_fraction = column.kind in (Kind.SHARE, Kind.CHANGE, Kind.RATIO)
    if is_fraction and abs(value) > 1 and column.low <= value / 100 <= column.high:
        return cause, f"For {value:g}%, write {value / 100:g}."
    return cause, "Correct it."
