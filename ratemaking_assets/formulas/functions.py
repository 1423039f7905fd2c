"""What formulas are written with, beside Python's operators."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from types import EllipsisType

import polars as pl

from ratemaking_assets.formulas.nodes import (
    Aggregate,
    Aggregation,
    Constant,
    Formula,
    Opaque,
    Operand,
    Reference,
    Scalar,
    Selected,
    Setting,
    Worded,
    call,
    lifted,
    references,
)
from ratemaking_assets.formulas.rows import Rows
from ratemaking_assets.settings.model import BySegment
from ratemaking_assets.settings.selections import Selection, Selections

Keys = str | Sequence[str]


@dataclass(frozen=True)
class Rounded:
    """`rounded(value, places)`, which does nothing in a review with `rounding = "none"`."""

    carried: bool = True

    def __call__(self, value: Operand, places: int) -> Formula:
        return round_to(value, places) if self.carried else lifted(value)

    def change(self, factor: Operand, places: int = 3) -> Formula:
        """The rounded factor less 1, clear of the subtraction's noise."""
        return self(self(factor, places) - 1, places)


def round_to(value: Operand, places: int) -> Formula:
    """Rounds in every review, half away from zero: for a figure that is filed."""
    return call("round", value, places)


def floor(value: Operand) -> Formula:
    return call("floor", value)


def ceil(value: Operand) -> Formula:
    return call("ceil", value)


def sqrt(value: Operand) -> Formula:
    return call("sqrt", value)


def exp(value: Operand) -> Formula:
    return call("exp", value)


def ln(value: Operand) -> Formula:
    return call("ln", value)


def lesser(*values: Operand) -> Formula:
    """The least of those that are not blank."""
    return call("lesser", *values)


def greater(*values: Operand) -> Formula:
    """The greatest of those that are not blank."""
    return call("greater", *values)


def when(test: Operand, then: Operand, otherwise: Operand = None) -> Formula:
    """A test of a blank figure fails."""
    return call("if", test, then, otherwise)


def added(terms: Iterable[Operand]) -> Formula:
    """The terms with + between them."""
    return reduce(lambda left, right: left + right, map(lifted, terms))


def setting(
    settings: object, name: str, *parts: Operand, default: Scalar | EllipsisType = ...
) -> Formula:
    """The setting of that dotted name, for the row's `segment` if it is set by segment.

    `parts` lead on into a table or a list. A missing value is refused, unless there is a default.
    """
    value: object = settings
    for step in name.split("."):
        value = None if value is None else getattr(value, step)
    path = tuple(map(lifted, parts))
    if isinstance(value, BySegment):
        value = value.root
        if isinstance(value, dict):
            path = (Reference(None, "segment"), *path)
    if isinstance(default, EllipsisType):
        return Setting(name, value, path, None, is_required=True)
    return Setting(name, value, path, default, is_required=False)


def selected(selection: Selection, selections: Selections) -> Formula:
    """The value that is selected for the row, or else the one that `selection` indicates."""
    indicated = selection.indicated
    own = Reference(None, indicated) if isinstance(indicated, str) else Constant(indicated)
    return Selected(selection, selections, own)


def opaque(
    value: Scalar | pl.Expr | pl.DataFrame, description: str, *reads: Formula | Rows
) -> Formula:
    """A value that no cell formula can give, such as an iterative fit, or months between dates.

    It is a number, a Polars expression on the rows, or a frame of key columns and then the values.
    `reads` are the columns, settings and whole tables that it would change with.
    """
    columns: list[Formula] = []
    for read in reads:
        if isinstance(read, Rows):
            sheet = read.view.sheet
            columns += [read[name] for name in sheet.columns if name not in sheet.labels]
        else:
            columns.append(read)
    return Opaque(value, description, tuple(columns))


def worded(formula: Formula, wording: str, **operands: Operand) -> Formula:
    """The formula, which a footnote gives as `wording` with the operands at their {names}."""
    return Worded(formula, wording, {name: lifted(value) for name, value in operands.items()})


def sum_of(value: Formula, over: Keys = ()) -> Formula:
    return _aggregate("sum", over, value)


def mean_of(value: Formula, over: Keys = ()) -> Formula:
    return _aggregate("mean", over, value)


def median_of(value: Formula, over: Keys = ()) -> Formula:
    return _aggregate("median", over, value)


def min_of(value: Formula, over: Keys = ()) -> Formula:
    return _aggregate("min", over, value)


def max_of(value: Formula, over: Keys = ()) -> Formula:
    return _aggregate("max", over, value)


def product_of(value: Formula, over: Keys = ()) -> Formula:
    return _aggregate("product", over, value)


def count_of(value: Formula, over: Keys = ()) -> Formula:
    """How many are not blank."""
    return _aggregate("count", over, value)


def weighted_mean(value: Formula, weight: Formula, over: Keys = ()) -> Formula:
    """Σ value × weight / Σ weight. Unlike the other aggregates, a blank makes it blank."""
    return _aggregate("weighted_mean", over, value, weight)


def slope(y: Formula, x: Formula, over: Keys = ()) -> Formula:
    """That of the least squares line."""
    return _aggregate("slope", over, y, x)


def r_squared(y: Formula, x: Formula, over: Keys = ()) -> Formula:
    return _aggregate("r_squared", over, y, x)


def forecast(at: Operand, y: Formula, x: Formula, over: Keys = ()) -> Formula:
    """The least squares line, where `x` is `at`."""
    return _aggregate("forecast", over, y, x, at=lifted(at))


def lower_knot(at: Operand, y: Formula, x: Formula, over: Keys = ()) -> Formula:
    """`y` in the lower of the two rows whose `x` are around `at`. Past an end, the two nearest."""
    return _aggregate("lower_knot", over, y, x, at=lifted(at))


def upper_knot(at: Operand, y: Formula, x: Formula, over: Keys = ()) -> Formula:
    """`y` in the row after that of `lower_knot`."""
    return _aggregate("upper_knot", over, y, x, at=lifted(at))


def _aggregate(
    function: Aggregation, over: Keys, *operands: Formula, at: Formula | None = None
) -> Formula:
    """It ranges over the operands' table with the most keys, or the first of those."""
    views = [read.view for operand in operands for read in references(operand) if read.view]
    if not views:
        raise TypeError(f"the {function} needs a column to range over")
    among = max(views, key=lambda view: len(view.sheet.keys))
    return Aggregate(function, operands, among, (over,) if isinstance(over, str) else (*over,), at)
