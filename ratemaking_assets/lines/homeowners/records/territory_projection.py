"""Each territory's loss cost from its records: developed, smoothed and at the latest level."""

import polars as pl

from ratemaking_assets.graph import Driver, Input, derives, exhibit
from ratemaking_assets.lines.common.exhibits.development import with_to_ultimate
from ratemaking_assets.lines.common.inputs.rules import missing_rows
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.lines.homeowners.exhibits.trend import with_cost_factor
from ratemaking_assets.lines.homeowners.inputs.tables import TERRITORY, YEAR
from ratemaking_assets.lines.homeowners.records.sums import CLASSIFICATION_FACTOR, in_experience
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.methods.means import ratio_or_zero
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.methods.trend import tempered
from ratemaking_assets.methods.wind import expected_share
from ratemaking_assets.problems import InputError
from ratemaking_assets.schemas.homeowners.records import TerritoryProjections, TerritoryWindRatios

TERRITORY_WIND_RATIOS = Input(
    "territory_wind_ratios", TerritoryWindRatios, Driver.EXCESS, optional=True
)
OTHER = pl.col("other_losses")


@derives("territory_wind_ratios")
def wind_ratios_from_records(
    record_experience: pl.DataFrame, excess_water_losses: pl.DataFrame, settings: HomeownersSettings
) -> pl.DataFrame:
    """The mean of a territory's yearly ratios of wind and excess water to other losses.

    Its water losses are excess in the state's proportion. A year without other losses has no
    ratio, and a territory without any ratio takes the state's.
    """
    shares = excess_water_losses.select(
        *YEAR, excess_water_share=ratio_or_zero(pl.col("excess_losses"), pl.col("water_losses"))
    )
    water = pl.col("reported_water_losses") * pl.col("excess_water_share").fill_null(0).clip(0, 1)
    wind = (pl.col("reported_wind_losses") + water).clip(lower_bound=0)
    return (
        record_experience.drop_nulls("territory")
        .filter(pl.col("segment").is_in(settings.excess.segments))
        .join(shares, on=YEAR, how="left", maintain_order="left")
        .with_columns(wind=wind, other_losses=(pl.col("reported_losses") - wind).round(2))
        .with_columns(state_ratio=(pl.col("wind").sum() / OTHER.sum()).over("segment"))
        .group_by(TERRITORY)
        .agg(
            wind_ratio=pl.coalesce(
                (pl.col("wind") / OTHER).filter(OTHER > 0).mean(), pl.col("state_ratio").first()
            )
        )
    )


@exhibit(
    TerritoryProjections,
    stage=STAGE,
    title="Projected territory losses",
    printed_as="B-21, C-32",
    headline=pl.col("projected_losses").sum(),
)
def territory_projections(
    record_experience: pl.DataFrame,
    experience: pl.DataFrame,
    territory_wind_ratios: pl.DataFrame,
    development_factors: pl.DataFrame,
    base_deductible_excess_losses: pl.DataFrame,
    excess_factors: pl.DataFrame,
    current_cost_factors: pl.DataFrame,
    settings: HomeownersSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Each territory's losses for the base class, at the latest year's costs and amounts.

    The state's provision is (losses − excess losses) × the excess factor − `other_losses`.
    `wind_share` is in proportion to `wind_ratio` × the period's `other_losses`, and
    `wind_provision` is that share of the year's provision.
    `cost_factor` = the latest year's average index / the year's, to 3 places.
    `amount_factor` = the latest `amount_relativity` / the year's, tempered, each to 3 places.
    `projected_losses` = (`other_losses` + `wind_provision`) / `classification_factor` ×
    (`cost_factor` / `amount_factor`, to 3 places), to the dollar.
    """
    years = in_experience(record_experience, settings)
    smoothed = years.filter(pl.col("segment").is_in(settings.excess.segments)).select(TERRITORY)
    for table, frame, expected in (
        ("experience", experience, years.select(YEAR)),
        ("territory_wind_ratios", territory_wind_ratios, smoothed),
    ):
        if problems := list(missing_rows(table, frame, expected, "it is in the records")):
            raise InputError(*problems)
    levels = (
        with_cost_factor(experience, current_cost_factors, settings)
        .join(current_cost_factors, on=["index", "year"])
        .with_columns(tempering=settings.trend.amount_tempering.column(experience))
        .pipe(to_latest_year, rounding)
    )
    excess = base_deductible_excess_losses.select(*YEAR, "excess_water_share", "excess_share")
    return (
        with_to_ultimate(years, development_factors, settings)
        .join(excess, on=YEAR, how="left")
        .join(excess_factors.select("segment", excess_factor="factor"), on="segment")
        .join(territory_wind_ratios, on=TERRITORY, how="left")
        .sort(*TERRITORY, "year")
        .pipe(with_wind_provision)
        .join(levels, on=YEAR)
        .with_columns(classification_factor=rounding(CLASSIFICATION_FACTOR, 3))
        .pipe(with_projected_losses, rounding)
    )


@derives("territory_experience")
def territory_experience_from_records(
    record_experience: pl.DataFrame,
    territory_projections: pl.DataFrame,
    territories: pl.DataFrame,
    settings: HomeownersSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The latest year's sums, and the period's projected losses per house year, to the cent."""
    latest = record_experience.filter(pl.col("year") == settings.review_date.year)
    return (
        territories.select(TERRITORY)
        .join(period_loss_costs(territory_projections, rounding), on=TERRITORY, how="left")
        .join(latest, on=TERRITORY, how="left")
        .fill_null(0)
    )


def with_wind_provision(years: pl.DataFrame) -> pl.DataFrame:
    """Parts developed losses into `other_losses` and a `wind_provision` for the rest.

    Rows with a blank `excess_share` are not smoothed.
    """
    is_smoothed = pl.col("excess_share").is_not_null()
    wind = pl.col("wind_losses") + pl.col("water_losses") * pl.col("excess_water_share")
    developed, developed_wind = pl.col("developed_losses"), pl.col("developed_wind")
    normal = developed - developed_wind * pl.col("excess_share")
    provision = (normal * pl.col("excess_factor") - OTHER).sum().over(YEAR)
    share = expected_share(pl.col("wind_ratio"), pl.col("period_other_losses"), YEAR)
    return (
        years.with_columns(
            developed_losses=pl.col("losses") * pl.col("to_ultimate"),
            developed_wind=wind.fill_null(0) * pl.col("to_ultimate"),
        )
        .with_columns(other_losses=developed - developed_wind)
        .with_columns(period_other_losses=OTHER.sum().over(TERRITORY))
        .with_columns(wind_share=pl.when(is_smoothed).then(share))
        .with_columns(wind_provision=(provision * pl.col("wind_share")).fill_null(0))
    )


def to_latest_year(years: pl.DataFrame, rounding: Rounding) -> pl.DataFrame:
    """The `cost_factor` and `amount_factor` from each year to its segment's latest."""

    def growth(column: str) -> pl.Expr:
        return rounding(pl.col(column).sort_by("year").last().over("segment") / pl.col(column), 3)

    return years.select(
        *YEAR,
        cost_factor=growth("average_index"),
        amount_factor=rounding(tempered(growth("amount_relativity"), pl.col("tempering")), 3),
    )


def with_projected_losses(years: pl.DataFrame, rounding: Rounding) -> pl.DataFrame:
    base_class = (OTHER + pl.col("wind_provision")) / pl.col("classification_factor")
    net_trend = rounding(pl.col("cost_factor") / pl.col("amount_factor"), 3)
    return years.with_columns(projected_losses=rounding(base_class * net_trend, 0))


def period_loss_costs(projections: pl.DataFrame, rounding: Rounding) -> pl.DataFrame:
    house_years = pl.col("house_years").sum()
    return projections.group_by(TERRITORY).agg(
        five_year_house_years=house_years,
        five_year_loss_cost=rounding(pl.col("projected_losses").sum() / house_years, 2),
    )
