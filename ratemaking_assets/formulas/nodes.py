"""The nodes of a formula. They say what is computed, and know nothing of how it is rendered."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Literal, NoReturn, TypeAlias

import polars as pl

from ratemaking_assets.formulas.sheets import View
from ratemaking_assets.settings.selections import Selection, Selections

Scalar: TypeAlias = float | str | bool | date | None
Operand: TypeAlias = "Formula | Scalar"
Function = Literal[
    "+", "-", "*", "/", "^", "neg", "sqrt", "exp", "ln", "abs", "floor", "ceil", "round",
    "=", "<>", "<", "<=", ">", ">=", "and", "or", "not", "is_blank",
    "if", "or_else", "lesser", "greater",
]  # fmt: skip
Aggregation = Literal[
    "sum", "mean", "median", "min", "max", "product", "count", "weighted_mean",
    "slope", "r_squared", "forecast", "lower_knot", "upper_knot",
]  # fmt: skip


class Formula:
    """A figure for each row of a table. Python's operators build larger formulas from it."""

    def __add__(self, other: Operand) -> "Formula":
        return call("+", self, other)

    def __radd__(self, other: Operand) -> "Formula":
        return call("+", other, self)

    def __sub__(self, other: Operand) -> "Formula":
        return call("-", self, other)

    def __rsub__(self, other: Operand) -> "Formula":
        return call("-", other, self)

    def __mul__(self, other: Operand) -> "Formula":
        return call("*", self, other)

    def __rmul__(self, other: Operand) -> "Formula":
        return call("*", other, self)

    def __truediv__(self, other: Operand) -> "Formula":
        return call("/", self, other)

    def __rtruediv__(self, other: Operand) -> "Formula":
        return call("/", other, self)

    def __pow__(self, other: Operand) -> "Formula":
        return call("^", self, other)

    def __rpow__(self, other: Operand) -> "Formula":
        return call("^", other, self)

    def __neg__(self) -> "Formula":
        return call("neg", self)

    def __abs__(self) -> "Formula":
        return call("abs", self)

    def __eq__(self, other: Operand) -> "Formula":  # type: ignore[override]
        return call("=", self, other)

    def __ne__(self, other: Operand) -> "Formula":  # type: ignore[override]
        return call("<>", self, other)

    def __lt__(self, other: Operand) -> "Formula":
        return call("<", self, other)

    def __le__(self, other: Operand) -> "Formula":
        return call("<=", self, other)

    def __gt__(self, other: Operand) -> "Formula":
        return call(">", self, other)

    def __ge__(self, other: Operand) -> "Formula":
        return call(">=", self, other)

    def __and__(self, other: Operand) -> "Formula":
        return call("and", self, other)

    def __or__(self, other: Operand) -> "Formula":
        return call("or", self, other)

    def __invert__(self) -> "Formula":
        return call("not", self)

    def __bool__(self) -> NoReturn:
        raise TypeError("a formula has a value for each row: use when(), &, | and ~")

    __hash__ = object.__hash__

    def at_least(self, floor: Operand) -> "Formula":
        return call("greater", self, floor)

    def at_most(self, ceiling: Operand) -> "Formula":
        return call("lesser", self, ceiling)

    def or_else(self, *others: Operand) -> "Formula":
        """This figure or, where it is blank, the first of the others that is not."""
        return call("or_else", self, *others)

    def is_blank(self) -> "Formula":
        return call("is_blank", self)


@dataclass(frozen=True, eq=False)
class Constant(Formula):
    value: Scalar


@dataclass(frozen=True, eq=False)
class Reference(Formula):
    """A column, in the row that has the reading row's keys. Without a view, in that row itself."""

    view: View[Formula] | None
    column: str


@dataclass(frozen=True, eq=False)
class Setting(Formula):
    """A setting or, where it is a table or a list, the entry that `parts` lead to."""

    name: str
    value: object
    parts: tuple[Formula, ...]
    default: Scalar
    is_required: bool


@dataclass(frozen=True, eq=False)
class Selected(Formula):
    """The value that is selected for the row, or else the indicated one."""

    selection: Selection
    selections: Selections
    indicated: Formula


@dataclass(frozen=True, eq=False)
class Opaque(Formula):
    """A value that no cell formula can give, and what it is worked out from.

    The value is a number, an expression on the reading rows, or a frame of keys and then values.
    """

    value: Scalar | pl.Expr | pl.DataFrame
    description: str
    reads: tuple[Formula, ...] = ()
    tables: tuple[str, ...] = ()  # read as a whole


@dataclass(frozen=True, eq=False)
class Call(Formula):
    function: Function
    operands: tuple[Formula, ...]


@dataclass(frozen=True, eq=False)
class Aggregate(Formula):
    """One figure from the rows of `among` that share the reading row's keys, less those `over`.

    The operands are worked out in each of those rows, and `at` in the reading row.
    """

    function: Aggregation
    operands: tuple[Formula, ...]
    among: View[Formula]
    over: tuple[str, ...] = ()
    at: Formula | None = None


@dataclass(frozen=True, eq=False)
class Worded(Formula):
    """A formula that a footnote gives in words: `wording` has a {name} for each of `operands`."""

    formula: Formula
    wording: str
    operands: Mapping[str, Formula]


def lifted(operand: Operand) -> Formula:
    if isinstance(operand, Formula):
        return operand
    if operand is None or isinstance(operand, int | float | str | date):
        return Constant(operand)
    raise TypeError(f"a formula cannot hold a {type(operand).__name__}: see setting() and opaque()")


def call(function: Function, *operands: Operand) -> Formula:
    return Call(function, tuple(map(lifted, operands)))


def in_row(formula: Formula) -> tuple[Formula, ...]:
    """The parts of a formula that are worked out in the same row as it is."""
    match formula:
        case Call():
            return formula.operands
        case Worded():
            return (formula.formula,)
        case Selected():
            return (formula.indicated,)
        case Setting():
            return formula.parts
        case Aggregate(at=at) if at is not None:
            return (at,)
    return ()


def references(formula: Formula) -> list[Reference]:
    """Those outside any aggregate, from left to right."""
    if isinstance(formula, Reference):
        return [formula]
    return [found for part in in_row(formula) for found in references(part)]
