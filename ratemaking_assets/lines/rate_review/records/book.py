"""The records of a rate review, matched to each other."""

import polars as pl

from ratemaking_assets.graph import Records, record_book, warning
from ratemaking_assets.lines.rate_review.rates.inputs import policy_schema
from ratemaking_assets.lines.rate_review.records import SQL
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.records.book import Book
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.rate_review import records as schemas

POLICIES = Records("policies", schemas.Policies, schema_of=policy_schema(schemas.Policies, SQL))
CLAIMS = Records("claims", schemas.Claims)
EXPOSURE = "yearly_exposure"


@record_book
def book(
    policies: RecordFiles,
    claims: RecordFiles,
    provisions: pl.DataFrame,
    modeled_losses: pl.DataFrame,
    settings: RateReviewSettings,
) -> Book:
    """Premium and exposure are earned by day, and each claim is matched to its policy.

    The segments are those of `provisions`. A claim is a catastrophe's if it has a catastrophe
    code, or if its cause is a modeled peril.
    """
    if settings.by_policy_year:
        cause = 'experience.basis is "policy_year", and records are summed by accident year'
        raise InputError(Problem(cause, "Use accident years, or supply tables.", "settings"))
    segments = provisions["segment"].unique().sort().to_list()
    return Book(
        policies,
        claims,
        settings,
        rating=SQL / "rating.sql",
        coding=SQL / "coding.sql",
        first_year={segment: settings.first_year(segment) for segment in segments},
        keys=["segment"],
        amounts=[EXPOSURE],
        months=3,
        tables={"modeled_perils": modeled_losses.select("segment", cause="peril")},
        segments=segments,
    )


@warning("record_reconciliation")
def most_claims_are_catastrophes(book: Book) -> pl.DataFrame:
    """Most claims count as catastrophes. Leave the catastrophe code blank on the others."""
    claims = pl.col("claims")
    counts = (
        book.survey(SQL / "losses.sql")
        .group_by("segment")
        .agg(claims.sum(), catastrophe_claims=claims.filter(pl.col("peril").is_not_null()).sum())
    )
    return counts.filter(2 * pl.col("catastrophe_claims") > claims).sort("segment")
