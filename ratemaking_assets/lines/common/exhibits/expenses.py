"""Loss adjustment expense."""

import polars as pl

from ratemaking_assets.graph import exhibit
from ratemaking_assets.methods import lae
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError, Problem, suggestion
from ratemaking_assets.schemas.common.exhibits import LaeFactors, LaeRatios
from ratemaking_assets.settings.model import Settings
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "expenses"
LAE_RATIO = Selection(
    name="lae_ratio",
    description="Replaces the average ratio of expense to losses.",
    selected="selected_ratio",
    indicated="average_ratio",
    segment="group",
    low=0,
    high=1,
    step=0.01,
)


@exhibit(
    LaeRatios,
    stage=STAGE,
    title="Loss adjustment expense by year",
    headline=pl.col("ratio").mean(),
)
def lae_ratios(expenses: pl.DataFrame, rounding: Rounding) -> pl.DataFrame:
    """What it costs to adjust a dollar of losses, year by year.

    `ratio` = `lae` / `losses`, to 3 places.
    """
    return lae.lae_ratios(expenses, rounding)


@exhibit(
    LaeFactors,
    stage=STAGE,
    title="Loss adjustment expense factors",
    selects=[LAE_RATIO],
    headline=pl.col("factor").first(),
)
def lae_factors(
    lae_ratios: pl.DataFrame, selections: Selections, rounding: Rounding
) -> pl.DataFrame:
    """The load on losses for the expense of adjusting them.

    `average_ratio` = the mean of the yearly ratios, to 3 places.
    `factor` = 1 + `selected_ratio`.
    """
    return (
        lae.average_lae_ratios(lae_ratios, rounding)
        .pipe(selections.apply, LAE_RATIO)
        .with_columns(factor=1 + pl.col("selected_ratio"))
    )


def with_lae_factor(
    frame: pl.DataFrame, lae_factors: pl.DataFrame, settings: Settings
) -> pl.DataFrame:
    """Adds `lae_factor`: that of the expense group of each row's segment."""
    factors = dict(lae_factors.select("group", "factor").iter_rows())
    for segment in frame["segment"].unique().sort():
        if (group := settings.expenses.group.of(segment)) not in factors:
            cause = f"expenses.group names {group}, which is not in expenses"
            raise InputError(Problem(cause, suggestion(group, factors), "settings"))
    groups = settings.expenses.group.column(frame).cast(pl.String)
    return frame.with_columns(lae_factor=groups.replace_strict(factors, return_dtype=pl.Float64))
