"""Trend in the external cost indices."""

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, ln, opaque, r_squared, rows_of, selected
from ratemaking_assets.formulas.actuarial import TIME_IN_YEARS, compounded, exponential_trend
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.exhibits.cost_indices import (
    INDEX_CHART,
    cost_factors,
    fitted_indices,
)
from ratemaking_assets.methods.periods import quarter_middle
from ratemaking_assets.schemas.commercial_property.exhibits.trend import LossProjectionFactors
from ratemaking_assets.schemas.common.exhibits import CostIndices, CurrentCostFactors
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "trend"
INDEX_PLACES, DECEMBER = 3, 12
FIRST_FACTOR = pl.col("factor").first()
ANNUAL_CHANGE = Selection(
    name="annual_change",
    description="Replaces the fitted annual change of a cost index.",
    selected="annual_change",
    indicated="fitted_change",
    segment=None,
    key=("index",),
    low=-0.25,
    high=0.5,
    step=0.005,
)


@exhibit(
    CostIndices,
    stage=STAGE,
    printed_as="Table 21",
    headline=pl.col("value").last(),
    chart=INDEX_CHART,
)
def cost_indices(indices: Rows, settings: PropertySettings, rounded: Rounded) -> Rows:
    """The cost indices for buildings, contents and time element, over the fitted quarters."""
    return fitted_indices(indices, settings, INDEX_PLACES, rounded)


@exhibit(CurrentCostFactors, stage=STAGE, printed_as="Table 21", headline=FIRST_FACTOR)
def current_cost_factors(
    indices: Rows, cost_indices: Rows, settings: PropertySettings, rounded: Rounded
) -> Rows:
    """The factor from each calendar year's average cost level to that of the latest quarter."""
    known = indices.where(pl.col("period_end") <= settings.trend.latest_quarter_end)
    latest = cost_indices.latest("period_end")
    return cost_factors(known, latest, settings, DECEMBER, INDEX_PLACES, rounded)


@exhibit(
    LossProjectionFactors,
    stage=STAGE,
    printed_as="Table 21",
    selects=[ANNUAL_CHANGE],
    headline=FIRST_FACTOR,
)
def loss_projection_factors(
    cost_indices: Rows, settings: PropertySettings, selections: Selections, rounded: Rounded
) -> Rows:
    """The factor from the latest quarter's cost level to that of the future accident date."""
    rows = rows_of(cost_indices.distinct("index"))
    rows.fitted_change = rounded(exponential_trend(cost_indices.value), 4)
    rows.r_squared = r_squared(ln(cost_indices.value), TIME_IN_YEARS)
    rows.annual_change = selected(ANNUAL_CHANGE, selections)
    rows.months = opaque(
        settings.future_accident_date - quarter_middle(settings.trend.latest_quarter_end),
        "the months from the middle of the latest quarter to the future accident date",
    )
    rows.factor = rounded(compounded(rows.annual_change, rows.months), 4)
    return rows
