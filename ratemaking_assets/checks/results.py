"""A warning as a value: which check raised it, where, and how much it matters."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from ratemaking_assets.graph import Review
from ratemaking_assets.problems import Problem, described

Keys = Mapping[str, Any]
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
    run: Callable[["Check", Review], Iterable["ReviewWarning"]] = field(compare=False, repr=False)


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
        subject: object = [(dict(cell.keys), cell.column, cell.value) for cell in self.cells]
        if self.details is not None:
            subject = self.details.with_columns(pl.col(pl.Float64).round_sig_figs(6)).rows()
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

    def __str__(self) -> str:
        return str(self.problem)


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


def _number(value: object) -> float | None:
    return float(value) if isinstance(value, int | float) else None
