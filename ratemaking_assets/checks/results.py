"""A warning as a value: which check raised it, where, and how much it matters."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import log
from typing import Any, TypeVar

import polars as pl

from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import SELECTIONS, SETTINGS, WarningCheck
from ratemaking_assets.problems import Problem, described
from ratemaking_assets.schemas.table import Table

T = TypeVar("T")
Keys = Mapping[str, Any]
ABOUT_CHECKS = (SELECTIONS, "acknowledgements", "control_totals")  # inputs that hold no data
TEXT_COLUMNS = ("id", "check", "table", "file", "sheet", "rows", "keys", "column")
WARNING_COLUMNS = {
    **dict.fromkeys(TEXT_COLUMNS, pl.String()),
    **dict.fromkeys(("value", "expected", "effect"), pl.Float64()),
    **dict.fromkeys(("message", "fix", "reason"), pl.String()),
}


@dataclass(frozen=True)
class Check:
    """One kind of warning on one table. It runs once the tables that it reads are computed."""

    table: str
    name: str
    description: str
    reads: tuple[str, ...]
    run: Callable[["Check", "Scan"], Iterable["ReviewWarning"]] = field(compare=False, repr=False)


@dataclass(frozen=True)
class Cell:
    """A figure of an input, or a setting, and the value that was expected in its place."""

    table: str
    keys: Keys
    column: str
    value: Any
    expected: Any


@dataclass(frozen=True, eq=False)
class ReviewWarning:
    """`effect` is how far the indicated change would move if the cells were as expected."""

    check: Check
    problem: Problem
    cells: tuple[Cell, ...] = ()
    details: pl.DataFrame | None = None  # the rows that an `@warning` returned
    effect: float | None = None
    reason: str | None = None  # why it is acknowledged

    @property
    def id(self) -> str:
        """Changes with the figures, so that an acknowledgement cannot hide a later mistake."""
        subject: object = [
            (dict(cell.keys), cell.column, _digits(cell.value, 10), _digits(cell.expected, 3))
            for cell in self.cells
        ]
        if self.details is not None:
            rows = self.details.with_columns(pl.col(pl.Float64).round_sig_figs(6)).rows()
            subject = sorted(map(repr, rows))
        elif not self.cells:
            file = self.problem.file
            subject = (file and file.name, self.problem.sheet, self.problem.cause)
        digest = hashlib.sha256(repr((self.problem.table, subject)).encode()).hexdigest()
        return f"{self.check.name}_{digest[:6]}"

    @property
    def value(self) -> float | None:
        return _number(self.cells[0].value) if self.cells else None

    @property
    def expected(self) -> float | None:
        return _number(self.cells[0].expected) if self.cells else None

    @property
    def distance(self) -> float:
        """The log of the multiple between the first figure and its expected value, if known."""
        value, expected = self.value, self.expected
        return abs(log(abs(value / expected))) if value and expected else 0

    @property
    def is_far_off(self) -> bool:
        return self.distance > log(3)

    def __str__(self) -> str:
        return str(self.problem)


class Scan:
    """One pass of the checks over a review, and the work that they share."""

    def __init__(self, review: Review) -> None:
        self.review = review
        self._rows: dict[str, list[dict[str, Any]]] = {}
        self._results: dict[object, Any] = {}

    @cached_property
    def tables(self) -> list[str]:
        """The inputs that hold data, and that are computed and valid."""
        review = self.review
        names = [name for name in review.line.inputs if name not in ABOUT_CHECKS]
        return [name for name in names if review.has_computed([name]) and len(review.table(name))]

    @cached_property
    def supplied_tables(self) -> list[str]:
        """Those that are not derived from records."""
        return [name for name in self.tables if not self.review.step(name)]

    def schema(self, table: str) -> type[Table]:
        return self.review.line.nodes[table].schema

    def rows(self, table: str) -> list[dict[str, Any]]:
        if table not in self._rows:
            self._rows[table] = self.review.table(table).to_dicts()
        return self._rows[table]

    def cell(self, table: str, row: Keys, column: str, expected: object) -> Cell:
        keys = {key: row[key] for key in self.schema(table).key_names() if key in row}
        return Cell(table, keys, column, row[column], expected)

    def arguments(self, check: WarningCheck) -> list[Any]:
        review = self.review
        return [review.settings if n == SETTINGS else review.table(n) for n in check.parameters]

    def once(self, work: Callable[["Scan"], T]) -> T:
        if work not in self._results:
            self._results[work] = work(self)
        result: T = self._results[work]
        return result


def warning_table(warnings: Iterable[ReviewWarning]) -> pl.DataFrame:
    """A row for each warning. Files are named without their folder."""
    rows = []
    for warning in warnings:
        problem = warning.problem
        place = (
            problem.table,
            problem.file and problem.file.name,
            problem.sheet,
            " ".join(map(str, problem.rows)) or None,
            described(problem.where) or None,
            problem.column,
        )
        figures = warning.value, warning.expected, warning.effect
        texts = problem.cause, problem.mend or None, warning.reason
        rows.append((warning.id, warning.check.name, *place, *figures, *texts))
    return pl.DataFrame(rows, WARNING_COLUMNS, orient="row")


def _digits(value: object, count: int) -> str:
    return f"{value:.{count}g}" if isinstance(value, float) else str(value)


def _number(value: object) -> float | None:
    return float(value) if isinstance(value, int | float) else None
