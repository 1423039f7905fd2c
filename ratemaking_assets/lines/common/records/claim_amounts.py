"""Warnings on claim amounts that are valid, but may follow another convention."""

import polars as pl

from ratemaking_assets.graph import warning
from ratemaking_assets.records.book import Book
from ratemaking_assets.records.claim_checks import BEYOND_CHANCE

RARELY = 0.05  # a reversal can lower a running total, but seldom does
PAID_AGAIN = 50  # claims with several payments, enough to expect some smaller ones
EQUAL_BY_CHANCE = 0.05  # at most this share of claims reserve just what they paid
OUTSIZE = {"share": 0.25, "multiple": 100}  # of the year's losses, and of its other claims' mean
CLAIMS = pl.col("claims")


@warning("record_reconciliation")
def reserves_never_fall(book: Book) -> pl.DataFrame:
    """No reserve ever decreases, so reserve_change may hold balances instead of changes."""
    return (
        book.bookings.select(pl.col("reserve_rises", "reserve_falls", "paid").sum())
        .filter(pl.col("reserve_rises") >= BEYOND_CHANCE, pl.col("paid") > 0, reserve_falls=0)
        .drop("paid")
    )


@warning("record_reconciliation")
def payments_never_fall(book: Book) -> pl.DataFrame:
    """Later payments are almost never smaller, so paid may hold cumulative amounts."""
    return book.survey("records/claims/later_payments").filter(
        CLAIMS >= PAID_AGAIN, pl.col("falling") < RARELY * CLAIMS
    )


@warning("record_reconciliation")
def reserves_equal_payments(book: Book) -> pl.DataFrame:
    """Many claims' reserves equal their payments, so reserve_change may hold incurred losses."""
    equal = pl.col("reserved_as_paid")
    return (
        book.claim_counts()
        .select(CLAIMS.sum(), equal.sum())
        .filter(equal >= BEYOND_CHANCE, equal > EQUAL_BY_CHANCE * CLAIMS)
    )


@warning("record_reconciliation")
def claim_outweighs_its_year(book: Book) -> pl.DataFrame:
    """One claim is a quarter of its year's losses or more, so its amount may be miskeyed."""
    return book.claims.labelled(book.survey("records/claims/largest_claims", None, **OUTSIZE))


@warning("record_reconciliation")
def transactions_are_repeated(book: Book) -> pl.DataFrame:
    """Some transactions have the claim, day and amounts of an earlier one, and each is counted."""
    return book.claims.labelled(book.survey("records/claims/used_repeats"))
