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


def experience_lae_ratios(expenses: pl.DataFrame, rounding: Rounding = FILING) -> pl.DataFrame:
    """Adds `ratio`: the load that experience needs beyond what it already holds.

    Where `allocated_lae` is given, experience includes it. Where `incurred_losses` and
    `paid_losses` are given, experience is paid, and the load takes it to incurred as well.
    """
    losses, lae, allocated = pl.col("losses"), pl.col("lae"), pl.col("allocated_lae")
    loaded = pl.when(allocated.is_null()).then(losses + lae)
    to_incurred = pl.col("incurred_losses") / pl.col("paid_losses")
    ratio = pl.coalesce(
        (lae - allocated) / (losses + allocated), loaded / losses * to_incurred.fill_null(1) - 1
    )
    return expenses.with_columns(
        unallocated_lae=lae - allocated,
        losses_and_allocated_lae=losses + allocated,
        losses_and_lae=loaded,
        lae_factor=loaded / losses,
        incurred_to_paid_factor=to_incurred,
        ratio=rounding(ratio, 4),
    )
