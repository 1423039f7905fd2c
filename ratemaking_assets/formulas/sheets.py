"""The data that formulas work on: a table's values, and views that pick rows of it."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

import polars as pl

F = TypeVar("F")  # the type of a formula, which is defined on top of this module
Key = tuple[Any, ...]
Comparison = Literal["<", "<=", ">", ">="]


@dataclass(frozen=True, eq=False)
class Definition(Generic[F]):
    """The formula of some rows of a column."""

    formula: F
    rows: frozenset[int]
    view: "View[F] | None" = None  # that which was assigned to
    # What each node found for each row, so that every rendering reads what was computed from.
    trace: dict[Hashable, dict[int, Any]] = field(default_factory=dict)


class Sheet(Generic[F]):
    """A table's columns. A review's tables have a `name`; an exhibit's working rows have none."""

    def __init__(
        self,
        frame: pl.DataFrame,
        keys: Sequence[str],
        totalled: Sequence[frozenset[str]],
        name: str = "",
    ) -> None:
        self.name = name
        self.keys = tuple(keys)
        self.columns = {series.name: series for series in frame}
        self.totalled = list(totalled)  # for each row, the keys that it is a total over
        self.labels = set(keys)  # the columns that other tables' keys are matched on
        self.labels.update(name for name, kind in frame.schema.items() if not kind.is_numeric())
        self.definitions: dict[str, list[Definition[F]]] = {}
        self.working: Sheet[F] | None = None  # of a computed table: where its formulas are
        self._frame: pl.DataFrame | None = frame
        self._values: dict[str, tuple[Any, ...]] = {}
        self._indexes: dict[tuple[str, ...], dict[Key, list[int]]] = {}

    def __len__(self) -> int:
        return len(self.totalled)

    def frame(self) -> pl.DataFrame:
        if self._frame is None:
            self._frame = pl.DataFrame(list(self.columns.values()))
        return self._frame

    def values(self, column: str) -> tuple[Any, ...]:
        if column not in self._values:
            self._values[column] = tuple(self.columns[column].to_list())
        return self._values[column]

    def key(self, row: int) -> Key:
        return tuple(self.values(name)[row] for name in self.keys)

    def index(self, columns: tuple[str, ...]) -> dict[Key, list[int]]:
        """The rows that have each combination of values in those columns."""
        if columns not in self._indexes:
            index: dict[Key, list[int]] = {}
            values = [self.values(column) for column in columns]
            for row in range(len(self)):
                index.setdefault(tuple([column[row] for column in values]), []).append(row)
            self._indexes[columns] = index
        return self._indexes[columns]

    def definition(self, column: str, row: int) -> Definition[F] | None:
        latest_first = reversed(self.definitions.get(column, ()))
        return next((found for found in latest_first if row in found.rows), None)

    def store(self, column: str, rows: Sequence[int], values: pl.Series) -> None:
        """Puts the values in those rows, which are in ascending order."""
        if len(rows) < len(self):
            positions: list[int | None] = [None] * len(self)
            if (old := self.columns.get(column)) is not None:
                if values.dtype == old.dtype:
                    values = values.clone().append(old)
                else:
                    parts = [values.to_frame(column), old.to_frame(column)]
                    values = pl.concat(parts, how="vertical_relaxed").to_series()
                positions = list(range(len(rows), len(values)))
            for position, row in enumerate(rows):
                positions[row] = position
            values = gathered(values, positions)
        self.columns[column] = values.alias(column)
        self._frame = None
        self._values.pop(column, None)
        if any(column in columns for columns in self._indexes):
            self._indexes.clear()
        if not values.dtype.is_numeric() and values.dtype != pl.Null:
            self.labels.add(column)

    def append(self, rows: pl.DataFrame, totalled: frozenset[str]) -> None:
        frame = pl.concat([self.frame(), rows], how="diagonal_relaxed")
        self.columns = {series.name: series for series in frame}
        self.totalled += [totalled] * len(rows)
        self._frame = frame
        self._values.clear()
        self._indexes.clear()


@dataclass(frozen=True, eq=False)
class View(Generic[F]):
    """Which rows of a sheet are meant, and how a row of another finds its own among them."""

    sheet: Sheet[F]
    positions: frozenset[int] | None = None  # none for all
    with_totals: bool = False  # whether total rows are assigned to and aggregated
    free: frozenset[str] = frozenset()  # keys that are not matched
    at: Mapping[str, F] = field(default_factory=dict)  # keys that are matched on a formula
    order: str = ""  # the key that `comparison` and `take` go by
    comparison: Comparison | None = None  # of that key with the reading row's
    take: slice | F | None = None  # of the rows in order; a formula counts the last ones
    pinned: Mapping[int, int] | None = None  # the row for each reading row, without any matching
    words: tuple[str, ...] = ()  # all this, for a footnote

    @property
    def is_plain(self) -> bool:
        narrowed = self.positions is not None or self.pinned is not None
        return not (narrowed or self.free or self.at or self.order)

    def rows(self) -> list[int]:
        totalled = self.sheet.totalled
        rows = list(range(len(totalled))) if self.positions is None else sorted(self.positions)
        return (
            rows if self.with_totals or not any(totalled) else [r for r in rows if not totalled[r]]
        )

    def repeats(self, other: "View[F]") -> bool:
        """Whether this is the other view, written a second time."""
        same_rows = self.sheet is other.sheet and self.positions == other.positions
        same_match = self.at.keys() == other.at.keys() and self.order == other.order
        return same_rows and same_match and self.words == other.words


def gathered(values: pl.Series, positions: Sequence[int | None]) -> pl.Series:
    # Indexing is ten times as fast as `gather`, which plans a query.
    return values[pl.Series(positions, dtype=pl.UInt32)]
