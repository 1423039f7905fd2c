"""Loss adjustment expense."""

import polars as pl

from ratemaking_assets.methods.rounding import FILING, Rounding


def lae_ratios(expenses: pl.DataFrame, rounding: Rounding = FILING) -> pl.DataFrame:
    """Adds `ratio`: `lae` over `losses`."""
    return expenses.with_columns(ratio=rounding(pl.col("lae") / pl.col("losses"), 3))


def average_lae_ratios(ratios: pl.DataFrame, rounding: Rounding = FILING) -> pl.DataFrame:
    """The `average_ratio` of each `group`: every year counts the same."""
    average = rounding(pl.col("ratio").mean(), 3)
    return ratios.group_by("group", maintain_order=True).agg(average_ratio=average)
