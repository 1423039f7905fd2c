"""Excess factors for large losses, smoothed over bands of the amount of insurance."""

from collections.abc import Sequence

import polars as pl

MAXIMUM_GROWTH = 4.0  # from one band to the next; reached where only the top band has any excess
BISECTIONS = 40


def smoothed_excess(bands: pl.DataFrame, by: Sequence[str]) -> pl.DataFrame:
    """Fits the curve `base_excess` × `growth` ^ `band` to `excess_losses` / `normal_losses`.

    Each group's `base_excess` reproduces its excess losses. All groups share one `growth`, at
    least 1, which reproduces the average band of all excess losses.
    """
    normal, excess, band = pl.col("normal_losses"), pl.col("excess_losses"), pl.col("band")

    def base(growth: float) -> pl.Expr:
        return (excess.sum() / (normal * growth**band).sum()).over(by)

    low, high = 1.0, MAXIMUM_GROWTH
    for _ in range(BISECTIONS):
        growth = (low + high) / 2
        gap = (band * (excess - normal * base(growth) * growth**band)).sum()
        # The gap is in dollars, so a smaller one is floating point noise.
        low, high = (growth, high) if bands.select(gap > 1e-3).item() else (low, growth)
    return bands.with_columns(growth=low, base_excess=base(low))
