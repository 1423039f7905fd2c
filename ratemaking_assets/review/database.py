"""Runs the named files of `sql/` in a DuckDB of bounded memory."""

from __future__ import annotations

import glob
import os
import signal
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl

from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.review.scratch import scratch_folder

if TYPE_CHECKING:
    from duckdb import DuckDBPyRelation, Statement

MEMORY_VARIABLE, MEMORY = "RATEMAKING_RECORD_MEMORY", "2GB"
BATCH = 1 << 17
Tables = Mapping[str, pl.DataFrame]


class Database:
    """What does not fit in memory spills to a temporary folder, which goes when this does."""

    def __init__(self) -> None:
        # Imported here so that a review without records does not wait for it.
        import duckdb

        self._spill = scratch_folder()
        memory = os.environ.get(MEMORY_VARIABLE, MEMORY)
        try:
            self._connection = duckdb.connect(
                config={
                    "memory_limit": memory,
                    "temp_directory": self._spill.name,
                    "preserve_insertion_order": False,
                    "autoinstall_known_extensions": False,
                }
            )
        except duckdb.Error:
            cause = f"{MEMORY_VARIABLE} is {memory!r}, which is not an amount of memory"
            raise InputError(Problem(cause, "Write it as in 8GB.")) from None
        self.run("records/files")

    def set(self, tables: Tables | None = None, **variables: object) -> None:
        """Copies frames in as tables, and sets what SQL reads with `getvariable`."""
        with _plain_errors():
            for name, frame in (tables or {}).items():
                self._connection.register("given", frame.to_arrow())
                self._connection.execute(f'CREATE OR REPLACE TABLE "{name}" AS FROM given')
            for name, value in variables.items():
                self._connection.execute(f'SET VARIABLE "{name}" = $value', {"value": value})

    def attach(
        self, name: str, parquet: Sequence[Path], template: pl.DataFrame, codes: Sequence[str]
    ) -> None:
        """Defines a view of the files, with the columns of `template` whatever they leave out.

        Its `profile` is one number for the `codes`.
        """
        empty = Path(self._spill.name, f"{name}.parquet")
        template.with_columns(source_row=pl.lit(0, pl.Int64)).write_parquet(empty)
        paths = [glob.escape(str(file)) for file in (*parquet, empty)]
        with _plain_errors():
            self._connection.table_function("record_files", [paths, list(codes)]).create_view(name)

    def run(self, name: str, **parameters: object) -> None:
        """Runs each statement of `sql/<name>.sql`, binding the `$parameters` that it names."""
        with _plain_errors():
            for statement, bound in self._statements(name, parameters):
                self._connection.execute(statement, bound)

    def frame(self, name: str, **parameters: object) -> pl.DataFrame:
        """The same, for the result of the file's last statement."""
        with _plain_errors():
            table = self._result(name, parameters).to_arrow_table()
        return pl.DataFrame(table)

    def batches(self, name: str, **parameters: object) -> Iterator[pl.DataFrame]:
        """The same a few rows at a time, for a result that is too large to hold twice."""
        with _plain_errors():
            try:
                yield from map(pl.DataFrame, self._result(name, parameters).to_arrow_reader(BATCH))
            except OSError as error:  # which is how Arrow passes on any error of DuckDB's
                raise _refusal(error) from error

    def _result(self, name: str, parameters: Mapping[str, object]) -> DuckDBPyRelation:
        *earlier, (last, own) = self._statements(name, parameters)
        for statement, bound in earlier:
            self._connection.execute(statement, bound)
        return self._connection.sql(last, params=own)

    def _statements(
        self, name: str, parameters: Mapping[str, object]
    ) -> Iterator[tuple[Statement, dict[str, object]]]:
        text = (files("ratemaking_assets.sql") / f"{name}.sql").read_text(encoding="utf-8")
        for statement in self._connection.extract_statements(text):
            yield statement, {key: parameters[key] for key in statement.named_parameters}


@contextmanager
def interruptible() -> Iterator[None]:
    """DuckDB turns Ctrl-C into a RuntimeError, which would pass for a failure. This undoes it."""
    try:
        yield
    except RuntimeError as error:
        if str(error) == "Query interrupted":
            signal.raise_signal(signal.SIGINT)  # for its handler, which may be Dagster's
        raise


@contextmanager
def _plain_errors() -> Iterator[None]:
    import duckdb

    try:
        with interruptible():
            yield
    except duckdb.OutOfMemoryException as error:
        raise _refusal(error) from None
    except duckdb.Error as error:
        # These are what a damaged or vanished file raises. Any other is a fault of the SQL.
        if type(error) not in (duckdb.Error, duckdb.IOException, duckdb.InvalidInputException):
            raise
        raise _refusal(error) from error


def _refusal(error: Exception) -> InputError:
    cause = str(error).splitlines()[0]
    if cause.startswith("Out of Memory"):
        mend = f"Raise {MEMORY_VARIABLE}, or make room in the temporary folder."
        return InputError(Problem(cause, mend))
    cause = f"the policies or claims cannot be read: {cause}"
    return InputError(Problem(cause, "Export the files again."))
