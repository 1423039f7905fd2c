"""Rounding half away from zero, as printed exhibits and Excel do."""

from dataclasses import dataclass
from typing import Annotated

import polars as pl

from ratemaking_assets.methods.arguments import NUMBER, Number, checked

# Floating point leaves 98.30 × 1.45 just under 142.535. Rounding this many places further down
# restores the tie, and the nudge keeps the nearest binary number from falling short of it.
GUARD_PLACES = 8
NUDGE = 1 + 4e-15


def _as_float(value: object, name: str) -> pl.Expr:
    """Rounding is frequent, so the common types are cast without a look at their values."""
    if not isinstance(value, pl.Expr):
        return NUMBER.expression(value, name).cast(pl.Float64)
    return value.pipe_with_dtype(
        lambda figures, dtype: (
            figures.cast(pl.Float64)
            if dtype == pl.Float64 or dtype.is_integer()
            else NUMBER.expression(figures, name)
        )
    )


Value = Annotated[pl.Expr, _as_float]


@checked
def round_half_away(
    value: Value, places: Annotated[int, Number(low=0, high=15, whole=True).scalar]
) -> pl.Expr:
    """Rounds the decimal figure, not its binary approximation: 1.005 gives 1.01."""
    tie_restored = value.round(places + GUARD_PLACES) * NUDGE
    return tie_restored.round(places, mode="half_away_from_zero")


@checked
def round_down(value: Value) -> pl.Expr:
    """The whole number at or below the decimal figure: 0.6 × 35 gives 21."""
    return value.round(GUARD_PLACES).floor()


@dataclass(frozen=True)
class Rounding:
    """Whether a calculation carries rounded figures from step to step."""

    carried: bool = True

    def __call__(self, value: pl.Expr, places: int) -> pl.Expr:
        return round_half_away(value, places) if self.carried else value

    def change(self, factor: pl.Expr, places: int = 3) -> pl.Expr:
        """The rounded factor less 1, without the subtraction's floating point noise."""
        return self(self(factor, places) - 1, places)

    def number(self, value: float, places: int) -> float:
        return float(pl.select(self(pl.lit(value), places)).item())


FILING = Rounding(carried=True)
UNROUNDED = Rounding(carried=False)
