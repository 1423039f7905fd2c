"""Excess wind and water losses, which are replaced by their long-term average."""

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    mean_of,
    median_of,
    rows_of,
    setting,
    sum_of,
)
from ratemaking_assets.formulas.actuarial import (
    ratio_or_zero,
)
from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.schemas.homeowners.exhibits.excess import (
    BaseDeductibleExcessLosses,
    ExcessFactors,
    ExcessWaterLosses,
    ExcessWindWaterLosses,
)
from ratemaking_assets.schemas.table import Table

STAGE = "excess"


@exhibit(
    ExcessWaterLosses,
    stage=STAGE,
    printed_as="C-27, C-28",
    headline=pl.col("normal_ratio").first(),
)
def excess_water_losses(
    excess_history: Rows, settings: HomeownersSettings, rounded: Rounded
) -> Rows:
    """Water losses above their normal ratio to other losses, in the years that report water."""
    is_coded = pl.col("water_losses").is_not_null()
    rows = rows_of(excess_history.where(is_coded, segment=settings.excess.segments))
    rows.other_losses = rows.losses - rows.wind_losses - rows.water_losses
    rows.water_ratio = rounded(rows.water_losses / rows.other_losses, 3)
    rows.normal_ratio = rounded(mean_of(rows.water_ratio, over="year"), 3)
    rows.excess_ratio = rounded((rows.water_ratio - rows.normal_ratio).at_least(0), 3)
    rows.excess_losses = rounded(rows.other_losses * rows.excess_ratio, 0)
    _sum_years(rows, ExcessWaterLosses, rounded)
    return rows


@exhibit(
    ExcessWindWaterLosses,
    stage=STAGE,
    title="Excess wind and water losses",
    printed_as="C-29, C-30",
    headline=pl.col("excess_losses").last(),
    chart=Chart("bar", x="year", y=("wind_water_ratio",), by=("segment",)),
)
def excess_wind_water_losses(
    excess_history: Rows, excess_water_losses: Rows, settings: HomeownersSettings, rounded: Rounded
) -> Rows:
    """Wind and excess water losses above their normal ratio to other losses."""
    rows = rows_of(excess_history.where(segment=settings.excess.segments))
    rows.excess_water_losses = excess_water_losses.excess_losses.or_else(0)
    wind_and_water = rows.wind_losses + rows.excess_water_losses
    rows.other_losses = rows.losses - wind_and_water
    rows.wind_water_ratio = rounded(wind_and_water / rows.other_losses, 3)
    median = rounded(median_of(rows.wind_water_ratio, over="year"), 3)
    rows.capped_ratio = rows.wind_water_ratio.at_most(_cap(median, settings, rounded))
    normal = rounded(mean_of(rows.capped_ratio, over="year"), 3)
    rows.capped_excess_ratio = rounded((rows.capped_ratio - normal).at_least(0), 3)
    rows.capped_excess_losses = rounded(rows.other_losses * rows.capped_excess_ratio, 0)
    rows.above_cap_ratio = rounded(rows.wind_water_ratio - rows.capped_ratio, 3)
    rows.above_cap_losses = rounded(rows.other_losses * rows.above_cap_ratio, 0)
    rows.excess_losses = rows.capped_excess_losses + rows.above_cap_losses
    _sum_years(rows, ExcessWindWaterLosses, rounded)
    return rows


@exhibit(ExcessFactors, stage=STAGE, printed_as="C-30", headline=pl.col("factor").first())
def excess_factors(
    excess_water_losses: Rows,
    excess_wind_water_losses: Rows,
    experience: Rows,
    settings: HomeownersSettings,
    rounded: Rounded,
) -> Rows:
    """The factor that loads normal losses for an average year's excess wind and water."""
    water, history = excess_water_losses, excess_wind_water_losses
    segments = rows_of(experience.distinct("segment"))
    segments.factor = 1
    rows = segments.where(segment=settings.excess.segments)
    rows.normal_water_ratio = rounded(mean_of(water.water_ratio), 3)
    rows.average_excess_water_ratio = rounded(mean_of(water.excess_ratio), 3)
    rows.average_wind_water_ratio = rounded(mean_of(history.wind_water_ratio), 3)
    rows.median_ratio = rounded(median_of(history.wind_water_ratio), 3)
    rows.cap = _cap(rows.median_ratio, settings, rounded)
    rows.normal_ratio = rounded(mean_of(history.capped_ratio), 3)
    rows.average_capped_excess_ratio = rounded(mean_of(history.capped_excess_ratio), 3)
    rows.average_above_cap_ratio = rounded(mean_of(history.above_cap_ratio), 3)
    capped, above = rows.average_capped_excess_ratio, rows.average_above_cap_ratio
    rows.factor = rounded(1 + (capped + above) / (1 + rows.normal_ratio - capped), 3)
    return segments


@exhibit(
    BaseDeductibleExcessLosses,
    stage=STAGE,
    title="Excess losses at the base deductible",
    printed_as="C-31",
    headline=pl.col("excess_losses").sum(),
)
def base_deductible_excess_losses(
    experience: Rows,
    developed_losses: Rows,
    excess_water_losses: Rows,
    excess_wind_water_losses: Rows,
    settings: HomeownersSettings,
    rounded: Rounded,
) -> Rows:
    """The history's excess shares, applied to the developed losses of the experience."""

    def share(excess: Formula, losses: Formula) -> Formula:
        # A rounded ratio can put the excess slightly above the whole.
        return rounded(ratio_or_zero(excess, losses), 3).at_least(0).at_most(1)

    water, history = excess_water_losses, excess_wind_water_losses
    rows = rows_of(experience.where(segment=settings.excess.segments))
    rows.wind_losses = rounded(experience.wind_losses * developed_losses.to_ultimate, 0)
    rows.water_losses = rounded(experience.water_losses * developed_losses.to_ultimate, 0)
    rows.excess_water_share = share(water.excess_losses, water.water_losses)
    rows.excess_water_losses = rounded(rows.water_losses * rows.excess_water_share, 0)
    rows.wind_and_excess_water_losses = rows.wind_losses + rows.excess_water_losses
    rows.reported_wind_and_excess_water_losses = history.wind_losses + history.excess_water_losses
    rows.excess_share = share(history.excess_losses, rows.reported_wind_and_excess_water_losses)
    rows.excess_losses = rounded(rows.wind_and_excess_water_losses * rows.excess_share, 0)
    return rows


def _sum_years(rows: Rows, schema: type[Table], rounded: Rounded) -> None:
    rows.add_total("year")
    for column in schema.columns():
        if not column.key and column.name != "normal_ratio":
            total = sum_of(rows[column.name])
            rows.total[column.name] = rounded(total, column.places) if column.places else total


def _cap(median: Formula, settings: HomeownersSettings, rounded: Rounded) -> Formula:
    least = setting(settings, "excess.minimum_median")
    return rounded(setting(settings, "excess.cap_multiple") * median.at_least(least), 3)
