"""Loss trend beyond the cost index: the deductible's leverage, and selected trends."""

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
from ratemaking_assets.lines.common.exhibits.years import if_weighted, year_weight
from ratemaking_assets.lines.homeowners.exhibits.trend import (
    FIRST_FACTOR,
    STAGE,
    current_cost_factor,
    current_level,
    of_index,
    unless_selected,
)
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.methods import periods
from ratemaking_assets.problems import InputError, Problem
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
LOSS_TREND = Selection(
    name="loss_trend",
    description="The annual trend in losses net of the deductible. It replaces the cost index, the "
    "first dollar factor and any adjustment.",
    selected="loss_trend",
    indicated=None,
    low=-0.25,
    high=0.5,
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
    indexed = [name for name in segments.frame["segment"] if settings.trend.index.get(name)]
    rows = rows_of(segments.where(segment=indexed))
    rows.weighted_cost_factor = weighted_mean(years.cost_factor, years.weight)
    rows.loss_projection_factor = of_index(loss_projection_factors, settings).factor
    rows.loss_trend_factor = rounded(rows.weighted_cost_factor * rows.loss_projection_factor, 3)
    property_claims = segments.five_year_claims - segments.five_year_liability_claims
    rows.eliminated_losses = property_claims * setting(settings, "experience.base_deductible")
    rows.excess_losses = sum_of(
        if_weighted(base_deductible_excess_losses.excess_losses, years.weight)
    )
    normal = sum_of(if_weighted(years.developed_losses, years.weight)) - rows.excess_losses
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
    selects=[LOSS_TREND_ADJUSTMENT, LOSS_TREND],
    headline=FIRST_FACTOR,
)
def composite_projection_factors(
    segments: Rows,
    first_dollar_factors: Rows,
    loss_projection_factors: Rows,
    settings: HomeownersSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """All loss trend from the current cost level to the future accident date."""
    deductible = first_dollar_factors
    rows = rows_of(segments.distinct("segment"))
    rows.carry(deductible, "loss_projection_factor", "months")
    rows.first_dollar_factor = deductible.factor
    rows.loss_trend_adjustment = selected(LOSS_TREND_ADJUSTMENT, selections)
    rows.loss_trend = selected(LOSS_TREND, selections)
    _refuse_unclear_trends(rows.frame)
    projection, adjustment = rows.loss_projection_factor, rows.loss_trend_adjustment
    ahead = opaque(
        settings.future_accident_date - current_level(settings),
        "the months from the current cost level to the future accident date",
    )
    by_trend = rounded(compounded(rows.loss_trend, ahead), 3)
    rows.adjustment_factor = rounded(compounded(adjustment, rows.months), 3)
    by_index = projection * rows.first_dollar_factor * rows.adjustment_factor
    rows.factor = unless_selected(by_index, rows.loss_trend, by_trend)

    rows.hurricane_months = opaque(
        settings.future_accident_date - (periods.month_count(settings.review_date) - 6),
        "the months from the middle of the latest year to the future accident date",
    )
    years = rows.hurricane_months / 12
    rows.hurricane_first_dollar_factor = rounded(deductible.annual_factor**years, 3)
    rows.hurricane_adjustment_factor = rounded((1 + adjustment) ** years, 3)
    by_index = projection * rows.hurricane_first_dollar_factor * rows.hurricane_adjustment_factor
    rows.hurricane_factor = unless_selected(by_index, rows.loss_trend, rows.factor)

    index_change = of_index(loss_projection_factors, settings).annual_change
    rows.external_annual_change = rounded.change((1 + index_change) * deductible.annual_factor)
    by_index = rounded.change((1 + rows.external_annual_change) * (1 + adjustment))
    rows.annual_change = unless_selected(by_index, rows.loss_trend, rows.loss_trend)
    return rows


def _refuse_unclear_trends(trends: pl.DataFrame) -> None:
    problems = []
    for row in trends.iter_rows(named=True):
        segment, is_selected = row["segment"], row["loss_trend"] is not None
        if is_selected and row["loss_trend_adjustment"]:
            cause = f"{segment} has both a loss_trend and a loss_trend_adjustment"
            fix = "Remove the adjustment: it applies only to a cost index."
            problems.append(Problem(cause, fix, "selections"))
        if not is_selected and row["loss_projection_factor"] is None:
            cause = f"trend.index has no value for {segment}, and no loss_trend is selected"
            problems.append(Problem(cause, "Name its index, or select its loss_trend.", "settings"))
    if problems:
        raise InputError(*problems)
