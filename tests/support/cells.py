"""Works out each cell's formula from the cells that it reads, without Polars."""

import math
import operator
import statistics
from decimal import ROUND_HALF_UP, Decimal

from ratemaking_assets.formulas.cells import Apply, Each, cell
from ratemaking_assets.formulas.footnotes import footnotes


def _round(value, places):
    decimal = round(Decimal(repr(float(value))), int(places) + 8)
    return float(decimal.quantize(Decimal(10) ** -int(places), ROUND_HALF_UP))


def _knot(ys, xs, at, side):
    points = sorted(zip(xs, ys, strict=True))
    lower = max(min(sum(x <= at for x in xs), len(xs) - 1) - 1, 0)
    return points[min(lower + side, len(xs) - 1)][1]


def _forecast(ys, xs, at):
    slope, intercept = statistics.linear_regression(xs, ys)
    return intercept + slope * at


OF_FIGURES = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "neg": operator.neg,
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "abs": abs,
    "floor": lambda value: math.floor(round(value, 8)),
    "ceil": lambda value: math.ceil(round(value, 8)),
    "round": _round,
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "not": operator.not_,
}
OF_ROWS = {
    "sum": math.fsum,
    "mean": statistics.fmean,
    "median": statistics.median,
    "min": min,
    "max": max,
    "product": math.prod,
    "count": len,
    "weighted_mean": statistics.fmean,
    "slope": lambda ys, xs: statistics.linear_regression(xs, ys).slope,
    "r_squared": lambda ys, xs: statistics.correlation(xs, ys) ** 2 if len(set(ys)) > 1 else 1,
    "forecast": _forecast,
    "lower_knot": lambda ys, xs, at: _knot(ys, xs, at, 0),
    "upper_knot": lambda ys, xs, at: _knot(ys, xs, at, 1),
}


def evaluate(term):
    if not isinstance(term, Apply):
        return term.value
    function, operands = term.function, term.operands
    if function == "if":
        return evaluate(operands[1] if evaluate(operands[0]) else operands[2])
    if function in OF_ROWS:
        lists = [list(map(evaluate, each.terms)) for each in operands if isinstance(each, Each)]
        at = [evaluate(other) for other in operands if not isinstance(other, Each)]
        points = [point for point in zip(*lists, strict=True) if None not in point]
        if not points:
            return {"sum": 0, "count": 0, "product": 1}.get(function)
        if None in at or (function == "weighted_mean" and len(points) < len(lists[0])):
            return None
        return OF_ROWS[function](*map(list, zip(*points, strict=True)), *at)
    values = [evaluate(operand) for operand in operands]
    given = [value for value in values if value is not None]
    if function in ("selected", "or_else"):
        return next(iter(given), None)
    if function in ("lesser", "greater"):
        return (min if function == "lesser" else max)(given, default=None)
    if function in ("and", "or"):
        return (all if function == "and" else any)(values)
    if function == "is_blank":
        return not given
    return OF_FIGURES[function](*values) if len(given) == len(values) else None


def disagreements(table):
    """The computed cells of a table whose formula does not give their value, or that have none."""
    sheet = table.view.sheet
    for column in footnotes(table):
        for row in range(len(sheet)):
            own = cell(table, row, column)
            found = None if own.term is None else evaluate(own.term)
            if None in (found, own.value):
                agrees = found is None and own.value is None
            else:
                agrees = math.isclose(found, own.value, rel_tol=1e-9, abs_tol=1e-11)
            if not agrees:
                yield f"{own.table}.{column} at {own.keys} is {own.value}, not {found}"


def review_disagreements(review):
    return [text for name in review.line.nodes for text in disagreements(review.rows(name))]


def live_columns(review):
    """Whether each computed column outside the records has cell formulas in all its rows."""
    return {
        (name, column): all(case.is_live for case in cases)
        for name, exhibit in review.line.exhibits.items()
        if exhibit.stage not in ("records", "judgment")
        for column, cases in footnotes(review.rows(name)).items()
    }
