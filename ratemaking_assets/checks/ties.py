"""Ties: two places in the inputs that state the same amount, and so must agree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps

import polars as pl

from ratemaking_assets.checks.results import Cell, Scan
from ratemaking_assets.graph.declarations import WarningCheck

TIE_TOLERANCE = 0.005
PART, FIRST, SECOND = "part_of_amount", "amount", "other_amount"


@dataclass(frozen=True)
class Amount:
    """One side of a tie: the sum of a table's column over `rows`, which have the tie's keys."""

    table: str
    column: str
    rows: pl.DataFrame
    times: pl.Expr | float = 1  # multiplies each figure, as a weight does
    label: str = ""  # what the amount is, if not the column's sum

    @property
    def parts(self) -> pl.DataFrame:
        parts = self.rows.with_columns((pl.col(self.column) * self.times).alias(PART))
        return parts.filter(pl.col(PART).is_finite())


Sides = Callable[..., tuple[Amount, Amount]]


@dataclass(frozen=True, eq=False)
class Tie(WarningCheck):
    """Its `function` gives the keys at which the first of its `sides` is not near the second."""

    sides: Sides
    by: tuple[str, ...]
    ratios: tuple[float, float]

    def holds(self, first: float, second: float) -> bool:
        return second != 0 and self.ratios[0] <= first / second <= self.ratios[1]


def tie(
    table: str,
    *,
    by: Sequence[str],
    tolerance: float = TIE_TOLERANCE,
    ratios: tuple[float, float] | None = None,
    if_usual_by: str | None = None,
) -> Callable[[Sides], Tie]:
    """Declares that two amounts agree for each `by`, or that their ratio is within `ratios`.

    `if_usual_by` is for tables that may be on different bases, as a countrywide triangle is: the
    tie applies only to those values of that key for which it mostly holds.
    """
    low, high = ratios or (1 - tolerance, 1 + tolerance)

    def declare(sides: Sides) -> Tie:
        @wraps(sides)
        def differences(*tables: object) -> pl.DataFrame:
            first, second = (
                side.parts.group_by(by, maintain_order=True).agg(pl.col(PART).sum().alias(name))
                for side, name in zip(sides(*tables), (FIRST, SECOND), strict=True)
            )
            both = first.join(second, on=by, nulls_equal=True, maintain_order="left")
            holds = (pl.col(FIRST) / pl.col(SECOND)).is_between(low, high)
            holds |= pl.col(FIRST) == pl.col(SECOND)
            applies = holds.mean().over(if_usual_by) >= 0.5 if if_usual_by else pl.lit(True)
            return both.filter(~holds, applies)

        return Tie(differences, table, sides, tuple(by), (low, high))

    return declare


def confirmed_cells(scan: Scan) -> list[Cell]:
    """The figures that are by themselves one side of a tie that holds."""
    cells = []
    for declared in scan.review.line.warnings:
        if isinstance(declared, Tie) and scan.review.has_computed(declared.reads):
            tables, by = scan.arguments(declared), declared.by
            sides, broken = declared.sides(*tables), declared.function(*tables)
            for side, other in (sides, sides[::-1]):
                alone = side.parts.filter(pl.len().over(by) == 1)
                rows = alone.join(other.parts, by, how="semi").join(broken, by, how="anti")
                cells += [scan.cell(side.table, row, side.column, None) for row in rows.to_dicts()]
    return cells
