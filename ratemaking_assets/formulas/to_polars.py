"""Computes a formula, a whole column at a time."""

import operator
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from inspect import unwrap
from typing import Any

import polars as pl

from ratemaking_assets.formulas.matching import matches
from ratemaking_assets.formulas.nodes import (
    Aggregate,
    Aggregation,
    Call,
    Constant,
    Formula,
    Function,
    Opaque,
    Reference,
    Selected,
    Setting,
    Worded,
)
from ratemaking_assets.formulas.sheets import Sheet, View, gathered
from ratemaking_assets.methods import MethodError
from ratemaking_assets.methods.rounding import GUARD_PLACES, round_down, round_half_away
from ratemaking_assets.problems import InputError, Problem, described

FUNCTIONS: dict[Function, Callable[..., pl.Expr]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": lambda base, power: base.cast(pl.Float64) ** power,
    "neg": operator.neg,
    "sqrt": pl.Expr.sqrt,
    "exp": pl.Expr.exp,
    "ln": pl.Expr.log,
    "abs": pl.Expr.abs,
    "floor": round_down,
    "ceil": lambda value: value.cast(pl.Float64).round(GUARD_PLACES).ceil(),
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "and": operator.and_,
    "or": operator.or_,
    "not": operator.invert,
    "is_blank": pl.Expr.is_null,
    "if": lambda test, then, otherwise: pl.when(test).then(then).otherwise(otherwise),
    "or_else": pl.coalesce,
    "lesser": pl.min_horizontal,
    "greater": pl.max_horizontal,
}
ARITHMETIC, NUMBERS = ("+", "-", "*", "/"), (pl.Float64, pl.Int64)
# Without the check of its arguments, which calls back to Python.
_round: Callable[[pl.Expr, int], pl.Expr] = unwrap(round_half_away)

Y, X, AT = pl.col("0"), pl.col("1"), pl.col("at").first()
DX, DY = X - X.mean(), Y - Y.mean()
SLOPE = (DX * DY).sum() / (DX**2).sum()
EXPLAINED = (DX * DY).sum() ** 2 / (DX**2).sum() / (DY**2).sum()
# Past either end, the last two knots serve.
LOWER = pl.max_horizontal(pl.min_horizontal((X <= AT).sum(), pl.len() - 1).cast(pl.Int64) - 1, 0)
AGGREGATIONS: dict[Aggregation, pl.Expr] = {
    "sum": Y.sum(),
    "mean": Y.mean(),
    "median": Y.median(),
    "min": Y.min(),
    "max": Y.max(),
    "product": Y.product(),
    "count": Y.count().cast(pl.Int64),
    "weighted_mean": pl.when((Y * X).null_count() == 0).then((Y * X).sum() / X.sum()),
    "slope": SLOPE,
    # A level series lies on its line.
    "r_squared": pl.when(Y.n_unique() == 1).then(1.0).otherwise(EXPLAINED.clip(0, 1)),
    "forecast": Y.mean() + SLOPE * (AT - X.mean()),
    "lower_knot": Y.sort_by(X).get(LOWER),
    "upper_knot": Y.sort_by(X).get(pl.min_horizontal(LOWER + 1, pl.len() - 1)),
}
OF_NO_ROWS = {"sum": 0, "count": 0, "product": 1}
FITS = ("slope", "r_squared", "forecast")
OF_POINTS = (*FITS, "lower_knot", "upper_knot")  # these take the rows that have both figures


@dataclass(frozen=True)
class Computation:
    """Some rows of a sheet. Inside an aggregate, they are the rows that it ranges over."""

    sheet: Sheet[Formula]
    rows: Sequence[int]
    trace: dict[Hashable, dict[int, Any]]
    among: View[Formula] | None = None  # the view that the rows are of

    def series(self, formula: Formula) -> pl.Series:
        result = self._compiled(formula)
        if isinstance(result, pl.Expr):
            result = pl.select(result).to_series()
        return result if len(result) == len(self.rows) else result.new_from_index(0, len(self.rows))

    def _compiled(self, formula: Formula) -> pl.Expr | pl.Series:
        match formula:
            case Constant():
                return pl.lit(formula.value)
            case Reference():
                return self._looked_up(formula)
            case Call(function="round", operands=(value, Constant(value=int(places)))):
                return _round(self._expression(value).cast(pl.Float64), places)
            case Call(function, (left, right)) if function in ARITHMETIC:
                return self._arithmetic(function, left, right)
            case Call():
                return FUNCTIONS[formula.function](*map(self._expression, formula.operands))
            case Worded():
                return self._compiled(formula.formula)
            case Aggregate():
                return self._aggregated(formula)
            case Setting():
                return self._setting(formula)
            case Selected():
                return self._selected(formula)
            case Opaque():
                return self._opaque(formula)
        raise TypeError(f"{formula!r} is not a node")

    def _expression(self, formula: Formula) -> pl.Expr:
        return _as_expression(self._compiled(formula))

    def _arithmetic(self, function: Function, *operands: Formula) -> pl.Expr | pl.Series:
        """On whole series where it can be, since planning a query takes longer than running it."""
        parts = [
            pl.Series(
                [part.value] * len(self.rows), dtype=pl.Float64 if part.value is None else None
            )
            if isinstance(part, Constant)
            else self._compiled(part)
            for part in operands
        ]
        if all(isinstance(part, pl.Series) and part.dtype in NUMBERS for part in parts):
            return FUNCTIONS[function](*parts)
        return FUNCTIONS[function](*map(_as_expression, parts))

    def _values(self, formula: Formula) -> list[Any]:
        return self.series(formula).to_list()

    def _note(self, node: Formula, found: Sequence[object]) -> None:
        noted = self.trace.setdefault((id(node), self.sheet), {})
        noted.update(zip(self.rows, found, strict=True))

    def _own(self, column: str) -> pl.Series:
        values = self.sheet.columns[column]
        return values if len(self.rows) == len(values) else gathered(values, self.rows)

    def _frame(self) -> pl.DataFrame:
        frame = self.sheet.frame()
        return frame if len(self.rows) == len(frame) else frame[list(self.rows)]

    def _looked_up(self, reference: Reference) -> pl.Series:
        view, column = reference.view, reference.column
        if view is None or is_own_row(view, self.sheet, self.among):
            self._note(reference, list(zip(self.rows)))
            return self._own(column)
        found = matches(view, self.sheet, self.rows, self._values)
        if found.only is None:
            raise LookupError(
                f"{view.sheet.name or 'rows'}.{column} has several rows for one of "
                f"{', '.join(self.sheet.keys)}: pick one with where() or at(), or aggregate them"
            )
        self._note(reference, found.rows)
        return view.sheet.columns[column][found.only]

    def _aggregated(self, node: Aggregate) -> pl.Series:
        found = matches(node.among, self.sheet, self.rows, self._values, node.over).rows
        self._note(node, found)
        ats = [0] * len(found) if node.at is None else self._values(node.at)
        asked = list(zip(found, ats, strict=True))
        groups = [(rows, at) for rows, at in dict.fromkeys(asked) if rows and at is not None]
        used = sorted({row for rows, _ in groups for row in rows})
        inner = Computation(node.among.sheet, used, self.trace, node.among)
        place = {row: position for position, row in enumerate(used)}
        members = [place[row] for rows, _ in groups for row in rows]
        numbers = [number for number, (rows, _) in enumerate(groups) for _ in rows]
        points = pl.DataFrame(
            [
                pl.Series("group", numbers, pl.Int64),
                pl.Series("at", [groups[number][1] for number in numbers], pl.Float64),
                *(
                    gathered(inner.series(operand), members).cast(pl.Float64).alias(str(position))
                    for position, operand in enumerate(node.operands)
                ),
            ]
        )
        if node.function in OF_POINTS:
            points = points.drop_nulls()
        figures = dict(points.group_by("group").agg(AGGREGATIONS[node.function]).iter_rows())
        answers = {group: figures.get(number) for number, group in enumerate(groups)}
        default = OF_NO_ROWS.get(node.function)
        result = pl.Series([answers.get(group, default) for group in asked], dtype=pl.Float64)
        if node.function in FITS and not result.is_finite().all():
            row = self.rows[(~result.is_finite()).arg_true()[0]]
            keys = dict(zip(self.sheet.keys, self.sheet.key(row), strict=True))
            raise MethodError(
                f"no trend can be fitted for {described(keys) or 'the series'}: it needs two or "
                "more dates, and an exponential fit needs values above 0"
            )
        return result

    def _setting(self, node: Setting) -> pl.Series:
        parts = [self._values(part) for part in node.parts]
        paths = list(zip(*parts, strict=True)) if parts else [()] * len(self.rows)
        entries = {path: _entry(node, path) for path in dict.fromkeys(paths)}
        self._note(node, [entries[path] for path in paths])
        values = [entries[path][1] for path in paths]
        is_float = any(isinstance(value, float) for _, value in entries.values())
        return pl.Series(values, dtype=pl.Float64 if is_float else None)

    def _selected(self, node: Selected) -> pl.Series:
        selection = node.selection
        indicated = self.series(node.indicated).cast(pl.Float64)
        selections = node.selections
        if selection not in selections.declared:
            raise LookupError(f"the exhibit does not declare the selection {selection.name}")
        is_needed = selection.required and indicated.has_nulls()
        if not is_needed and selection.name not in selections.rows["name"].to_list():
            return indicated
        keys = [key for key in (selection.segment, *selection.key) if key]
        rows = pl.DataFrame([*map(self._own, keys), indicated.alias("_indicated")])
        applied = replace(selection, indicated="_indicated")
        return replace(selections, declared=[applied]).apply(rows, applied)[selection.selected]

    def _opaque(self, node: Opaque) -> pl.Series:
        value = node.value
        if isinstance(value, pl.DataFrame):
            *keys, _ = value.columns
            known = {row[:-1]: row[-1] for row in value.iter_rows()}
            own = [self.sheet.values(key) for key in keys]
            figures = [known.get(tuple([column[row] for column in own])) for row in self.rows]
            result = pl.Series(figures, dtype=value.dtypes[-1])
        elif isinstance(value, pl.Expr):
            result = self._frame().with_columns(_=value)["_"]
        else:
            result = pl.Series([value] * len(self.rows))
        self._note(node, result.to_list())
        for read in node.reads:
            if isinstance(read, Reference) and read.view is not None:
                self._note(read, matches(read.view, self.sheet, self.rows, self._values, ()).rows)
            else:
                self.series(read)
        return result


def _as_expression(result: pl.Expr | pl.Series) -> pl.Expr:
    if isinstance(result, pl.Expr):
        return result
    return pl.lit(result.cast(pl.Float64) if result.dtype == pl.Null else result)


def is_own_row(view: View[Formula], sheet: Sheet[Formula], among: View[Formula] | None) -> bool:
    return view.sheet is sheet and (view.is_plain or (among is not None and view.repeats(among)))


def _entry(node: Setting, path: tuple[Any, ...]) -> tuple[tuple[Any, ...] | None, Any]:
    """The entry's path and value. A default has no path."""
    value: Any = node.value
    steps = []
    for part in path:
        if isinstance(value, Mapping) and part in value:
            steps.append(part)
        elif (
            isinstance(value, list | tuple)
            and isinstance(part, int | float)
            and -len(value) <= part < len(value)
        ):
            steps.append(int(part) % len(value))
        else:
            value = None
            break
        value = value[steps[-1]]
    if value is not None:
        return tuple(steps), value
    if node.is_required:
        wanted = f" for {', '.join(map(str, path))}" if path else ""
        raise InputError(Problem(f"{node.name} has no value{wanted}", "Add one.", table="settings"))
    return None, node.default
