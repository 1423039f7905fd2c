"""Policy and claim records, which stay in files: DuckDB reads them as Parquet."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import polars as pl

from ratemaking_assets.problems import Problem
from ratemaking_assets.readers.sources import Headings
from ratemaking_assets.records.database import Database
from ratemaking_assets.schemas.table import Table

Range = tuple[float | None, float | None]


class Layout(Enum):
    """How the user's files are laid out. The others are converted to the standard one."""

    STANDARD = "claim transactions or policy rows"
    SNAPSHOTS = "claim snapshots"
    TRANSACTIONS = "premium transactions"


@dataclass(frozen=True)
class RecordFiles:
    """Records whose every value has been checked. There are none where `files` is empty."""

    name: str
    schema: type[Table]
    files: tuple[Path, ...] = ()
    parquet: tuple[Path, ...] = ()  # each file itself if it is clean Parquet, or else a tidy copy
    profiles: tuple[Path, ...] = ()  # Parquet with each combination of `codes` that occurs
    file_rows: tuple[int, ...] = ()
    headings: Mapping[Path, Headings] = field(default_factory=dict, hash=False)
    ranges: Mapping[str, Range] = field(default_factory=dict, hash=False)  # of amounts, not codes
    copies: TemporaryDirectory[str] | None = field(default=None, repr=False, compare=False)
    layout: Layout = Layout.STANDARD
    written: pl.DataFrame | None = field(default=None, compare=False)  # by premium transactions
    kept: dict[object, Any] = field(default_factory=dict, repr=False, compare=False)  # for reuse

    @property
    def rows(self) -> int:
        return sum(self.file_rows)

    @property
    def labels(self) -> list[str]:
        """The files' names, with as much of their folders as tells them apart."""
        above = os.path.commonpath([file.parent for file in self.files] or [Path()])
        return [file.relative_to(above).as_posix() for file in self.files]

    @property
    def codes(self) -> list[str]:
        return [column.name for column in self.schema.columns() if column.is_code]

    def profile_codes(self, columns: list[str]) -> pl.DataFrame:
        """Those codes of each profile, where there are records. The records are not read again."""
        return pl.read_parquet(self.profiles[0], columns=columns, glob=False)

    def is_within(self, column: str, least: float, greatest: float) -> bool:
        """Whether every amount in the column is, which is known without reading them again."""
        ends = self.ranges.get(column, ())
        return all(end is None or least <= end <= greatest for end in ends)

    def ignored(self, file: Path) -> list[str]:
        """The file's headings that name no column."""
        return self.headings[file].ignored

    def unread(self, file: Path) -> list[str]:
        """Those, and the headings of its folders that name none."""
        return [*self.ignored(file), *self.headings[file].of_folders]

    def lacking(self, file: Path) -> list[str]:
        """The columns that other files have and this one has not, so that they are blank in it."""
        return [name for name in self._columns_read if name not in self.headings[file].read]

    @cached_property
    def _columns_read(self) -> list[str]:
        read = {name for own in self.headings.values() for name in own.read}
        return [
            *(name for name in self.schema.names() if name in read),
            *sorted(read - {*self.schema.names()}),
        ]

    def attach(self, database: Database) -> None:
        """Defines the view of this name, with each `profile`, `file_index` and `file_row`."""
        database.attach(self.name, self.parquet, self.schema.no_rows(), self.codes)

    def attach_profiles(self, database: Database, name: str) -> None:
        database.attach(name, self.profiles, self.schema.no_rows().select(self.codes), self.codes)

    def labelled(self, rows: pl.DataFrame) -> pl.DataFrame:
        """The rows with their `file` first, in place of its `file_index`."""
        labels = dict(enumerate(self.labels))
        file = pl.col("file_index").replace_strict(labels, return_dtype=pl.String)
        return rows.select(file.alias("file"), pl.exclude("file_index"))

    def located(self, problem: Problem, file_index: int, row: int) -> Problem:
        return replace(problem, table=self.name, file=self.files[file_index], rows=(row,))
