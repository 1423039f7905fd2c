"""Warnings where homeowners records and the tables that rate them may be incomplete."""

import polars as pl

from ratemaking_assets.graph import caution
from ratemaking_assets.lines.common.claim_exports import absent_perils
from ratemaking_assets.lines.common.records import unrated_codes
from ratemaking_assets.lines.homeowners.rating import PERILS
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.review.book import Book

CLASS_VARIABLES = ("form", "families")


@caution("record_reconciliation")
def codes_are_not_rated(
    book: Book, class_factors: pl.DataFrame, territories: pl.DataFrame
) -> pl.DataFrame:
    """Policies differ in form or families, and class_factors has none, so all are rated alike."""
    unrated = (
        territories.select(pl.col("segment").unique())
        .join(pl.DataFrame({"column": CLASS_VARIABLES}), how="cross")
        .join(class_factors.select("segment", column="variable"), ["segment", "column"], how="anti")
    )
    return unrated_codes(book, unrated)


@caution("record_reconciliation")
def hurricanes_are_not_modeled(
    book: Book, damage_ratios: pl.DataFrame, settings: HomeownersSettings
) -> pl.DataFrame:
    """There are hurricane coverage weights and no damage_ratios, so hurricanes count as wind."""
    if not book.policies.files or not damage_ratios.is_empty():
        return pl.DataFrame()
    return pl.DataFrame({"segment": list(settings.hurricane.coverage_weights)})


@caution("record_reconciliation")
def perils_have_no_claims(book: Book) -> pl.DataFrame:
    """None of the many claims is of a common peril, so the export may leave that peril out."""
    # Other losses would hide the want of fire, and hurricanes that of everyday wind.
    common = {**PERILS, "wind": ["wind", "hail"], "fire": ["fire", "lightning"]}
    return absent_perils(book.claim_counts(), common)
