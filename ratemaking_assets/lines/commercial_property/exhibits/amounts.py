"""What moves the loss costs that are collected: past changes, and growing amounts of insurance."""

import polars as pl

from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.commercial_property.exhibits.trend import STAGE
from ratemaking_assets.lines.commercial_property.inputs.tables import COVERAGE, SERIES
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.methods import periods, trend
from ratemaking_assets.methods.means import TOTAL, with_totals
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.commercial_property.exhibits import trend as schemas
from ratemaking_assets.schemas.commercial_property.keys import BUILDINGS, EXPOSURE, TIME_ELEMENT
from ratemaking_assets.settings.selections import Selection, Selections

WRITTEN_CHANGE = Selection(
    name="written_change",
    description="Replaces the last year's growth as the future growth of a series.",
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
def on_level_factors(level_history: pl.DataFrame, rounding: Rounding) -> pl.DataFrame:
    """The statewide history of loss cost levels, for information.

    `level_index` = the product of (1 + `change`) to that day, to 3 places.
    `on_level_factor` = the last `level_index` / this one, to 3 places.
    `year_weight` = the days left in the calendar year / the days in it, to 3 places.
    """
    index, day = pl.col("level_index"), pl.col("effective_date")
    days = 365 + day.dt.is_leap_year().cast(pl.Int64)
    return level_history.with_columns(
        level_index=rounding((1 + pl.col("change")).cum_prod().over(COVERAGE), 3)
    ).with_columns(
        on_level_factor=rounding(index.last().over(COVERAGE) / index, 3),
        year_weight=rounding((days + 1 - day.dt.ordinal_day()) / days, 3),
    )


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
    written_changes: pl.DataFrame,
    settings: PropertySettings,
    selections: Selections,
    rounding: Rounding,
) -> pl.DataFrame:
    """How far amounts of insurance, and premium with them, grow by the average future policy.

    `written_factor` = the next year's × (1 + the next year's `change`); it is 1 in the last year.
    `projected_factor` = `written_factor` × (1 + `annual_change`) ^ (`months` / 12).
    `earned_factor` = the projected factors of this and earlier years, weighted by what their
    policies earn in the year of experience: 1/8, 3/4 and 1/8 for annual policies and years that
    end in June. The first `change` stands for the years before it. Each is to 3 places.
    """
    weights = trend.earning_weights(settings.review_date.month, settings.policy_months)
    year, projected = pl.col("year"), pl.col("projected_factor")
    earlier = written_changes.group_by(SERIES).agg(
        pl.int_range(year.min() - len(weights), year.min()).alias("year"), pl.col("change").first()
    )
    months = periods.future_writing_date(settings.effective_date) - (12 * year.max() + 6)
    projection = trend.projection_factor(pl.col("annual_change"), pl.col("months"))
    earned = pl.sum_horizontal(
        weight * projected.shift(back).over(SERIES) for back, weight in enumerate(weights)
    )
    return (
        pl.concat([earlier.explode("year"), written_changes])
        .pipe(trend.compounded_to_latest, SERIES, rounding)
        .rename({"factor": "written_factor"})
        .with_columns(latest_change=pl.col("change").last().over(SERIES), months=months)
        .pipe(selections.apply, WRITTEN_CHANGE)
        .with_columns(projected_factor=rounding(pl.col("written_factor") * projection, 3))
        .with_columns(earned_factor=rounding(earned, 3))
        .join(written_changes, on=[*SERIES, "year"], how="semi")
    )


@exhibit(
    schemas.NetTrends,
    stage=STAGE,
    printed_as="Supplement",
    headline=pl.col("net_trend_change").filter(pl.col("coverage") == TOTAL).first(),
)
def net_trends(
    loss_projection_factors: pl.DataFrame,
    loss_trend_adjustments: pl.DataFrame,
    amount_trend_factors: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """How far losses outrun amounts of insurance in a year.

    `loss_trend_change` = (1 + `index_change`) × (1 + `loss_trend_adjustment`) − 1.
    `net_trend_change` = (1 + `loss_trend_change`) / (1 + `exposure_change`) − 1.
    The `weight` of time element is its share of the segment's multistate losses, and
    `trend.buildings_weight` splits the rest. The total is the weighted sum, to 3 places.
    """
    adjustments = schemas.LossTrendAdjustments.details(loss_trend_adjustments).select(
        *COVERAGE, "losses", loss_trend_adjustment="annual_change"
    )
    costs = loss_projection_factors.select(coverage="index", index_change="annual_change")
    amounts = (
        amount_trend_factors.filter(pl.col("series") == EXPOSURE)
        .group_by("coverage")
        .agg(exposure_change=pl.col("annual_change").first())
    )
    coverage, losses = pl.col("coverage"), pl.col("losses")
    time_element = (losses.filter(coverage == TIME_ELEMENT).sum() / losses.sum()).over("segment")
    buildings = settings.trend.buildings_weight.column(adjustments)
    split = pl.when(coverage == BUILDINGS).then(buildings).otherwise(1 - buildings)
    loss_trend = (1 + pl.col("index_change")) * (1 + pl.col("loss_trend_adjustment"))
    rows = (
        adjustments.join(costs, on="coverage", maintain_order="left")
        .join(amounts, on="coverage", maintain_order="left")
        .with_columns(
            loss_trend_change=loss_trend - 1,
            net_trend_change=loss_trend / (1 + pl.col("exposure_change")) - 1,
            weight=pl.when(coverage == TIME_ELEMENT)
            .then(time_element)
            .otherwise((1 - time_element) * split),
        )
    )
    total = rounding((pl.col("net_trend_change") * pl.col("weight")).sum(), 3)
    return with_totals(rows, total, over="coverage", by=["segment"])
