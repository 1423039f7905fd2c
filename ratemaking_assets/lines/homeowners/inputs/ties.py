"""Amounts that two homeowners tables both state, and the likely ranges of the settings."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.checks import Amount, Likely, likely_settings, tie
from ratemaking_assets.lines.common.inputs.ties import LOSS_RATIOS, Sides, latest_diagonal, mean_on
from ratemaking_assets.lines.homeowners.inputs.tables import TERRITORY, YEAR
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings

EXPERIENCE, BY_TERRITORY, HISTORY = "experience", "territory_experience", "excess_history"
SEGMENT = ["segment"]
IS_LATEST = pl.col("year") == pl.col("year").max()


@tie(EXPERIENCE, by=SEGMENT)
def house_years_tie(experience: pl.DataFrame, territory_experience: pl.DataFrame) -> Sides:
    """The house years of the whole period are the territories', within 0.5%."""
    latest = territory_experience.group_by(SEGMENT).agg(latest=pl.col("house_years").sum())
    years = experience.join(latest, on=SEGMENT, maintain_order="left")
    years = years.with_columns(house_years=pl.coalesce("house_years", "latest"))
    return (
        Amount(EXPERIENCE, "house_years", years, label="the total of all years"),
        Amount(BY_TERRITORY, "five_year_house_years", territory_experience),
    )


@tie(EXPERIENCE, by=SEGMENT)
def latest_house_years_tie(experience: pl.DataFrame, territory_experience: pl.DataFrame) -> Sides:
    """The latest year's house years are the territories', within 0.5%."""
    return (
        Amount(EXPERIENCE, "house_years", experience.filter(IS_LATEST)),
        Amount(BY_TERRITORY, "house_years", territory_experience, label="the territories' total"),
    )


@tie(EXPERIENCE, by=SEGMENT, tolerance=0.02)
def classification_factors_tie(
    experience: pl.DataFrame, territory_experience: pl.DataFrame, territories: pl.DataFrame
) -> Sides:
    """The latest year's classification factor is the territories', within 2%."""
    latest = Amount(EXPERIENCE, "classification_factor", experience.filter(IS_LATEST))
    return latest, _territory_factor(territory_experience, territories)


@tie(EXPERIENCE, by=SEGMENT, ratios=(0.85, 1.1))
def classification_factors_continue(
    experience: pl.DataFrame, territory_experience: pl.DataFrame, territories: pl.DataFrame
) -> Sides:
    """Where the territories give the latest classification factor, it is near the year before's."""
    factor = "classification_factor"
    is_blank = (IS_LATEST & pl.col(factor).is_null()).any().over(SEGMENT)
    before = experience.filter(is_blank, pl.col("year") == pl.col("year").max() - 1)
    return Amount(EXPERIENCE, factor, before), _territory_factor(territory_experience, territories)


@tie(EXPERIENCE, by=YEAR, ratios=LOSS_RATIOS, if_usual_by="segment")
def losses_tie_to_triangles(experience: pl.DataFrame, triangles: pl.DataFrame) -> Sides:
    """Each year's losses are near the triangle's latest, if the triangle is the state's own."""
    return Amount(EXPERIENCE, "losses", experience), latest_diagonal(triangles)


@tie(EXPERIENCE, by=YEAR, ratios=LOSS_RATIOS)
def losses_tie_to_history(experience: pl.DataFrame, excess_history: pl.DataFrame) -> Sides:
    """Each year's losses are near those of the excess history."""
    return Amount(EXPERIENCE, "losses", experience), Amount(HISTORY, "losses", excess_history)


@tie(EXPERIENCE, by=YEAR, ratios=(0.6, 1.8))
def wind_losses_tie_to_history(experience: pl.DataFrame, excess_history: pl.DataFrame) -> Sides:
    """Each year's wind losses are near those of the excess history."""
    wind = "wind_losses"
    return Amount(EXPERIENCE, wind, experience), Amount(HISTORY, wind, excess_history)


@tie(EXPERIENCE, by=YEAR, ratios=LOSS_RATIOS)
def water_losses_tie_to_history(experience: pl.DataFrame, excess_history: pl.DataFrame) -> Sides:
    """Each year's water losses are near those of the excess history."""
    water = "water_losses"
    return Amount(EXPERIENCE, water, experience), Amount(HISTORY, water, excess_history)


@tie("territory_years", by=YEAR)
def territory_house_years_tie(territory_years: pl.DataFrame, experience: pl.DataFrame) -> Sides:
    """Each year's house years by territory add to the state's, within 0.5%."""
    years = "house_years"
    return Amount("territory_years", years, territory_years), Amount(EXPERIENCE, years, experience)


@tie("territory_years", by=YEAR, tolerance=0.02)
def territory_losses_tie(territory_years: pl.DataFrame, experience: pl.DataFrame) -> Sides:
    """Each year's losses by territory add to the state's, within 2%."""
    by_territory = Amount("territory_years", "losses", territory_years)
    return by_territory, Amount(EXPERIENCE, "losses", experience)


@tie("segments", by=SEGMENT, ratios=(0.33, 3))
def prior_loss_costs_are_likely(
    segments: pl.DataFrame, territory_experience: pl.DataFrame
) -> Sides:
    """The last review's indicated loss cost is of the size of the territories' experience."""
    rows, mean = territory_experience, mean_on("five_year_house_years")
    return (
        Amount("segments", "prior_non_hurricane_loss_cost", segments),
        Amount(BY_TERRITORY, "five_year_loss_cost", rows, mean, "the mean five_year_loss_cost"),
    )


@likely_settings
def unlikely_setting(settings: HomeownersSettings) -> Iterator[Likely]:
    """A setting is outside its usual range."""
    yield Likely("experience.base_deductible", 0, 25_000)
    yield Likely("trend.amount_tempering", 0.25, 1)
    yield Likely("excess.cap_multiple", 2, 20)
    yield Likely("credibility.statewide_standard", 30_000, 1_500_000)
    yield Likely("credibility.territory_standard", 8_000, 400_000)


def _territory_factor(territory_experience: pl.DataFrame, territories: pl.DataFrame) -> Amount:
    rows = territory_experience.join(territories, on=TERRITORY, maintain_order="left")
    base = (pl.col("house_years") * pl.col("present_loss_cost")).sum().over(SEGMENT)
    label = "the factor from the territories' aggregate_loss_costs"
    return Amount(BY_TERRITORY, "aggregate_loss_costs", rows, 1 / base, label)
