"""Relativities of one variable at a time, by pure premium and by loss ratio."""

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rows,
    rows_of,
    setting,
    sqrt,
    sum_of,
    weighted_mean,
    when,
    worded,
)
from ratemaking_assets.formulas.actuarial import credibility_weighted
from ratemaking_assets.graph import Review, exhibit
from ratemaking_assets.lines.rate_review.rates.cells import CELLS, experience_cells
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.rating.fits import base_levels
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.rate_review.rates import (
    LevelExperience,
    LossRatioRelativities,
    PurePremiumRelativities,
)

STAGE = "relativities"
LEVEL = ["segment", "variable", "level"]
LARGEST = pl.col("indicated").max()


@exhibit(
    LevelExperience,
    stage=STAGE,
    title="Experience by rating level",
    headline=pl.col("losses").max(),
    spans=CELLS,
)
def level_experience(book: Book | None, settings: RateReviewSettings, review: Review) -> Rows:
    """Exposure, premium and losses by the levels of each variable, with their credibility."""
    # A segment without losses indicates nothing.
    cells = [of for of in experience_cells(book, settings, review) if of.rows["losses"].sum() > 0]
    if not cells:
        return rows_of(LevelExperience.no_rows())
    by_exposure = settings.relativities.full_exposure is not None
    if not by_exposure and any(of.rows["claims"].has_nulls() for of in cells):
        cause = "it is blank, and credibility is by claims"
        fix = "Fill it in, or set relativities.full_exposure."
        raise InputError(Problem(cause, fix, "rating_cells", "claims"))
    levels = base_levels(pl.concat(of.by_level() for of in cells))
    rows = rows_of(levels.drop("present", "row"), keys=LEVEL)
    rows.label(is_base=pl.col("is_base"))
    volume = rows.exposure if by_exposure else rows.claims
    standard = setting(settings, f"relativities.full_{'exposure' if by_exposure else 'claims'}")
    rows.credibility = sqrt(volume / standard).at_most(1)
    rows.add_total("level")
    summed = ["exposure", "adjusted_exposure", "premium", "losses"]
    for column in summed if levels["claims"].has_nulls() else [*summed, "claims"]:
        rows.total[column] = sum_of(rows[column])
    return rows


@exhibit(
    PurePremiumRelativities, stage=STAGE, title="Relativities by pure premium", headline=LARGEST
)
def pure_premium_relativities(level_experience: Rows, rating_factors: Rows) -> Rows:
    """Each level's losses per exposure, weighted by credibility with its present relativity."""
    return _by_pure_premium(level_experience, rating_factors, "exposure")


@exhibit(
    PurePremiumRelativities,
    stage=STAGE,
    title="Relativities by adjusted pure premium",
    headline=LARGEST,
)
def adjusted_pure_premium_relativities(level_experience: Rows, rating_factors: Rows) -> Rows:
    """The pure premium method, on exposure adjusted for the mix of the other variables."""
    return _by_pure_premium(level_experience, rating_factors, "adjusted_exposure")


@exhibit(LossRatioRelativities, stage=STAGE, title="Relativities by loss ratio", headline=LARGEST)
def loss_ratio_relativities(level_experience: Rows, rating_factors: Rows) -> Rows:
    """Each level's present relativity, moved by the credible part of its relative loss ratio."""
    if not level_experience:
        return rows_of(LossRatioRelativities.no_rows())
    rows = rows_of(level_experience.all)
    rows.all.loss_ratio = _per(rows.losses, rows.premium)
    rows.own_change = rows.loss_ratio / rows.total.loss_ratio - 1
    rows.present = rating_factors.factor
    weighted = rows.present * (1 + rows.credibility * rows.own_change)
    rows.weighted = weighted.or_else(rows.present)
    rows.indicated = _to_base(rows)
    return rows


def _by_pure_premium(level_experience: Rows, rating_factors: Rows, exposure: str) -> Rows:
    if not level_experience:
        return rows_of(PurePremiumRelativities.no_rows())
    rows = rows_of(level_experience.all)
    rows.all.exposure = level_experience[exposure]
    rows.all.pure_premium = _per(rows.losses, rows.exposure)
    rows.own_relativity = rows.pure_premium / rows.total.pure_premium
    rows.present = rating_factors.factor
    rows.total.present = weighted_mean(rows.present, rows.exposure)
    rows.complement = rows.present / rows.total.present
    weighted = credibility_weighted(rows.own_relativity, rows.complement, rows.credibility)
    rows.weighted = weighted.or_else(rows.complement)
    rows.indicated = _to_base(rows)
    return rows


def _per(amount: Formula, volume: Formula) -> Formula:
    return worded(when(volume > 0, amount / volume), "{ratio}", ratio=amount / volume)


def _to_base(rows: Rows) -> Formula:
    """The weighted relativity, scaled so that the base level keeps its present factor."""
    return rows.weighted * at_base_level(rows, "present") / at_base_level(rows, "weighted")


def at_base_level(rows: Rows, column: str) -> Formula:
    base = rows.where(pl.col("is_base"), called="base level")
    return worded(sum_of(base[column], over="level"), "{own} of the base level", own=rows[column])
