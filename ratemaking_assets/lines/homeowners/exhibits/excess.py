"""Excess wind and water: a bad year's losses give way to the long-term average."""

import polars as pl

from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.homeowners.inputs.tables import YEAR
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.methods.means import ratio_or_zero, with_totals
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.homeowners.exhibits.excess import (
    BaseDeductibleExcessLosses,
    ExcessFactors,
    ExcessWaterLosses,
    ExcessWindWaterLosses,
)

STAGE = "excess"
OTHER = pl.col("other_losses")


@exhibit(
    ExcessWaterLosses,
    stage=STAGE,
    printed_as="C-27, C-28",
    headline=pl.col("normal_ratio").first(),
)
def excess_water_losses(
    excess_history: pl.DataFrame, settings: HomeownersSettings, rounding: Rounding
) -> pl.DataFrame:
    """Water losses above their usual ratio to other losses, in the years that code water.

    `other_losses` = `losses` − `wind_losses` − `water_losses`.
    `water_ratio` = `water_losses` / `other_losses`, and `normal_ratio` is its mean, to 3 places.
    `excess_ratio` = `water_ratio` − `normal_ratio`, at least 0.
    `excess_losses` = `other_losses` × `excess_ratio`, to the dollar. Total rows are sums.
    """
    above_normal = (pl.col("water_ratio") - pl.col("normal_ratio")).clip(lower_bound=0)
    years = (
        _smoothed(excess_history, settings)
        .drop_nulls("water_losses")
        .with_columns(
            other_losses=pl.col("losses") - pl.col("wind_losses") - pl.col("water_losses")
        )
        .with_columns(water_ratio=rounding(pl.col("water_losses") / OTHER, 3))
        .with_columns(normal_ratio=rounding(pl.col("water_ratio").mean().over("segment"), 3))
        .with_columns(excess_ratio=rounding(above_normal, 3))
        .with_columns(excess_losses=rounding(OTHER * pl.col("excess_ratio"), 0))
    )
    sums = rounding(pl.exclude(*YEAR, "normal_ratio").sum(), 3)
    return with_totals(years, sums, over="year", by=["segment"])


@exhibit(
    ExcessWindWaterLosses,
    stage=STAGE,
    title="Excess wind and water losses",
    printed_as="C-29, C-30",
    headline=pl.col("excess_losses").last(),
    chart=Chart("bar", x="year", y=("wind_water_ratio",), by=("segment",)),
)
def excess_wind_water_losses(
    excess_history: pl.DataFrame,
    excess_water_losses: pl.DataFrame,
    settings: HomeownersSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Wind and excess water losses above their usual ratio to other losses.

    `other_losses` = `losses` − `wind_losses` − `excess_water_losses`.
    `wind_water_ratio` = (`wind_losses` + `excess_water_losses`) / `other_losses`, to 3 places.
    `capped_ratio` holds it to `excess.cap_multiple` × its median, the median being taken as at
    least `excess.minimum_median`.
    `capped_excess_ratio` = `capped_ratio` − its mean, at least 0.
    `above_cap_ratio` = `wind_water_ratio` − `capped_ratio`.
    `excess_losses` = `other_losses` × each of those two ratios, each to the dollar, added.
    Total rows are sums.
    """
    history = _smoothed(excess_history, settings).drop("water_losses")
    water = excess_water_losses.select(*YEAR, excess_water_losses="excess_losses")
    wind_and_water = pl.col("wind_losses") + pl.col("excess_water_losses")
    ratio, capped = pl.col("wind_water_ratio"), pl.col("capped_ratio")
    normal = rounding(capped.mean().over("segment"), 3)
    years = (
        history.join(water, on=YEAR, how="left", maintain_order="left")
        .with_columns(pl.col("excess_water_losses").fill_null(0))
        .with_columns(other_losses=pl.col("losses") - wind_and_water)
        .with_columns(wind_water_ratio=rounding(wind_and_water / OTHER, 3))
        .with_columns(capped_ratio=pl.min_horizontal(ratio, _cap(history, settings, rounding)))
        .with_columns(
            capped_excess_ratio=rounding((capped - normal).clip(lower_bound=0), 3),
            above_cap_ratio=rounding(ratio - capped, 3),
        )
        .with_columns(
            capped_excess_losses=rounding(OTHER * pl.col("capped_excess_ratio"), 0),
            above_cap_losses=rounding(OTHER * pl.col("above_cap_ratio"), 0),
        )
        .with_columns(excess_losses=pl.col("capped_excess_losses") + pl.col("above_cap_losses"))
    )
    return with_totals(years, rounding(pl.exclude(YEAR).sum(), 3), over="year", by=["segment"])


@exhibit(ExcessFactors, stage=STAGE, printed_as="C-30", headline=pl.col("factor").first())
def excess_factors(
    excess_water_losses: pl.DataFrame,
    excess_wind_water_losses: pl.DataFrame,
    experience: pl.DataFrame,
    settings: HomeownersSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The load on normal losses for the excess wind and water of an average year.

    The ratios are means over the history, to 3 places.
    `factor` = 1 + (`average_capped_excess_ratio` + `average_above_cap_ratio`) /
    (1 + `normal_ratio` − `average_capped_excess_ratio`), to 3 places.
    A segment outside `excess.segments` has the factor 1.
    """

    def mean(column: str) -> pl.Expr:
        return rounding(pl.col(column).mean(), 3)

    water = (
        ExcessWaterLosses.details(excess_water_losses)
        .group_by("segment")
        .agg(
            normal_water_ratio=mean("water_ratio"), average_excess_water_ratio=mean("excess_ratio")
        )
    )
    years = ExcessWindWaterLosses.details(excess_wind_water_losses)
    capped, above = pl.col("average_capped_excess_ratio"), pl.col("average_above_cap_ratio")
    smoothed = (
        years.with_columns(cap=_cap(years, settings, rounding))
        .group_by("segment")
        .agg(
            average_wind_water_ratio=mean("wind_water_ratio"),
            median_ratio=rounding(pl.col("wind_water_ratio").median(), 3),
            cap=pl.col("cap").first(),
            normal_ratio=mean("capped_ratio"),
            average_capped_excess_ratio=mean("capped_excess_ratio"),
            average_above_cap_ratio=mean("above_cap_ratio"),
        )
        .with_columns(
            factor=rounding(1 + (capped + above) / (1 + pl.col("normal_ratio") - capped), 3)
        )
    )
    return (
        experience.select(pl.col("segment").unique())
        .join(water, on="segment", how="left")
        .join(smoothed, on="segment", how="left")
        .with_columns(pl.col("factor").fill_null(1))
    )


@exhibit(
    BaseDeductibleExcessLosses,
    stage=STAGE,
    title="Excess losses at the base deductible",
    printed_as="C-31",
    headline=pl.col("excess_losses").sum(),
)
def base_deductible_excess_losses(
    experience: pl.DataFrame,
    developed_losses: pl.DataFrame,
    excess_water_losses: pl.DataFrame,
    excess_wind_water_losses: pl.DataFrame,
    rounding: Rounding,
) -> pl.DataFrame:
    """The history's excess shares, applied to the developed losses of the experience.

    `wind_losses` and `water_losses` are developed to ultimate, to the dollar.
    The two shares are those of the same year in the history, to 3 places.
    `excess_water_losses` = `water_losses` × `excess_water_share`, to the dollar.
    `excess_losses` = `wind_and_excess_water_losses` × `excess_share`, to the dollar.
    """

    def excess_share(of: pl.Expr) -> pl.Expr:
        # A rounded ratio can put the excess a hair above the whole.
        return rounding(ratio_or_zero(pl.col("excess_losses"), of), 3).clip(upper_bound=1)

    wind_and_water = pl.col("wind_losses") + pl.col("excess_water_losses")
    water = excess_water_losses.select(
        *YEAR, excess_water_share=excess_share(pl.col("water_losses"))
    )
    reported = excess_wind_water_losses.select(
        *YEAR,
        reported_wind_and_excess_water_losses=wind_and_water,
        excess_share=excess_share(wind_and_water),
    )
    return (
        experience.join(developed_losses.select(*YEAR, "to_ultimate"), on=YEAR)
        .join(water, on=YEAR)
        .join(reported, on=YEAR)
        .with_columns(rounding(pl.col("wind_losses", "water_losses") * pl.col("to_ultimate"), 0))
        .with_columns(
            excess_water_losses=rounding(pl.col("water_losses") * pl.col("excess_water_share"), 0)
        )
        .with_columns(
            wind_and_excess_water_losses=wind_and_water,
            excess_losses=rounding(wind_and_water * pl.col("excess_share"), 0),
        )
    )


def with_excess(
    years: pl.DataFrame, excess_losses: pl.DataFrame, excess_factors: pl.DataFrame
) -> pl.DataFrame:
    """Adds each year's `excess_losses`, and its segment's `excess_factor`."""
    return (
        years.join(excess_losses.select(*YEAR, "excess_losses"), on=YEAR, how="left")
        .with_columns(pl.col("excess_losses").fill_null(0))
        .join(excess_factors.select("segment", excess_factor="factor"), on="segment")
    )


def _smoothed(excess_history: pl.DataFrame, settings: HomeownersSettings) -> pl.DataFrame:
    return excess_history.filter(pl.col("segment").is_in(settings.excess.segments))


def _cap(years: pl.DataFrame, settings: HomeownersSettings, rounding: Rounding) -> pl.Expr:
    median = rounding(pl.col("wind_water_ratio").median().over("segment"), 3)
    least = settings.excess.minimum_median.column(years)
    return rounding(
        settings.excess.cap_multiple.column(years) * pl.max_horizontal(median, least), 3
    )
