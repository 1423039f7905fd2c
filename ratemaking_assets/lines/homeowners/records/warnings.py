"""Warnings where homeowners records and the tables that rate them may be incomplete."""

import polars as pl

from ratemaking_assets.graph import warning
from ratemaking_assets.lines.common.records.claim_exports import absent_perils
from ratemaking_assets.lines.common.records.reconciliation import unrated_codes
from ratemaking_assets.lines.homeowners.records import SQL
from ratemaking_assets.lines.homeowners.records.rating import PERILS
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.homeowners.inputs import ClassFactors

CLASS_VARIABLES = ClassFactors.column_named("variable").choices
FAR_BELOW, FAR_ABOVE = 10, 50  # times the least and the greatest amount of the key factors


@warning("record_reconciliation")
def codes_are_not_rated(
    book: Book, class_factors: pl.DataFrame, territories: pl.DataFrame
) -> pl.DataFrame:
    """Policies differ in form or families, and class_factors has none, so they are not rated."""
    unrated = (
        territories.select(pl.col("segment").unique())
        .join(pl.DataFrame({"column": CLASS_VARIABLES}), how="cross")
        .join(class_factors.select("segment", column="variable"), ["segment", "column"], how="anti")
    )
    return unrated_codes(book, unrated)


@warning("record_reconciliation")
def amounts_are_unlikely(book: Book, key_factors: pl.DataFrame) -> pl.DataFrame:
    """Some amounts of insurance are far outside key_factors, as if in thousands or placeholders."""
    amount = pl.col("amount")
    ranges = key_factors.group_by("segment", maintain_order=True).agg(
        least=amount.min() / FAR_BELOW, greatest=amount.max() * FAR_ABOVE
    )
    found = [
        book.survey(SQL / "unlikely_amounts.sql", None, **likely)
        for likely in ranges.iter_rows(named=True)
        if not book.policies.is_within("amount_of_insurance", likely["least"], likely["greatest"])
    ]
    if not found:
        return pl.DataFrame()
    return book.policies.labelled(pl.concat(found).sort("file_index", "first_row"))


@warning("record_reconciliation")
def hurricanes_are_not_modeled(
    book: Book, damage_ratios: pl.DataFrame, settings: HomeownersSettings
) -> pl.DataFrame:
    """There are hurricane coverage weights and no damage_ratios, so hurricanes count as wind."""
    if not book.policies.files or not damage_ratios.is_empty():
        return pl.DataFrame()
    return pl.DataFrame({"segment": list(settings.hurricane.coverage_weights)})


@warning("record_reconciliation")
def perils_have_no_claims(book: Book) -> pl.DataFrame:
    """A common peril has no claims in a large export, so it may have been filtered out."""
    # Narrower than PERILS, so that other causes cannot hide missing fire or wind claims.
    common = {**PERILS, "wind": ["wind", "hail"], "fire": ["fire", "lightning"]}
    return absent_perils(book.claim_counts(), common)
