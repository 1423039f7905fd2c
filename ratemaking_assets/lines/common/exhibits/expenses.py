"""Loss adjustment expense."""

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    mean_of,
    rows_of,
    selected,
    setting,
)
from ratemaking_assets.graph import exhibit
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
def lae_ratios(expenses: Rows, rounded: Rounded) -> Rows:
    """The ratio of loss adjustment expense to losses in each year."""
    rows = rows_of(expenses)
    rows.ratio = rounded(rows.lae / rows.losses, 3)
    return rows


@exhibit(
    LaeFactors,
    stage=STAGE,
    title="Loss adjustment expense factors",
    selects=[LAE_RATIO],
    headline=pl.col("factor").first(),
)
def lae_factors(lae_ratios: Rows, selections: Selections, rounded: Rounded) -> Rows:
    """The factor that loads losses for loss adjustment expense."""
    rows = rows_of(lae_ratios.distinct("group"))
    rows.average_ratio = rounded(mean_of(lae_ratios.ratio), 3)
    rows.selected_ratio = selected(LAE_RATIO, selections)
    rows.factor = 1 + rows.selected_ratio
    return rows


def lae_factor(rows: Rows, lae_factors: Rows, settings: Settings) -> Formula:
    """The factor of the expense group of each row's `segment`."""
    groups = lae_factors.frame["group"].to_list()
    for segment in sorted(set(rows.frame["segment"])):
        if (group := settings.expenses.group.of(segment)) not in groups:
            cause = f"expenses.group names {group}, which is not in expenses"
            raise InputError(Problem(cause, suggestion(group, groups), "settings"))
    return lae_factors.at(group=setting(settings, "expenses.group")).factor
