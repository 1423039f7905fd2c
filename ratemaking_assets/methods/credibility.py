"""Credibility: the square root rule, Bühlmann's formula, and credibility weighting."""

from typing import Annotated

import polars as pl

from ratemaking_assets.methods.arguments import POSITIVE, Figures, Number, checked
from ratemaking_assets.methods.rounding import GUARD_PLACES, round_half_away

NON_NEGATIVE, SHARE = Number(low=0), Number(low=0, high=1)
Volume = Annotated[pl.Expr, NON_NEGATIVE.expression]
Standard = Annotated[pl.Expr | float, POSITIVE.figures]


@checked
def square_root_credibility(volume: Volume, standard: Standard) -> pl.Expr:
    """√(volume / the full credibility standard), at most 1."""
    return (volume / standard).sqrt().clip(upper_bound=1)


@checked
def minimum_volume(
    credibility: Annotated[pl.Expr, SHARE.expression], standard: Standard
) -> pl.Expr:
    """The volume, to a whole number, that earns this credibility under the square root rule."""
    return round_half_away(standard * credibility**2, 0)


@checked
def stepped_credibility(
    volume: Volume,
    standard: Standard,
    step: Annotated[float, Number(above=0, high=1).figures] = 0.1,
) -> pl.Expr:
    """The largest multiple of `step`, at most 1, whose `minimum_volume` is reached."""
    # A minimum rounds to the volume or less exactly when it is under the whole volume plus a half.
    limit = ((volume.cast(pl.Float64).round(GUARD_PLACES).floor() + 0.5) / standard).sqrt()
    steps = (limit / step).round(GUARD_PLACES).ceil() - 1
    return (steps * step).round(GUARD_PLACES).clip(0, 1)


@checked
def buhlmann_credibility(
    volume: Annotated[pl.Expr, NON_NEGATIVE.figures],
    k: Annotated[pl.Expr | float, NON_NEGATIVE.figures],
) -> pl.Expr:
    """P / (P + K). No volume has no credibility, even where K is 0."""
    total = volume + k
    return volume / (total + (total == 0))


@checked
def credibility_weighted(
    own: Figures, complement: Figures, credibility: Annotated[pl.Expr, SHARE.figures]
) -> pl.Expr:
    """Z × own + (1 − Z) × complement."""
    return credibility * own + (1 - credibility) * complement
