"""All rounding: half away from zero, as printed exhibits do it."""

from dataclasses import dataclass

import polars as pl

# Arithmetic leaves 98.30 × 1.45 a hair under 142.535. Rounding this many places further down
# restores the tie, and the nudge keeps the nearest binary number from falling short of it.
GUARD_PLACES = 8
NUDGE = 1 + 4e-15


def round_half_away(value: pl.Expr, places: int) -> pl.Expr:
    """Round as a person would round the decimal figure: 1.005 gives 1.01."""
    tie_restored = value.cast(pl.Float64).round(places + GUARD_PLACES) * NUDGE
    return tie_restored.round(places, mode="half_away_from_zero")


def round_down(value: pl.Expr) -> pl.Expr:
    """The whole number at or below the decimal figure: 0.6 × 35 gives 21."""
    return value.cast(pl.Float64).round(GUARD_PLACES).floor()


@dataclass(frozen=True)
class Rounding:
    """Whether a calculation carries rounded figures from step to step."""

    carried: bool = True

    def __call__(self, value: pl.Expr, places: int) -> pl.Expr:
        return round_half_away(value, places) if self.carried else value

    def change(self, factor: pl.Expr, places: int = 3) -> pl.Expr:
        """The rounded factor less 1, clear of the subtraction's noise."""
        return self(self(factor, places) - 1, places)

    def number(self, value: float, places: int) -> float:
        return float(pl.select(self(pl.lit(value), places)).item())


FILING = Rounding(carried=True)
UNROUNDED = Rounding(carried=False)
