"""Formulas that several exhibits share."""

import polars as pl

from ratemaking_assets.formulas.functions import (
    Keys,
    ceil,
    exp,
    floor,
    forecast,
    ln,
    lower_knot,
    opaque,
    round_to,
    slope,
    sqrt,
    upper_knot,
    when,
    worded,
)
from ratemaking_assets.formulas.nodes import Formula, Operand, lifted
from ratemaking_assets.methods.rounding import GUARD_PLACES

_END = pl.col("period_end")
# The `period_end` of a row as time, to fit a trend against.
TIME_IN_YEARS = opaque(_END.dt.year() + _END.dt.month() / 12, "time in years")


def stepped_credibility(volume: Formula, standard: Operand, step: Operand = 0.1) -> Formula:
    """The largest multiple of `step`, at most 1, whose whole minimum volume is reached."""
    # A minimum rounds to the volume or less just when it is under the whole volume plus a half.
    steps = ceil(sqrt((floor(volume) + 0.5) / standard) / step) - 1
    return worded(
        round_to(steps * step, GUARD_PLACES).at_most(1),
        "{root}, rounded down to a multiple of {step}, at most 1",
        root=sqrt(volume / standard),
        step=step,
    )


def credibility_weighted(own: Operand, complement: Operand, credibility: Formula) -> Formula:
    return credibility * own + (1 - credibility) * complement


def compounded(annual_change: Formula, months: Operand) -> Formula:
    """The factor for that many months of an annual change."""
    return (1 + annual_change) ** (lifted(months) / 12)


def tempered(factor: Formula, share: Operand) -> Formula:
    """The factor with only that share of its change recognized."""
    return 1 + share * (factor - 1)


def ratio_or_zero(part: Formula, whole: Formula) -> Formula:
    ratio = part / whole
    return worded(when((whole == 0) & (part == 0), 0, ratio), "{ratio}", ratio=ratio)


def exponential_trend(value: Formula, over: Keys = ()) -> Formula:
    """The annual change of an exponential curve fitted to values by `period_end`."""
    return exp(slope(ln(value), TIME_IN_YEARS, over)) - 1


def exponential_curve(value: Formula) -> Formula:
    """That curve, at the row's own `period_end`."""
    curve = exp(forecast(TIME_IN_YEARS, ln(value), TIME_IN_YEARS, over="period_end"))
    return worded(curve, "the least squares exponential curve through {value}", value=value)


def knot_weight(at: Operand, x: Formula, over: Keys = ()) -> Formula:
    """0 at the lower knot and 1 at the upper; beyond those past an end. 0 with only one knot."""
    lower, upper = lower_knot(at, x, x, over), upper_knot(at, x, x, over)
    weight = (at - lower) / (upper - lower)
    return worded(when(upper > lower, weight, 0), "{weight}", weight=weight)


def interpolated(at: Operand, y: Formula, x: Formula, over: Keys = ()) -> Formula:
    """`y` on the straight line between the two rows around `at`. Past an end, the line goes on."""
    lower, upper = lower_knot(at, y, x, over), upper_knot(at, y, x, over)
    line = lower + knot_weight(at, when(y.is_blank(), None, x), over) * (upper - lower)
    return worded(line, "{y}, interpolated in {x} at {at}", y=y, x=x, at=at)
