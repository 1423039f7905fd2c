"""Loss trend beyond the cost index: the deductible's leverage, and judgment."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    opaque,
    rows_of,
    selected,
    setting,
    sum_of,
    weighted_mean,
)
from ratemaking_assets.formulas.actuarial import (
    compounded,
)
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.common.exhibits.expenses import lae_factor
from ratemaking_assets.lines.common.exhibits.years import year_weight
from ratemaking_assets.lines.homeowners.exhibits.trend import (
    FIRST_FACTOR,
    STAGE,
    current_cost_factor,
    of_index,
)
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.methods import periods
from ratemaking_assets.schemas.homeowners.exhibits import trend as schemas
from ratemaking_assets.settings.selections import Selection, Selections

LOSS_TREND_ADJUSTMENT = Selection(
    name="loss_trend_adjustment",
    description="Yearly loss trend beyond the cost index; 0 unless selected.",
    selected="loss_trend_adjustment",
    indicated=0,
    low=-0.25,
    high=0.25,
    step=0.005,
)


@exhibit(schemas.FirstDollarFactors, stage=STAGE, printed_as="C-10 to C-12", headline=FIRST_FACTOR)
def first_dollar_factors(
    segments: Rows,
    developed_losses: Rows,
    base_deductible_excess_losses: Rows,
    excess_factors: Rows,
    lae_factors: Rows,
    current_cost_factors: Rows,
    loss_projection_factors: Rows,
    settings: HomeownersSettings,
    rounded: Rounded,
) -> Rows:
    """The added trend in losses net of a fixed deductible, as costs grow from the first dollar."""
    years = rows_of(developed_losses)
    years.weight = year_weight(years, settings)
    years.cost_factor = current_cost_factor(years, current_cost_factors, settings)
    years.months = opaque(
        settings.future_accident_date - periods.year_middle(pl.col("year"), settings.review_date),
        "the months from the middle of the year to the future accident date",
    )
    rows = rows_of(segments)
    rows.weighted_cost_factor = weighted_mean(years.cost_factor, years.weight)
    rows.loss_projection_factor = of_index(loss_projection_factors, settings).factor
    rows.loss_trend_factor = rounded(rows.weighted_cost_factor * rows.loss_projection_factor, 3)
    property_claims = segments.five_year_claims - segments.five_year_liability_claims
    rows.eliminated_losses = property_claims * setting(settings, "experience.base_deductible")
    rows.excess_losses = sum_of(base_deductible_excess_losses.excess_losses)
    normal = sum_of(developed_losses.developed_losses) - rows.excess_losses
    loads = lae_factor(rows, lae_factors, settings) * excess_factors.factor
    rows.losses_and_lae = rounded(normal * loads, 0)
    trend = rows.loss_trend_factor
    leverage = (trend - 1) * rows.eliminated_losses / (trend * rows.losses_and_lae)
    rows.factor = rounded(1 + leverage, 3)
    rows.months = weighted_mean(years.months, years.weight)
    rows.annual_factor = rounded(rows.factor ** (12 / rows.months), 3)
    return rows


@exhibit(
    schemas.CompositeProjectionFactors,
    stage=STAGE,
    printed_as="C-10 to C-12",
    selects=[LOSS_TREND_ADJUSTMENT],
    headline=FIRST_FACTOR,
)
def composite_projection_factors(
    first_dollar_factors: Rows,
    loss_projection_factors: Rows,
    settings: HomeownersSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """All loss trend beyond the current cost level: index, deductible and selected adjustment."""
    deductible = first_dollar_factors
    rows = rows_of(first_dollar_factors)
    rows.first_dollar_factor = deductible.factor
    rows.loss_trend_adjustment = selected(LOSS_TREND_ADJUSTMENT, selections)
    projection, adjustment = rows.loss_projection_factor, rows.loss_trend_adjustment
    rows.adjustment_factor = rounded(compounded(adjustment, rows.months), 3)
    rows.factor = projection * rows.first_dollar_factor * rows.adjustment_factor

    rows.hurricane_months = opaque(
        settings.future_accident_date - (periods.month_count(settings.review_date) - 6),
        "the months from the middle of the latest year to the future accident date",
    )
    years = rows.hurricane_months / 12
    rows.hurricane_first_dollar_factor = rounded(deductible.annual_factor**years, 3)
    rows.hurricane_adjustment_factor = rounded((1 + adjustment) ** years, 3)
    rows.hurricane_factor = (
        projection * rows.hurricane_first_dollar_factor * rows.hurricane_adjustment_factor
    )

    index_change = of_index(loss_projection_factors, settings).annual_change
    rows.external_annual_change = rounded.change((1 + index_change) * deductible.annual_factor)
    rows.annual_change = rounded.change((1 + rows.external_annual_change) * (1 + adjustment))
    return rows
