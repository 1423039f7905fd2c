"""The territory tables that records stand in for."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    rows_of,
)
from ratemaking_assets.graph import derives
from ratemaking_assets.lines.homeowners.exhibits.territory_projection import add_five_year_figures
from ratemaking_assets.lines.homeowners.inputs.tables import TERRITORY, YEAR
from ratemaking_assets.lines.homeowners.records.sums import in_experience
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.methods.means import ratio_or_zero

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


@derives("territory_experience")
def territory_experience_from_records(
    record_experience: Rows,
    territory_projections: Rows,
    territories: Rows,
    settings: HomeownersSettings,
    rounded: Rounded,
) -> Rows:
    """The latest year's sums, and the period's projected losses per house year."""
    latest = record_experience.where(year=settings.review_date.year)
    rows = rows_of(territories.distinct(*TERRITORY))
    for column in (
        "house_years",
        "aggregate_loss_costs",
        "amount_of_insurance",
        "hurricane_losses",
    ):
        rows[column] = latest[column].or_else(0)
    add_five_year_figures(rows, territory_projections, rounded)
    return rows


@derives("territory_years")
def territory_years_from_records(
    record_experience: Rows, settings: HomeownersSettings, rounded: Rounded
) -> Rows:
    """The sums of each territory's years of experience that have exposure."""
    keys = [*TERRITORY, "year"]
    rows = rows_of(in_experience(record_experience.frame, settings).select(keys))
    rows.carry(record_experience, "house_years", "losses", "wind_losses", "water_losses")
    factor = record_experience.aggregate_loss_costs / record_experience.base_loss_costs
    rows.classification_factor = rounded(factor, 3)
    return rows
