"""How far experience is believed."""

import polars as pl

from ratemaking_assets.methods.rounding import GUARD_PLACES, round_half_away


def square_root_credibility(volume: pl.Expr, standard: pl.Expr | float) -> pl.Expr:
    """√(volume / standard), at most 1."""
    return (volume / standard).sqrt().clip(upper_bound=1)


def minimum_volume(credibility: pl.Expr, standard: pl.Expr | float) -> pl.Expr:
    """The whole volume that earns this credibility under the square root rule."""
    return round_half_away(standard * credibility**2, 0)


def stepped_credibility(volume: pl.Expr, standard: pl.Expr | float, step: float = 0.1) -> pl.Expr:
    """The largest multiple of `step`, at most 1, whose `minimum_volume` is reached."""
    # A minimum rounds to the volume or less just when it is under the whole volume plus a half.
    limit = ((volume.cast(pl.Float64).round(GUARD_PLACES).floor() + 0.5) / standard).sqrt()
    steps = (limit / step).round(GUARD_PLACES).ceil() - 1
    return (steps * step).round(GUARD_PLACES).clip(0, 1)


def buhlmann_credibility(volume: pl.Expr, k: pl.Expr | float) -> pl.Expr:
    """P / (P + K)."""
    return volume / (volume + k)


def credibility_weighted(own: pl.Expr, complement: pl.Expr, credibility: pl.Expr) -> pl.Expr:
    """Z × own + (1 − Z) × complement."""
    return credibility * own + (1 - credibility) * complement
