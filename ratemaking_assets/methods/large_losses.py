"""Excess factors for large losses, smoothed over bands of the amount of insurance."""

from collections.abc import Sequence

import polars as pl

STEEPEST = 4.0  # growth from one band to the next, where only the top band has any excess
HALVINGS = 40


def smoothed_excess(bands: pl.DataFrame, by: Sequence[str]) -> pl.DataFrame:
    """Adds the curve `base_excess` × `growth` ^ `band` for `excess_losses` / `normal_losses`.

    Each group has the `base_excess` that keeps its excess losses. All share one `growth`, at
    least 1: that which also keeps the mean band of all excess losses.
    """
    normal, excess, band = pl.col("normal_losses"), pl.col("excess_losses"), pl.col("band")

    def base(growth: float) -> pl.Expr:
        return (excess.sum() / (normal * growth**band).sum()).over(by)

    low, high = 1.0, STEEPEST
    for _ in range(HALVINGS):
        growth = (low + high) / 2
        gap = (band * (excess - normal * base(growth) * growth**band)).sum()
        # Excess is in dollars, so a smaller gap is noise: as where a group has one band.
        low, high = (growth, high) if bands.select(gap > 1e-3).item() else (low, growth)
    return bands.with_columns(growth=low, base_excess=base(low))
