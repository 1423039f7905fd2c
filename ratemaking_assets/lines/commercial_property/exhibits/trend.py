"""Trend in the external cost indices."""

from dataclasses import replace
from datetime import date

import polars as pl

from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.exhibits.cost_indices import INDEX_CHART, fitted_quarters
from ratemaking_assets.methods import indices as index_methods
from ratemaking_assets.methods import periods, trend
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.commercial_property.exhibits.trend import LossProjectionFactors
from ratemaking_assets.schemas.common.exhibits import CostIndices, CurrentCostFactors
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "trend"
INDEX_PLACES, DECEMBER = 3, 12
FIRST_FACTOR = pl.col("factor").first()
ANNUAL_CHANGE = Selection(
    name="annual_change",
    description="Replaces the fitted yearly change of a cost index.",
    selected="annual_change",
    indicated="fitted_change",
    segment=None,
    key=("index",),
    low=-0.25,
    high=0.5,
    step=0.005,
)
STUDY_ANNUAL_CHANGE = replace(
    ANNUAL_CHANGE,
    name="study_annual_change",
    description="An index's yearly change at the study's date; needed without its quarters.",
    required=True,
)


@exhibit(
    CostIndices,
    stage=STAGE,
    printed_as="Table 21",
    headline=pl.col("value").last(),
    chart=INDEX_CHART,
)
def cost_indices(
    indices: pl.DataFrame, settings: PropertySettings, rounding: Rounding
) -> pl.DataFrame:
    """The cost of buildings, of contents and of lost business, over the fitted quarters.

    `value` = the series blended by `trend.index_weights`, to 3 places.
    """
    return fitted_quarters(indices, settings.trend, INDEX_PLACES, rounding)


@exhibit(CurrentCostFactors, stage=STAGE, printed_as="Table 21", headline=FIRST_FACTOR)
def current_cost_factors(
    indices: pl.DataFrame, settings: PropertySettings, rounding: Rounding
) -> pl.DataFrame:
    """How far costs have moved since each calendar year.

    `average_index` = the index's yearly average; without one, the mean of its four quarters.
    `factor` = `latest_index` / `average_index`, to 3 places.
    """
    return cost_factors_to(settings.trend.latest_quarter_end, indices, settings, rounding)


@exhibit(
    LossProjectionFactors,
    stage=STAGE,
    printed_as="Table 21",
    selects=[ANNUAL_CHANGE],
    headline=FIRST_FACTOR,
)
def loss_projection_factors(
    cost_indices: pl.DataFrame,
    settings: PropertySettings,
    selections: Selections,
    rounding: Rounding,
) -> pl.DataFrame:
    """How far costs will move from the latest quarter to the average future accident.

    `fitted_change` is that of a least squares line through the logs of the index, to 4 places.
    `months` run from the middle of the latest quarter.
    `factor` = (1 + `annual_change`) ^ (`months` / 12), to 4 places.
    """
    current = periods.quarter_middle(settings.trend.latest_quarter_end)
    months = settings.future_accident_date - current
    return (
        fitted_changes(cost_indices, rounding)
        .pipe(selections.apply, ANNUAL_CHANGE)
        .with_columns(
            months=months,
            factor=rounding(trend.projection_factor(pl.col("annual_change"), months), 4),
        )
    )


def fitted_changes(quarters: pl.DataFrame, rounding: Rounding) -> pl.DataFrame:
    fits = trend.exponential_fit(quarters, trend.years_of(), "value", by=["index"])
    return fits.select("index", "r_squared", fitted_change=rounding(pl.col("annual_change"), 4))


def cost_factors_to(
    quarter_end: date, indices: pl.DataFrame, settings: PropertySettings, rounding: Rounding
) -> pl.DataFrame:
    """The factor from each calendar year that is over by that quarter to the quarter."""
    weights, known = (
        settings.trend.index_weights,
        indices.filter(pl.col("period_end") <= quarter_end),
    )
    averages = index_methods.yearly_averages(known, weights, DECEMBER, INDEX_PLACES, rounding)
    quarter = known.filter(pl.col("months") == 3, pl.col("period_end") == quarter_end)
    latest = index_methods.blend(quarter, weights, INDEX_PLACES, rounding)
    return index_methods.current_cost_factors(averages, latest, rounding)
