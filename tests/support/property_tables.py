"""Optional tables for the commercial property example."""

import polars as pl

from support.property_records import SC
from support.reviews import example

ZIP_CODES = """territory,coverage,symbol,zip_code,premium,modeled_loss_cost
statewide,buildings,B,19103,300,0.010
statewide,buildings,B,15222,100,0.002
"""
B = {"coverage": "buildings", "symbol": "B"}


def yearly_cells():
    """Each special causes cell has two equal years, 0.2 above and below its ratio."""
    cells = example("commercial_property").table("cell_experience").filter(segment=SC)
    volume, ratio = pl.col("period_loss_costs") / 2, pl.col("experience_ratio")
    return pl.concat(
        cells.select(
            *cells.columns[:4], year=year, loss_costs=volume, adjusted_losses=volume * (ratio + gap)
        )
        for year, gap in ((2016, -0.2), (2017, 0.2))
    )


def with_optional_tables(review):
    """The copy, with the tables that neither the example nor the sample has."""
    review.write("yearly_cell_experience", yearly_cells())
    review.write("hurricane_zip_codes", ZIP_CODES)
    review.set("present_loss_costs", "modeled_hurricane_loss_cost", None, **B)
    review.setting("hurricane.adjustment_factors", {"buildings": 1.25})
    return review
