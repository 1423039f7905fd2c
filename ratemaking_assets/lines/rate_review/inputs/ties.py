"""Amounts that two tables of a rate review both state, and the likely ranges of the settings."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.checks import Amount, Likely, likely_settings, tie
from ratemaking_assets.graph import warning
from ratemaking_assets.lines.common.inputs.ties import LOSS_RATIOS, Sides, latest_diagonal
from ratemaking_assets.lines.rate_review.inputs.rules import IS_LATEST, YEAR
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.schemas.fields import TOTAL

EXPERIENCE = "experience"
USUAL_PROVISIONS = (0.15, 0.5)
own_triangle_tie = tie(EXPERIENCE, by=YEAR, ratios=LOSS_RATIOS, if_usual_by="segment")


@own_triangle_tie
def losses_tie_to_triangles(
    experience: pl.DataFrame, triangles: pl.DataFrame, catastrophe_losses: pl.DataFrame
) -> Sides:
    """A year's losses, with or without catastrophes, are near the latest of its own triangle."""
    return _with_diagonal(experience, "losses", latest_diagonal(triangles), catastrophe_losses)


@own_triangle_tie
def paid_losses_tie_to_triangles(
    experience: pl.DataFrame, paid_triangles: pl.DataFrame, catastrophe_losses: pl.DataFrame
) -> Sides:
    """A year's paid losses, with or without catastrophes, are near its own triangle's latest."""
    diagonal = latest_diagonal(paid_triangles, "paid_triangles")
    return _with_diagonal(experience, "paid_losses", diagonal, catastrophe_losses)


@own_triangle_tie
def alae_ties_to_triangles(experience: pl.DataFrame, alae_triangles: pl.DataFrame) -> Sides:
    """A year's ALAE is near the latest of the segment's own triangle."""
    diagonal = latest_diagonal(alae_triangles, "alae_triangles", "alae")
    return Amount(EXPERIENCE, "alae", experience), diagonal


@own_triangle_tie
def claims_tie_to_triangles(experience: pl.DataFrame, claim_triangles: pl.DataFrame) -> Sides:
    """A year's claims are near the latest of the segment's own triangle."""
    diagonal = latest_diagonal(claim_triangles, "claim_triangles", "claims")
    return Amount(EXPERIENCE, "claims", experience), diagonal


@tie("triangles", by=YEAR, ratios=(0.005, 4))
def loss_ratios_are_likely(triangles: pl.DataFrame, experience: pl.DataFrame) -> Sides:
    """Where the triangle gives a year's losses, they are of the size of its premium."""
    years = experience.filter(pl.col("losses").is_null())
    return latest_diagonal(triangles), Amount(EXPERIENCE, "earned_premium", years)


@tie("modeled_losses", by=["segment"], ratios=(0.005, 0.8))
def modeled_losses_are_likely(modeled_losses: pl.DataFrame, experience: pl.DataFrame) -> Sides:
    """The modeled pure premiums are a likely share of the latest average premium."""
    latest, per_exposure = experience.filter(IS_LATEST), 1 / pl.col("exposure")
    return (
        Amount("modeled_losses", "pure_premium", modeled_losses),
        Amount(EXPERIENCE, "earned_premium", latest, per_exposure, "the average premium"),
    )


@warning("provisions")
def unlikely_provisions(expense_provisions: pl.DataFrame) -> pl.DataFrame:
    """A segment's expenses and profit total under 15% or over 50% of premium."""
    totals = expense_provisions.filter(provision=TOTAL).select("segment", total="ratio")
    return totals.filter(~pl.col("total").is_between(*USUAL_PROVISIONS))


@likely_settings
def unlikely_setting(settings: RateReviewSettings) -> Iterator[Likely]:
    """A setting is outside its usual range."""
    yield Likely("credibility.full_claims", 200, 50_000)
    yield Likely("in_force_months", 3, 36)
    yield Likely("large_losses.cap", 10_000, 100_000_000)
    yield Likely("premium.loss_cost_multiplier", 0.5, 4)


def _with_diagonal(
    experience: pl.DataFrame, column: str, diagonal: Amount, catastrophe_losses: pl.DataFrame
) -> Sides:
    """A triangle may leave catastrophes out, so they are removed as far as that closes the gap."""
    years = experience.join(
        diagonal.rows.group_by(YEAR).agg(diagonal=pl.col("losses").sum()), YEAR, "left"
    ).join(catastrophe_losses.group_by(YEAR).agg(events=pl.col("losses").sum()), YEAR, "left")
    removed = (pl.col(column) - pl.col("diagonal")).clip(0, pl.col("events").fill_null(0))
    kept = pl.when(removed > 0).then(1 - removed / pl.col(column)).otherwise(1)
    return Amount(EXPERIENCE, column, years.sort(YEAR), kept), diagonal
