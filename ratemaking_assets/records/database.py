"""Runs the named files of `sql/` in a DuckDB of bounded memory."""

from __future__ import annotations

import glob
import os
import signal
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl

from ratemaking_assets import sql
from ratemaking_assets.folders.file_errors import damaged_parquet, reason_of
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.records.scratch import scratch_folder

if TYPE_CHECKING:
    from duckdb import DuckDBPyRelation, Statement

MEMORY_VARIABLE, MEMORY = "RATEMAKING_RECORD_MEMORY", "2GB"
BATCH = 1 << 17
Tables = Mapping[str, pl.DataFrame]


@dataclass(frozen=True)
class Sql:
    """Compiled SQL. It holds no text of a user's."""

    text: str


SqlFile = str | Path | Sql  # a shared file by its name under `sql/`, or a line's own by its path


class Database:
    """What does not fit in memory spills to a temporary folder, which goes when this does."""

    def __init__(self) -> None:
        # Imported here so that a review without records does not wait for it.
        import duckdb

        self._spill = scratch_folder()
        self._attached: dict[str, Sequence[Path]] = {}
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
        self.run("records/files/views")

    def set(self, tables: Tables | None = None, **variables: object) -> None:
        """Copies frames in as tables, and sets what SQL reads with `getvariable`."""
        with self._plain_errors():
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
        self._attached[name] = parquet
        empty = Path(self._spill.name, f"{name}.parquet")
        template.with_columns(source_row=pl.lit(0, pl.Int64)).write_parquet(empty)
        paths = [_pattern(file) for file in (*parquet, empty)]
        with self._plain_errors():
            self._connection.table_function("record_files", [paths, list(codes)]).create_view(name)

    def run(self, name: SqlFile, **parameters: object) -> None:
        """Runs each statement of the file, binding the `$parameters` that it names."""
        with self._plain_errors():
            for statement, bound in self._statements(name, parameters):
                self._connection.execute(statement, bound)

    def frame(self, name: SqlFile, **parameters: object) -> pl.DataFrame:
        """The same, for the result of the file's last statement."""
        with self._plain_errors():
            table = self._result(name, parameters).to_arrow_table()
        return pl.DataFrame(table)

    def batches(self, name: SqlFile, **parameters: object) -> Iterator[pl.DataFrame]:
        """The same a few rows at a time, for a result that is too large to hold twice."""
        with self._plain_errors():
            yield from map(pl.DataFrame, self._result(name, parameters).to_arrow_reader(BATCH))

    def _result(self, name: SqlFile, parameters: Mapping[str, object]) -> DuckDBPyRelation:
        *earlier, (last, own) = self._statements(name, parameters)
        for statement, bound in earlier:
            self._connection.execute(statement, bound)
        return self._connection.sql(last, params=own)

    def _statements(
        self, name: SqlFile, parameters: Mapping[str, object]
    ) -> Iterator[tuple[Statement, dict[str, object]]]:
        source = sql.ROOT / f"{name}.sql" if isinstance(name, str) else name
        text = source.text if isinstance(source, Sql) else source.read_text(encoding="utf-8")
        for statement in self._connection.extract_statements(text):
            yield statement, {key: parameters[key] for key in statement.named_parameters}

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        import duckdb

        try:
            with interruptible():
                yield
        except _failures() as error:
            if (reason := reason_of(error)).startswith("Out of Memory"):
                fix = f"Raise {MEMORY_VARIABLE}, or make room in the temporary folder."
                raise InputError(Problem(reason, fix)) from None
            if problems := list(self._damaged_files()):
                raise InputError(*problems) from None
            if isinstance(error, duckdb.IOException | OSError):
                fix = "Make room in the temporary folder, and try again."
                raise InputError(Problem(reason, fix)) from error
            raise

    def _damaged_files(self) -> Iterator[Problem]:
        """DuckDB seldom says which file it failed on, so each is read alone."""
        for name, parquet in self._attached.items():
            for file in parquet:
                reader = Database()  # a damaged file can leave one unusable
                try:
                    with interruptible():
                        reader._result(
                            "records/files/whole_file", {"file": _pattern(file)}
                        ).fetchall()
                except _failures() as error:
                    yield damaged_parquet(file, error, name)


@contextmanager
def interruptible() -> Iterator[None]:
    """DuckDB turns Ctrl-C into a RuntimeError, which would pass for a failure. This undoes it."""
    try:
        yield
    except RuntimeError as error:
        if str(error) == "Query interrupted":
            signal.raise_signal(signal.SIGINT)  # for its handler, which may be Dagster's
        raise


def _failures() -> tuple[type[Exception], ...]:
    """Arrow passes on DuckDB's errors as OSError, and their text may not be UTF-8."""
    import duckdb

    return duckdb.Error, OSError, UnicodeError


def _pattern(file: Path) -> str:
    return glob.escape(str(file))
