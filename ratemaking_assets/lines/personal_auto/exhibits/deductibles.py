"""Physical damage loss costs by deductible."""

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, rows_of, sum_of
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.schemas.personal_auto.exhibits.statewide import (
    DeductibleChanges,
    DeductibleLossCosts,
)

STAGE = "statewide"


@exhibit(
    DeductibleLossCosts,
    stage=STAGE,
    title="Physical damage loss costs by deductible",
    printed_as="C11",
    headline=pl.col("base_loss_costs").last(),
)
def deductible_loss_costs(
    deductibles: Rows,
    symbol_trends: Rows,
    model_year_trends: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """Aggregate loss costs at the present level, after symbol and model year trend."""
    rows = rows_of(deductibles)
    rows.untrended_loss_costs = deductibles.aggregate_loss_costs
    rows.symbol_factor = symbol_trends.where(year=settings.review_date.year).factor
    rows.model_year_factor = model_year_trends.factor
    trended = rows.untrended_loss_costs * rows.symbol_factor * rows.model_year_factor
    rows.base_loss_costs = rounded(trended, 0)
    rows.aggregate_loss_costs = rounded(rows.base_loss_costs * rows.relativity, 0)

    rows.add_total("deductible")
    for column in ("untrended_loss_costs", "base_loss_costs", "aggregate_loss_costs"):
        rows.total[column] = sum_of(rows[column])
    rows.total.relativity = rounded(rows.aggregate_loss_costs / rows.base_loss_costs, 3)
    return rows


@exhibit(
    DeductibleChanges,
    stage=STAGE,
    title="Physical damage changes by deductible",
    printed_as="A3",
    headline=pl.col("filed_change").last(),
)
def deductible_changes(deductible_loss_costs: Rows, statewide_indications: Rows) -> Rows:
    """The filed change at each deductible. The deductible relativities do not change."""
    rows = rows_of(deductible_loss_costs.all)
    rows.all.filed_change = statewide_indications.filed_change
    return rows
