"""Loss cost level history, exposure trend and net trend."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    added,
    opaque,
    product_of,
    rows_of,
    selected,
    setting,
    sum_of,
    worded,
)
from ratemaking_assets.formulas.actuarial import compounded
from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.commercial_property.exhibits.trend import STAGE
from ratemaking_assets.lines.commercial_property.inputs.tables import COVERAGE, SERIES
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.methods.periods import future_writing_date
from ratemaking_assets.methods.trend import earning_weights
from ratemaking_assets.schemas.commercial_property.exhibits import trend as schemas
from ratemaking_assets.schemas.commercial_property.keys import (
    BUILDINGS,
    CONTENTS,
    EXPOSURE,
    TIME_ELEMENT,
)
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.settings.selections import Selection, Selections

WRITTEN_CHANGE = Selection(
    name="written_change",
    description="Replaces the latest year's change as the prospective trend of a series.",
    selected="annual_change",
    indicated="latest_change",
    segment="series",
    key=("coverage",),
    low=-0.25,
    high=0.5,
    step=0.005,
)


@exhibit(
    schemas.OnLevelFactors,
    stage=STAGE,
    title="On-level factors",
    printed_as="Tables 13 to 15",
    headline=pl.col("on_level_factor").first(),
)
def on_level_factors(level_history: Rows, rounded: Rounded) -> Rows:
    """The history of statewide loss cost changes, for information."""
    day = pl.col("effective_date")
    days = 365 + day.dt.is_leap_year().cast(pl.Int64)
    remaining = (days + 1 - day.dt.ordinal_day()) / days
    rows = rows_of(level_history)
    rows.level_index = rounded(product_of(1 + rows.so_far("effective_date").change), 3)
    rows.on_level_factor = rounded(rows.latest("effective_date").level_index / rows.level_index, 3)
    rows.year_weight = rounded(opaque(remaining, "days left in the year / days in the year"), 3)
    return rows


@exhibit(
    schemas.AmountTrendFactors,
    stage=STAGE,
    title="Exposure and premium trend factors",
    printed_as="Tables 24A to 24D",
    selects=[WRITTEN_CHANGE],
    headline=pl.col("earned_factor").last(),
    chart=Chart("line", x="year", y=("change",), by=("series", "coverage")),
)
def amount_trend_factors(
    written_changes: Rows, settings: PropertySettings, selections: Selections, rounded: Rounded
) -> Rows:
    """The growth in amounts of insurance, and in premium, to the future writing date.

    The first year's change is also used for the years before it, whose policies earn in it.
    """
    weights = earning_weights(settings.review_date.month, settings.policy_months)
    year = pl.col("year")
    earlier = pl.int_range(year.min() - len(weights), year.min()).alias("year")
    rows = rows_of(
        written_changes, written_changes.frame.group_by(SERIES).agg(earlier).explode("year")
    )
    is_supplied = pl.col("year") >= year.min().over(SERIES) + len(weights)
    rows.change = worded(
        written_changes.change.or_else(written_changes.earliest("year").change),
        "{change}",
        change=written_changes.change,
    )
    rows.where(year == year.max(), called="the latest year").written_factor = 1.0
    following = rows.next("year")
    rows.where(year < year.max(), called="earlier years").written_factor = rounded(
        following.written_factor * (1 + following.change), 3
    )
    rows.latest_change = rows.latest("year").change
    rows.annual_change = selected(WRITTEN_CHANGE, selections)
    rows.months = opaque(
        future_writing_date(settings.effective_date) - (12 * year.max() + 6),
        "the months from the middle of the latest year to the future writing date",
    )
    projection = compounded(rows.annual_change, rows.months)
    rows.projected_factor = rounded(rows.written_factor * projection, 3)
    written = [rows, *(rows.previous("year", back) for back in range(1, len(weights)))]
    earned = (share * of.projected_factor for share, of in zip(weights, written, strict=True))
    rows.earned_factor = rounded(added(earned), 3)
    return rows.where(is_supplied)


@exhibit(
    schemas.NetTrends,
    stage=STAGE,
    printed_as="Supplement",
    headline=pl.col("net_trend_change").filter(pl.col("coverage") == TOTAL).first(),
)
def net_trends(
    loss_projection_factors: Rows,
    loss_trend_adjustments: Rows,
    amount_trend_factors: Rows,
    settings: PropertySettings,
    rounded: Rounded,
) -> Rows:
    """Annual loss trend, net of the trend in amounts of insurance."""
    rows = rows_of(loss_trend_adjustments.distinct(*COVERAGE))
    rows.index_change = loss_projection_factors.at(index=rows.coverage).annual_change
    rows.loss_trend_adjustment = loss_trend_adjustments.annual_change
    rows.loss_trend_change = (1 + rows.index_change) * (1 + rows.loss_trend_adjustment) - 1
    rows.exposure_change = amount_trend_factors.where(series=EXPOSURE).latest("year").annual_change
    rows.net_trend_change = (1 + rows.loss_trend_change) / (1 + rows.exposure_change) - 1
    losses, time_element = loss_trend_adjustments.losses, rows.where(coverage=TIME_ELEMENT)
    time_element.weight = losses / sum_of(losses, over="coverage")
    buildings = setting(settings, "trend.buildings_weight")
    rows.where(coverage=BUILDINGS).weight = (1 - time_element.weight) * buildings
    rows.where(coverage=CONTENTS).weight = (1 - time_element.weight) * (1 - buildings)
    rows.add_total("coverage")
    rows.total.net_trend_change = rounded(sum_of(rows.net_trend_change * rows.weight), 3)
    return rows
