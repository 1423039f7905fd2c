"""Warnings where personal auto records and the tables that rate them may be incomplete."""

import polars as pl

from ratemaking_assets.graph import warning
from ratemaking_assets.lines.common.records.claim_exports import absent_perils
from ratemaking_assets.lines.common.records.reconciliation import unrated_codes
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, every
from ratemaking_assets.lines.personal_auto.records.rating import WIND_AND_WATER
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.records.book import Book
from ratemaking_assets.records.claim_checks import BEYOND_CHANCE
from ratemaking_assets.schemas.personal_auto import keys as k

EXPENSE = pl.col("allocated_expense")


@warning("record_reconciliation")
def codes_are_not_rated(book: Book, class_factors: pl.DataFrame) -> pl.DataFrame:
    """A coverage's policies differ in class, but class_factors has no rows for it."""
    classed = every(segment=k.BY_TERRITORY, column=["rating_class"])
    return unrated_codes(book, classed.join(class_factors, on="segment", how="anti"))


@warning("record_reconciliation")
def perils_have_no_claims(book: Book) -> pl.DataFrame:
    """Comprehensive has many claims but none for wind or water, so those may be missing."""
    claims = book.claim_counts().filter(segment=k.COMPREHENSIVE)
    return absent_perils(claims, {"wind_and_water": WIND_AND_WATER})


@warning("record_reconciliation")
def allocated_expense_is_left_out(
    book: Book, expenses: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """A group's claims have no ALAE, and its LAE factor covers only ULAE."""
    groups = _liability_groups(book, expenses, settings)
    many = groups.filter("is_unallocated", EXPENSE == 0, pl.col("claims") >= BEYOND_CHANCE)
    return many.select("group", "claims")


@warning("record_reconciliation")
def allocated_expense_counts_twice(
    book: Book, expenses: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """Claims include ALAE, and expenses has no allocated_lae, so ALAE is counted twice."""
    groups = _liability_groups(book, expenses, settings)
    return groups.filter(~pl.col("is_unallocated"), EXPENSE > 0).select("group", EXPENSE)


def _liability_groups(
    book: Book, expenses: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """The claims of each expense group, and whether its factor `is_unallocated` expense alone."""
    bases = expenses.group_by("group").agg(is_unallocated=pl.col("allocated_lae").count() > 0)
    return (
        book.claim_counts()
        .filter(SEGMENT.is_in(k.DEVELOPED))
        .with_columns(group=settings.expenses.group.column_or(None).cast(pl.String))
        .group_by("group")
        .agg(pl.col("claims").sum(), EXPENSE.sum().round(2))
        .join(bases, on="group")
        .sort("group")
    )
