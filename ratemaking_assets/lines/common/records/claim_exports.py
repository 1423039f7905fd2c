"""Warnings that a claims export may be incomplete."""

from collections.abc import Mapping, Sequence

import polars as pl

from ratemaking_assets.graph import warning
from ratemaking_assets.methods.periods import month_count, period_end_count
from ratemaking_assets.records.book import Book
from ratemaking_assets.records.claim_checks import BEYOND_CHANCE
from ratemaking_assets.settings.model import Settings

DEVIATIONS = 4  # standard deviations of a Poisson count
MUCH_EXPOSURE = 1000  # years of exposure: enough for almost any coverage to have a claim
MANY_CLAIMS = 1000  # among which some are open, and every common cause occurs
CLAIMS, EXPOSURE, MONTH, CODE = map(pl.col, ["claims", "exposure", "month", "code"])


@warning("record_reconciliation")
def claims_stop_early(book: Book, settings: Settings) -> pl.DataFrame:
    """The claims end before the evaluation date's month, so losses may be understated."""
    first_day = settings.development.evaluation_date.replace(day=1)
    end = book.survey("records/claims/export_end")
    return end.select("last_booking").filter(pl.col("last_booking") < first_day)


@warning("record_reconciliation")
def claims_skip_months(book: Book) -> pl.DataFrame:
    """No transactions are booked for a month or more, so a file may be missing."""
    day, is_busy = pl.col("transaction_date"), pl.col("rows") >= BEYOND_CHANCE
    is_gap = MONTH.diff() > 1
    return (
        book.bookings.group_by(month=period_end_count(day))
        .agg(pl.col("rows").sum(), last_booking=day.max(), next_booking=day.min())
        .sort("month")
        .with_columns(pl.col("last_booking").shift())
        # Claims that are booked only by quarter or by year have a gap after each month.
        .filter(is_gap, is_busy, is_busy.shift(), is_gap.mean() < 0.5)
        .select("last_booking", "next_booking")
    )


@warning("record_reconciliation")
def accidents_skip_months(book: Book, settings: Settings) -> pl.DataFrame:
    """A segment has no accidents in months that should have many, so claims may be missing."""
    after_review = int(month_count(settings.review_date)) + 1
    skipped, usual = MONTH.shift(-1, fill_value=after_review) - MONTH - 1, CLAIMS.median()
    # Accidents that are dated only by quarter or by year have a gap after each month.
    is_significant = (skipped * usual >= BEYOND_CHANCE) & ((skipped > 0).mean() < 0.5)
    return (
        book.claim_counts()
        .group_by("segment", "month")
        .agg(CLAIMS.sum(), pl.col("last_accident").max(), pl.col("first_accident").min())
        .sort("segment", "month")
        # Skip the first months, where a book may have only a few old claims.
        .filter((usual <= CLAIMS).cum_max().over("segment"))
        .with_columns(next_accident=pl.col("first_accident").shift(-1).over("segment"))
        .filter(is_significant.over("segment"))
        .select("segment", "last_accident", "next_accident")
    )


@warning("record_reconciliation")
def year_has_few_claims(book: Book) -> pl.DataFrame:
    """A year has under half of the claims expected from its exposure, so some may be missing."""
    expected = pl.col("expected_claims")
    usual = (CLAIMS / EXPOSURE).filter(CLAIMS > 0, EXPOSURE > 0).median().over("segment")
    return (
        book.frequencies()
        .with_columns(expected_claims=(usual * EXPOSURE).round().cast(pl.Int64))
        .filter(expected / 2 > CLAIMS, expected - CLAIMS > DEVIATIONS * expected.sqrt())
        .select("segment", "year", CLAIMS, expected)
        .sort("segment", "year")
    )


@warning("record_reconciliation")
def policies_have_no_claims(book: Book) -> pl.DataFrame:
    """A segment, or a code of its policies, has material exposure but no claims."""
    if 0 not in book.claims_by_code()["claims"]:
        return pl.DataFrame()
    expected = EXPOSURE * (CLAIMS.sum() / EXPOSURE.sum()).over("segment", "column")
    is_whole = pl.col("column") == "segment"
    is_significant = (expected >= BEYOND_CHANCE) | is_whole & (EXPOSURE >= MUCH_EXPOSURE)
    numbers = [column.name for column in book.policies.schema.columns() if column.is_number]
    whole_number = pl.when(pl.col("column").is_in(numbers)).then(CODE.str.strip_suffix(".0"))
    return (
        book.claims_by_code(with_exposure=True)
        .filter(CLAIMS == 0, EXPOSURE > 0, is_significant)
        .with_columns(whole_number.otherwise(CODE))
        .select("segment", pl.when(~is_whole).then(pl.col("column", "code")), EXPOSURE.round(1))
        .sort("segment", -EXPOSURE, "column", "code")
    )


@warning("record_reconciliation")
def no_claim_is_open(book: Book) -> pl.DataFrame:
    """No claim has a reserve left, so open claims or their reserves may be missing."""
    if abs(book.survey("records/claims/export_end")["reserves"].item()) >= 1:
        return pl.DataFrame()
    return book.claim_counts().select(CLAIMS.sum()).filter(CLAIMS >= MANY_CLAIMS)


@warning("record_reconciliation")
def reserves_end_below_zero(book: Book) -> pl.DataFrame:
    """Many claims release more than was reserved, so their first transactions may be missing."""
    count = pl.col("negative_reserves")
    return (
        book.claim_counts()
        .filter(count > 0, count.sum() >= BEYOND_CHANCE)
        .group_by("year")
        .agg(claims=count.sum())
        .sort("year")
    )


def absent_perils(claim_counts: pl.DataFrame, perils: Mapping[str, Sequence[str]]) -> pl.DataFrame:
    """Each `peril` that has none of its causes among those claims, if they are many."""
    found, are_many = set(claim_counts["cause"]), claim_counts["claims"].sum() >= MANY_CLAIMS
    absent = [name for name, causes in perils.items() if are_many and found.isdisjoint(causes)]
    return pl.DataFrame({"peril": absent}, {"peril": pl.String})
