"""Territory losses by year: developed, smoothed for wind, and trended to the latest year."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    rows_of,
    setting,
    sum_of,
    when,
    worded,
)
from ratemaking_assets.formulas.actuarial import (
    tempered,
)
from ratemaking_assets.graph import Driver, Input, exhibit, rule
from ratemaking_assets.lines.common.exhibits.wind import share_of_expected
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows, unknown_codes
from ratemaking_assets.lines.homeowners.exhibits.trend import of_index, unless_selected
from ratemaking_assets.lines.homeowners.inputs.tables import TERRITORY, YEAR
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.homeowners.exhibits import territory_projection as schemas

TERRITORY_YEARS = Input("territory_years", schemas.TerritoryYears, optional=True)
TERRITORY_WIND_RATIOS = Input(
    "territory_wind_ratios", schemas.TerritoryWindRatios, Driver.EXCESS, optional=True
)


@rule
def territory_years_match_the_review(
    territory_years: pl.DataFrame, territories: pl.DataFrame, settings: HomeownersSettings
) -> Iterator[Problem]:
    """It has known territories and the years of experience, and wind and water where needed."""
    table, keys = "territory_years", [*TERRITORY, "year"]
    yield from unknown_codes(table, territory_years, "territories", territories.select(TERRITORY))
    known = territory_years.join(territories, on=TERRITORY, how="semi")
    unweighted = known.join(settings.years(known), on=YEAR, how="anti", maintain_order="left")
    fix = f"Remove the row, or give it a weight: the weights end with {settings.review_date.year}."
    yield from faulty_rows(table, unweighted, keys, "year", "the year has no weight", fix)
    smoothed = known.filter(pl.col("segment").is_in(settings.excess.segments))
    for column in ("wind_losses", "water_losses"):
        blank, cause = smoothed.filter(pl.col(column).is_null()), "excess.segments needs it"
        yield from faulty_rows(table, blank, keys, column, cause, "Fill it in.")


@exhibit(
    schemas.TerritoryProjections,
    stage="territories",
    title="Projected territory losses",
    printed_as="B-21, C-32",
    headline=pl.col("projected_losses").sum(),
)
def territory_projections(
    territory_years: Rows,
    territory_wind_ratios: Rows,
    experience: Rows,
    developed_losses: Rows,
    base_deductible_excess_losses: Rows,
    excess_factors: Rows,
    current_cost_factors: Rows,
    composite_projection_factors: Rows,
    settings: HomeownersSettings,
    rounded: Rounded,
) -> Rows:
    """Each territory's base class losses, at the latest year's costs and amounts of insurance."""
    if not territory_years:
        return rows_of(territory_years)
    rows = rows_of(territory_years.where(settings.is_weighted(territory_years.frame)))
    smoothed = rows.where(segment=settings.excess.segments)
    for table, frame, expected in (
        ("experience", experience.frame, rows.distinct(*YEAR)),
        ("territory_wind_ratios", territory_wind_ratios.frame, smoothed.distinct(*TERRITORY)),
    ):
        if problems := list(missing_rows(table, frame, expected, "territory_years has it")):
            raise InputError(*problems)
    excess = base_deductible_excess_losses
    rows.developed_losses = rows.losses * developed_losses.to_ultimate
    wind = rows.wind_losses + rows.water_losses * excess.excess_water_share
    rows.other_losses, rows.wind_provision = rows.developed_losses, 0
    smoothed.other_losses = rows.developed_losses - wind * developed_losses.to_ultimate
    share_wind_provision(smoothed, territory_wind_ratios, excess, excess_factors)

    latest = settings.review_date.year
    index, loss_trend = (
        of_index(current_cost_factors, settings),
        composite_projection_factors.loss_trend,
    )
    rows.cost_factor = unless_selected(
        rounded(index.where(year=latest).average_index / index.average_index, 3),
        loss_trend,
        rounded((1 + loss_trend) ** (latest - rows.year), 3),
    )
    growth = experience.where(year=latest).amount_relativity / experience.amount_relativity
    tempering = setting(settings, "trend.amount_tempering")
    rows.amount_factor = rounded(tempered(rounded(growth, 3), tempering), 3)
    base_class = (rows.other_losses + rows.wind_provision) / rows.classification_factor
    rows.projected_losses = rounded(
        base_class * rounded(rows.cost_factor / rows.amount_factor, 3), 0
    )
    return rows


def share_wind_provision(rows: Rows, wind_ratios: Rows, excess: Rows, excess_factors: Rows) -> None:
    """The state's smoothed losses, less its `other_losses`, are shared on expected wind losses."""
    period = sum_of(rows.other_losses, over="year").at_least(0)
    rows.expected_wind_losses = wind_ratios.wind_ratio * period
    rows.wind_share = share_of_expected(rows.expected_wind_losses)
    developed = sum_of(rows.developed_losses, over="territory")
    other = sum_of(rows.other_losses, over="territory")
    normal = developed - (developed - other) * excess.excess_share
    rows.wind_provision = (normal * excess_factors.factor - other) * rows.wind_share


def add_five_year_figures(rows: Rows, territory_projections: Rows, rounded: Rounded) -> None:
    """Each territory's exposure and loss cost over the experience period."""
    rows.five_year_house_years = sum_of(territory_projections.house_years)
    loss_cost = sum_of(territory_projections.projected_losses) / rows.five_year_house_years
    rows.five_year_loss_cost = worded(
        when(rows.five_year_house_years > 0, rounded(loss_cost, 2), 0),
        "{loss_cost}",
        loss_cost=rounded(loss_cost, 2),
    )
