"""The tables that a commercial property review starts from, and their rules."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Driver, Input, rule
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.inputs.experience import unweighted_years
from ratemaking_assets.lines.common.inputs.rules import (
    exceeds,
    faulty_rows,
    missing_rows,
    segments_rule,
    unknown_codes,
    without_losses,
)
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.commercial_property import inputs as schemas
from ratemaking_assets.schemas.commercial_property.keys import (
    COVERAGES,
    EXPOSURE,
    GROUP_1,
    GROUP_2,
    SEGMENTS,
)

EXPERIENCE = Input("experience", schemas.Experience)
EXCESS_HISTORY = Input("excess_history", schemas.ExcessHistory, Driver.EXCESS, optional=True)
RISK_COUNTS = Input("risk_counts", schemas.RiskCounts)
CELL_EXPERIENCE = Input("cell_experience", schemas.CellExperience)
CELL_CREDIBILITY = Input("cell_credibility", schemas.CellCredibility, optional=True)
PACKAGE_FACTORS = Input("package_factors", schemas.PackageFactors, optional=True)
TERRITORIES = Input("territories", schemas.Territories, optional=True)
PRESENT_LOSS_COSTS = Input("present_loss_costs", schemas.PresentLossCosts, optional=True)
LEVEL_HISTORY = Input("level_history", schemas.LevelHistory, optional=True)
CLASS_LEVEL_HISTORY = Input("class_level_history", schemas.ClassLevelHistory, optional=True)
PRIOR_REVIEW = Input("prior_review", schemas.PriorReview, optional=True)
WRITTEN_CHANGES = Input("written_changes", schemas.WrittenChanges, Driver.TREND, multistate=True)
COVERAGE_LOSSES = Input("coverage_losses", schemas.CoverageLosses, Driver.TREND, multistate=True)
CLASSES = Input("classes", schemas.Classes, optional=True, multistate=True)
CLASS_CODES = Input("class_codes", schemas.ClassCodes, optional=True, multistate=True)

YEAR = ["segment", "year"]
COVERAGE = ["segment", "coverage"]
SERIES = ["series", "coverage"]
IN_GROUP_1, IN_GROUP_2 = pl.col("segment") == GROUP_1, pl.col("segment") == GROUP_2
SHARE_TOLERANCE = 0.0011  # two shares, each rounded to 3 places


settings_name_segments = segments_rule(SEGMENTS)


@rule
def experience_is_complete(
    experience: pl.DataFrame, settings: PropertySettings
) -> Iterator[Problem]:
    """Each segment has the weighted years and its own columns, and no part exceeds its total."""
    yield from unweighted_years(experience, settings.experience.year_weights, settings.review_date)
    incurred, trended = pl.col("incurred_losses"), pl.col("trended_losses")
    normal, smoothed = pl.col("normal_losses"), pl.col("smoothed_losses")
    other_perils = pl.col("non_hurricane_loss_costs")
    shares = pl.col("buildings_share") + pl.col("contents_share")
    needs, only = f"{GROUP_1} needs it", f"only {GROUP_1} has it"
    fill, blank, correct = "Fill it in.", "Leave it blank.", "Correct it."
    for is_invalid, column, cause, fix in (
        (IN_GROUP_1 & normal.is_null(), "normal_losses", needs, fill),
        (IN_GROUP_1 & smoothed.is_null(), "smoothed_losses", needs, fill),
        (~IN_GROUP_1 & normal.is_not_null(), "normal_losses", only, blank),
        (~IN_GROUP_1 & smoothed.is_not_null(), "smoothed_losses", only, blank),
        (exceeds(normal, trended), "normal_losses", "it exceeds trended_losses", correct),
        (
            (normal > 0) & exceeds(normal, smoothed),
            "smoothed_losses",
            "it is less than normal_losses",
            correct,
        ),
        ((normal == 0) & (smoothed > 0), "normal_losses", "the year has smoothed_losses", correct),
        ((trended == 0) & (incurred > 0), "trended_losses", "the year has losses", correct),
        (shares > 1 + SHARE_TOLERANCE, "contents_share", "the two shares add to over 1", correct),
        (
            ~IN_GROUP_2 & other_perils.is_not_null(),
            "non_hurricane_loss_costs",
            f"only {GROUP_2} has it",
            blank,
        ),
        (
            exceeds(other_perils, pl.col("loss_costs")),
            "non_hurricane_loss_costs",
            "it exceeds loss_costs",
            correct,
        ),
    ):
        yield from faulty_rows(
            "experience", experience.filter(is_invalid), YEAR, column, cause, fix
        )


@rule
def excess_history_covers_the_experience(
    excess_history: pl.DataFrame, experience: pl.DataFrame, settings: PropertySettings
) -> Iterator[Problem]:
    """The history includes the experience years, and each year has normal losses or a cutoff."""
    table = "excess_history"
    years = settings.years(experience.filter(~IN_GROUP_1)).select(YEAR)
    yield from missing_rows(table, excess_history, years, "it is a year of the experience")
    own = excess_history.filter(~IN_GROUP_1)
    yield from unknown_codes(table, own, "experience", experience.select("segment"))
    normal, cutoff = pl.col("normal_losses"), settings.excess.normal_loss_ratio.column_or(None)
    remove = "Remove the row."
    for is_invalid, column, cause, fix in (
        (IN_GROUP_1, "segment", "its large losses are smoothed by occurrence", remove),
        (pl.col("year") > settings.review_date.year, "year", "it is after the review", remove),
        (exceeds(normal, pl.col("losses")), "normal_losses", "it exceeds losses", "Correct it."),
        (
            normal.is_null() & (cutoff.is_null() | normal.is_not_null().any().over("segment")),
            "normal_losses",
            "the year has no normal losses",
            "Fill it in, or leave all years blank and set excess.normal_loss_ratio.",
        ),
    ):
        yield from faulty_rows(table, excess_history.filter(is_invalid), YEAR, column, cause, fix)
    for column in ("losses", "normal_losses"):
        yield from without_losses(table, own, column)


@rule
def segments_have_risk_counts(
    risk_counts: pl.DataFrame, experience: pl.DataFrame
) -> Iterator[Problem]:
    """The two tables have the same segments."""
    reviewed = experience.select("segment")
    yield from missing_rows("risk_counts", risk_counts, reviewed, "it is in experience")
    yield from unknown_codes("risk_counts", risk_counts, "experience", reviewed)


@rule
def coverage_losses_are_complete(coverage_losses: pl.DataFrame) -> Iterator[Problem]:
    """A segment has all three coverages, and some losses."""
    table = "coverage_losses"
    expected = coverage_losses.select("segment").join(_coverages(), how="cross")
    yield from missing_rows(table, coverage_losses, expected, "it weights the segment's trend")
    empty = coverage_losses.filter(pl.col("losses").sum().over("segment") == 0)
    cause = "the segment has no losses to weight its trend"
    yield from faulty_rows(table, empty, COVERAGE, "losses", cause, "Fill them in.")


@rule
def segments_have_coverage_losses(
    coverage_losses: pl.DataFrame, experience: pl.DataFrame
) -> Iterator[Problem]:
    """Every segment of the experience has losses by coverage."""
    reviewed = experience.select("segment")
    yield from missing_rows("coverage_losses", coverage_losses, reviewed, "it is in experience")


@rule
def written_changes_have_no_gaps(written_changes: pl.DataFrame) -> Iterator[Problem]:
    """Each coverage has its exposure series, and each series runs to the same last year."""
    table = "written_changes"
    exposures = _coverages().select(pl.lit(EXPOSURE).alias("series"), "coverage")
    yield from missing_rows(table, written_changes, exposures, "the net trend needs it")
    last = written_changes.select(pl.col("year").max()).item()
    years = pl.int_range(pl.col("year").min(), last + 1)
    expected = written_changes.group_by(SERIES, maintain_order=True).agg(year=years).explode("year")
    yield from missing_rows(table, written_changes, expected, "a series cannot skip a year")


@rule
def present_loss_costs_match_the_experience(
    present_loss_costs: pl.DataFrame, experience: pl.DataFrame
) -> Iterator[Problem]:
    """Basic Group II has loss costs, and both tables or neither split out hurricane."""
    table, years = "present_loss_costs", experience.filter(IN_GROUP_2)
    if years.is_empty():
        if not present_loss_costs.is_empty():
            cause = f"it is for {GROUP_2}, which is not in experience"
            yield Problem(cause, "Remove it, or add that segment.", table)
        return
    if present_loss_costs.is_empty():
        fix = f"Supply it, with the columns {', '.join(schemas.PresentLossCosts.names())}."
        yield Problem(f"{GROUP_2} needs {table}", fix, table)
    present, other_perils = pl.col("present_loss_cost"), pl.col("non_hurricane_loss_cost")
    over = present_loss_costs.filter(other_perils > present)
    keys, cause = schemas.PresentLossCosts.key_names(), "it exceeds present_loss_cost"
    yield from faulty_rows(table, over, keys, "non_hurricane_loss_cost", cause, "Correct it.")
    column = "non_hurricane_loss_costs"
    if present_loss_costs.select((other_perils < present).any()).item():
        blank, cause = years.filter(pl.col(column).is_null()), f"{table} has a hurricane part"
        yield from faulty_rows("experience", blank, YEAR, column, cause, "Fill it in.")


@rule
def class_codes_name_classes(class_codes: pl.DataFrame, classes: pl.DataFrame) -> Iterator[Problem]:
    """Every class code maps to a listed class."""
    known = classes.select("segment", "class")
    yield from unknown_codes("class_codes", class_codes, "classes", known)


def _coverages() -> pl.DataFrame:
    return pl.DataFrame({"coverage": COVERAGES})
