"""Rules and warnings on records that come with a mapping, as snapshots or as transactions."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Review, rule, warning
from ratemaking_assets.graph.declarations import RECONCILIATION
from ratemaking_assets.problems import Problem, suggestion
from ratemaking_assets.records.book import Book
from ratemaking_assets.records.record_files import Layout, RecordFiles
from ratemaking_assets.schemas.common.records import MAPPING
from ratemaking_assets.settings.model import Settings


@rule
def mapping_names_records(mapping: pl.DataFrame, review: Review) -> Iterator[Problem]:
    """Each row of the mapping is for a kind of records that the line has."""
    known = review.line.records
    for name in sorted(set(mapping["records"]) - set(known)):
        cause = f"there are no records named {name}"
        yield Problem(cause, suggestion(name, known), MAPPING, "records", {"records": name})


@rule
def claims_name_their_policies(claims: RecordFiles, policies: RecordFiles) -> Iterator[Problem]:
    """Claims need a policy_id where there are policies to match them to."""
    for file, headings in claims.headings.items() if policies.files else ():
        if "policy_id" not in headings.read:
            cause = "no such column, so the claims cannot be matched to the policies"
            yield Problem(
                cause, "Add it, or map a heading to it.", "claims", "policy_id", file=file
            )


@warning(RECONCILIATION)
def premium_has_no_cover(policies: RecordFiles) -> pl.DataFrame:
    """Some terms have written premium and no day of cover, as when their first row is missing."""
    if policies.written is None:
        return pl.DataFrame()
    return policies.labelled(policies.written.filter(~pl.col("is_earned")).drop("is_earned"))


@warning(RECONCILIATION)
def open_claims_leave_the_snapshots(book: Book) -> pl.DataFrame:
    """Some open claims are missing from later snapshots, so their last reserves still count."""
    if book.claims.layout is not Layout.SNAPSHOTS:
        return pl.DataFrame()
    return book.claims.labelled(book.survey("records/claims/dropped_claims"))


@warning(RECONCILIATION)
def snapshots_miss_a_diagonal(book: Book, settings: Settings) -> pl.DataFrame:
    """No snapshot is dated at a diagonal of the triangle, so an earlier one stands in for it."""
    days = book.bookings["transaction_date"]
    if book.claims.layout is not Layout.SNAPSHOTS or days.is_empty():
        return pl.DataFrame()
    latest = pl.lit(settings.development.evaluation_date)
    years_back = pl.format("-{}y", pl.int_range(days.dt.year().n_unique()))
    diagonals = pl.select(valuation_date=latest.dt.offset_by(years_back).dt.month_end())
    day = pl.col("valuation_date")
    return diagonals.filter(day > days.min(), ~day.is_in(days.implode()))
