"""Warnings where the tables that rate commercial property records may be incomplete."""

import polars as pl

from ratemaking_assets.graph import warning
from ratemaking_assets.lines.commercial_property.inputs.tables import COVERAGE, IN_GROUP_1
from ratemaking_assets.lines.common.records.reconciliation import unrated_codes
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.commercial_property.keys import BUILDINGS, CONTENTS, GROUP_1


@warning("record_reconciliation")
def codes_are_not_rated(
    book: Book,
    rating_factors: pl.DataFrame,
    territories: pl.DataFrame,
    class_loss_costs: pl.DataFrame,
) -> pl.DataFrame:
    """Basic Group I's policies differ in a code that no table rates, so all get the same factor."""
    unrated = [] if len(territories) else ["territory"]
    # On-leveled premium already reflects the building's factors.
    if GROUP_1 in class_loss_costs["segment"]:
        rated = rating_factors.filter(IN_GROUP_1)["variable"]
        unrated += [name for name in ("construction", "protection_class") if name not in rated]
    columns = pl.DataFrame({"column": unrated}, {"column": pl.String})
    return unrated_codes(book, columns.select(pl.lit(GROUP_1).alias("segment"), "column"))


@warning("exposure_edit")
def amounts_are_not_rated(
    exposure_edit: pl.DataFrame, book: Book, limit_factors: pl.DataFrame
) -> pl.DataFrame:
    """Exposures are extended without limit_factors, so every $100 of an amount costs the same."""
    if exposure_edit.is_empty():
        return pl.DataFrame()
    return (
        book.exposures.filter(pl.col("coverage").is_in([BUILDINGS, CONTENTS]), basis="extended")
        .select(COVERAGE)
        .unique(maintain_order=True)
        .join(limit_factors, on=COVERAGE, how="anti", maintain_order="left")
    )
