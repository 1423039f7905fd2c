"""The tables that a homeowners review starts from, and their rules."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Driver, Input, rule
from ratemaking_assets.lines.common.inputs.experience import unweighted_years
from ratemaking_assets.lines.common.inputs.rules import (
    broken_quarters,
    faulty_rows,
    missing_rows,
    segments_rule,
    unknown_codes,
    without_losses,
)
from ratemaking_assets.lines.homeowners.settings import FORMS, HomeownersSettings
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.homeowners import inputs as schemas

EXPERIENCE = Input("experience", schemas.Experience)
SEGMENTS = Input("segments", schemas.Segments)
EXCESS_HISTORY = Input("excess_history", schemas.ExcessHistory, Driver.EXCESS, optional=True)
PURE_PREMIUMS = Input("pure_premiums", schemas.PurePremiums, Driver.TREND, optional=True)
TERRITORIES = Input("territories", schemas.Territories)
TERRITORY_EXPERIENCE = Input("territory_experience", schemas.TerritoryExperience)
KEY_FACTORS = Input("key_factors", schemas.KeyFactors, optional=True)
CLASS_FACTORS = Input("class_factors", schemas.ClassFactors, optional=True)
PROTECTION_CONSTRUCTION_FACTORS = Input(
    "protection_construction_factors", schemas.ProtectionConstructionFactors, optional=True
)
TERRITORY_DEFINITIONS = Input("territory_definitions", schemas.TerritoryDefinitions, optional=True)

YEAR = ["segment", "year"]
TERRITORY = ["segment", "territory"]
WIND_AND_WATER = pl.col("wind_losses").fill_null(0) + pl.col("water_losses").fill_null(0)


settings_name_segments = segments_rule(FORMS)


@rule
def experience_is_complete(
    experience: pl.DataFrame, settings: HomeownersSettings
) -> Iterator[Problem]:
    """Each segment has the weighted years, with exposure in all but the latest, and losses."""
    yield from unweighted_years(experience, settings.experience.year_weights, settings.review_date)
    earlier = experience.filter(pl.col("year") < settings.review_date.year)
    smoothed = experience.filter(pl.col("segment").is_in(settings.excess.segments))
    for rows, columns, cause in (
        (earlier, ("house_years", "classification_factor"), "only the latest year may lack it"),
        (smoothed, ("wind_losses", "water_losses"), "a segment in excess.segments needs it"),
    ):
        for column in columns:
            blank = rows.filter(pl.col(column).is_null())
            yield from faulty_rows("experience", blank, YEAR, column, cause, "Fill it in.")
    over = experience.filter(pl.col("losses") < WIND_AND_WATER, pl.col("losses") >= 0)
    cause, fix = "total losses are less than wind plus water losses", "Include them in it."
    yield from faulty_rows("experience", over, YEAR, "losses", cause, fix)
    yield from without_losses("experience", experience, "losses")


@rule
def excess_history_covers_the_experience(
    excess_history: pl.DataFrame, settings: HomeownersSettings
) -> Iterator[Problem]:
    """A smoothed segment's history includes the experience years, with water losses."""
    table = "excess_history"
    smoothed = pl.DataFrame({"segment": settings.excess.segments}, schema={"segment": pl.String})
    years = settings.years(smoothed).select(YEAR)
    yield from missing_rows(table, excess_history, years, "it is a year of the experience")
    dry = excess_history.join(years, on=YEAR).filter(pl.col("water_losses").is_null())
    cause = "a year of the experience needs it"
    yield from faulty_rows(table, dry, YEAR, "water_losses", cause, "Fill it in.")
    late = excess_history.filter(pl.col("year") > settings.review_date.year)
    yield from faulty_rows(table, late, YEAR, "year", "it is after the review", "Remove the row.")
    over = excess_history.filter(pl.col("losses") <= WIND_AND_WATER)
    cause, fix = "total losses must exceed wind plus water losses", "Include all causes in it."
    yield from faulty_rows(table, over, YEAR, "losses", cause, fix)


@rule
def excess_history_names_segments(
    excess_history: pl.DataFrame, experience: pl.DataFrame
) -> Iterator[Problem]:
    """The history has only segments of the experience."""
    known = experience.select("segment")
    yield from unknown_codes("excess_history", excess_history, "experience", known)


@rule
def segments_match_the_experience(
    segments: pl.DataFrame, experience: pl.DataFrame
) -> Iterator[Problem]:
    """The two tables have the same segments, and liability claims are part of all claims."""
    reviewed = experience.select("segment")
    yield from missing_rows("segments", segments, reviewed, "it is in experience")
    yield from unknown_codes("segments", segments, "experience", reviewed)
    column = "five_year_liability_claims"
    over = segments.filter(pl.col(column) > pl.col("five_year_claims"))
    cause, fix = "it exceeds all claims", "Count them in five_year_claims too."
    yield from faulty_rows("segments", over, ["segment"], column, cause, fix)


@rule
def segments_have_territories(
    territories: pl.DataFrame, experience: pl.DataFrame
) -> Iterator[Problem]:
    """The two tables have the same segments."""
    reviewed = experience.select("segment")
    yield from missing_rows("territories", territories, reviewed, "it is in experience")
    yield from unknown_codes("territories", territories, "experience", reviewed)


@rule
def territories_have_experience(
    territory_experience: pl.DataFrame, territories: pl.DataFrame
) -> Iterator[Problem]:
    """The two tables have the same territories, and each segment has exposure."""
    table, rated = "territory_experience", territories.select(TERRITORY)
    yield from missing_rows(table, territory_experience, rated, "it is in territories")
    yield from unknown_codes(table, territory_experience, "territories", rated)
    is_exposed = pl.col("house_years") > 0
    for column in ("aggregate_loss_costs", "amount_of_insurance"):
        odd = territory_experience.filter(is_exposed != (pl.col(column) > 0))
        cause, fix = "it must be 0 where house_years is, and only there", "Correct one of them."
        yield from faulty_rows(table, odd, TERRITORY, column, cause, fix)
    idle = territory_experience.filter(~is_exposed.any().over("segment")).unique("segment")
    cause, fix = "no territory has exposure in the latest year", "Leave the segment out."
    yield from faulty_rows(table, idle.sort("segment"), ["segment"], "house_years", cause, fix)
    column = "five_year_house_years"
    short = territory_experience.filter(pl.col(column) < pl.col("house_years"))
    cause, fix = "it is less than the latest year's house_years", "Include that year in it."
    yield from faulty_rows(table, short, TERRITORY, column, cause, fix)


@rule
def pure_premiums_have_no_gaps(pure_premiums: pl.DataFrame) -> Iterator[Problem]:
    """A series has every quarter from its first to its last."""
    yield from broken_quarters("pure_premiums", pure_premiums, ["segment"])
