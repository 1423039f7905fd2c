"""Loss adjustment expense (LAE) ratios."""

import polars as pl

from ratemaking_assets.methods import MethodError
from ratemaking_assets.methods.arguments import NUMBER, checked, columns, keys
from ratemaking_assets.methods.rounding import FILING, Rounding

LOSSES, LAE, ALLOCATED = pl.col("losses"), pl.col("lae"), pl.col("allocated_lae")
INCURRED, PAID = pl.col("incurred_losses"), pl.col("paid_losses")
OPTIONAL = ("allocated_lae", "incurred_losses", "paid_losses")


@checked
def lae_ratios(expenses: pl.DataFrame, rounding: Rounding = FILING) -> pl.DataFrame:
    """Adds `ratio`: `lae` / `losses`."""
    expenses = columns(expenses, {"losses": NUMBER, "lae": NUMBER})
    _refuse(expenses, LOSSES == 0, "an LAE ratio needs losses other than 0")
    return expenses.with_columns(ratio=rounding(LAE / LOSSES, 3))


@checked
def average_lae_ratios(ratios: pl.DataFrame, rounding: Rounding = FILING) -> pl.DataFrame:
    """The `average_ratio` of each `group`: the straight average of the years that have one."""
    year = ["group", "year"] if "year" in ratios.columns else []
    ratios = columns(ratios, {**keys(["group"]), "ratio": NUMBER}, unique=year)
    average = rounding(pl.col("ratio").mean(), 3)
    return ratios.group_by("group", maintain_order=True).agg(average_ratio=average)


@checked
def experience_lae_ratios(expenses: pl.DataFrame, rounding: Rounding = FILING) -> pl.DataFrame:
    """Adds `ratio`: the load for LAE that is not already included in the experience.

    Where `allocated_lae` is given, the experience includes it. Where `incurred_losses` and
    `paid_losses` are given, the experience is paid, and the load also converts it to incurred.
    """
    blanks = {name: pl.lit(None, pl.Float64) for name in OPTIONAL if name not in expenses.columns}
    amounts = dict.fromkeys(["losses", "lae", *OPTIONAL], NUMBER)
    expenses = columns(expenses.with_columns(**blanks), amounts)
    for fault, cause in (
        (INCURRED.is_null() != PAID.is_null(), "give both incurred_losses and paid_losses"),
        (
            ALLOCATED.is_not_null() & PAID.is_not_null(),
            "give allocated_lae or paid_losses, not both",
        ),
        (LOSSES + ALLOCATED.fill_null(0) == 0, "an LAE ratio needs losses other than 0"),
        (PAID == 0, "an incurred to paid factor needs paid_losses other than 0"),
    ):
        _refuse(expenses, fault, cause)
    loaded = pl.when(ALLOCATED.is_null()).then(LOSSES + LAE)
    ratio = pl.coalesce(
        (LAE - ALLOCATED) / (LOSSES + ALLOCATED),
        loaded / LOSSES * (INCURRED / PAID).fill_null(1) - 1,
    )
    return expenses.with_columns(
        unallocated_lae=LAE - ALLOCATED,
        losses_and_allocated_lae=LOSSES + ALLOCATED,
        losses_and_lae=loaded,
        lae_factor=loaded / LOSSES,
        incurred_to_paid_factor=INCURRED / PAID,
        ratio=rounding(ratio, 4),
    )


def _refuse(expenses: pl.DataFrame, fault: pl.Expr, cause: str) -> None:
    for row in expenses.select(fault.arg_true()).to_series().head(1):
        raise MethodError(f"{cause} (row {row + 1})")
