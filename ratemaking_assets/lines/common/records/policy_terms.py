"""Warnings on policy dates that are valid, but may follow another convention."""

import polars as pl

from ratemaking_assets.graph import warning
from ratemaking_assets.records.book import Book
from ratemaking_assets.records.claim_checks import BEYOND_CHANCE

LONGEST_TERM = "5y"
EFFECTIVE, EXPIRATION, ROWS = map(pl.col, ["effective_date", "expiration_date", "rows"])


@warning("record_reconciliation")
def terms_are_long(book: Book) -> pl.DataFrame:
    """Some terms are over five years long, so their expiration_date may be a placeholder."""
    return (
        book.survey("records/policies/terms")
        .filter(EFFECTIVE.dt.offset_by(LONGEST_TERM) < EXPIRATION)
        .group_by(EXPIRATION)
        .agg(ROWS.sum())
        .sort(-ROWS, EXPIRATION)
    )


@warning("record_reconciliation")
def terms_end_a_day_early(book: Book) -> pl.DataFrame:
    """Many terms are a day short: expiration_date must be the first day without cover."""
    terms = book.survey("records/policies/terms")
    short = terms.filter((EXPIRATION + pl.duration(days=1)).dt.day() == EFFECTIVE.dt.day())
    # One in 30 irregular terms matches by chance.
    if (rows := short["rows"].sum()) < max(BEYOND_CHANCE, terms["rows"].sum() / 10):
        return pl.DataFrame()
    return short.top_k(1, by=[EFFECTIVE, EXPIRATION]).drop("rows").with_columns(rows_like_it=rows)
