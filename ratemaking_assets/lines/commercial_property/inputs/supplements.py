"""Optional tables that support the review: yearly cells, hurricane model output and definitions."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Driver, Input, rule
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows, unknown_codes
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.commercial_property import supplements as schemas
from ratemaking_assets.schemas.commercial_property.inputs import CellExperience, PresentLossCosts

YEARLY_CELLS = Input("yearly_cell_experience", schemas.YearlyCellExperience, optional=True)
ZIP_CODES = Input("hurricane_zip_codes", schemas.HurricaneZipCodes, Driver.EXCESS, optional=True)
SYMBOLS = Input("symbols", schemas.Symbols, optional=True, multistate=True)
CATASTROPHES = Input("catastrophes", schemas.Catastrophes, optional=True)


@rule
def yearly_cells_match_the_cells(
    yearly_cell_experience: pl.DataFrame, cell_experience: pl.DataFrame
) -> Iterator[Problem]:
    """A segment with yearly experience has it for every cell with exposure, and for no other."""
    table, years = YEARLY_CELLS.name, yearly_cell_experience
    cells = cell_experience.join(years, on="segment", how="semi", maintain_order="left")
    keys = CellExperience.key_names()
    yield from unknown_codes(table, years, "cell_experience", cells.select(keys))
    exposed = cells.filter(pl.col("latest_loss_costs") > 0).select(keys)
    yield from missing_rows(table, years, exposed, "it is in cell_experience")
    unexposed = years.filter(pl.col("loss_costs") == 0, pl.col("adjusted_losses") != 0)
    cause, fix = "the year has losses but no loss costs", "Correct it."
    yield from faulty_rows(table, unexposed, [*keys, "year"], "loss_costs", cause, fix)


@rule
def hurricane_loss_costs_have_one_source(
    present_loss_costs: pl.DataFrame, hurricane_zip_codes: pl.DataFrame, settings: PropertySettings
) -> Iterator[Problem]:
    """Each modeled hurricane loss cost is given by territory or by ZIP code, but not both."""
    table, zip_codes, keys = ZIP_CODES.name, hurricane_zip_codes, PresentLossCosts.key_names()
    column = "modeled_hurricane_loss_cost"
    rows = present_loss_costs.join(
        zip_codes.group_by(keys).agg(pl.col("premium").sum()), on=keys, how="left"
    ).sort(keys)
    is_given, premium = pl.col(column).is_not_null(), pl.col("premium")
    for fault, cause, fix in (
        (is_given & premium.is_not_null(), f"{table} also gives it", "Leave it blank."),
        (~is_given & premium.is_null(), "it is blank", f"Fill it in, or add rows to {table}."),
        (~is_given & (premium == 0), f"its rows in {table} have no premium", "Give them weights."),
    ):
        yield from faulty_rows("present_loss_costs", rows.filter(fault), keys, column, cause, fix)
    yield from unknown_codes(table, zip_codes, "present_loss_costs", rows.select(keys))
    if len(zip_codes) and not settings.hurricane:
        cause = f"{table} needs hurricane.adjustment_factors"
        yield Problem(cause, "Add one for each coverage: 1 if none is needed.", "settings")


@rule
def off_balances_have_limit_factors(
    limit_off_balance_factors: pl.DataFrame, limit_factors: pl.DataFrame
) -> Iterator[Problem]:
    """An off-balance factor is for a segment and coverage that has limit factors."""
    rated, factors = limit_factors.select("segment", "coverage"), limit_off_balance_factors
    yield from unknown_codes("limit_off_balance_factors", factors, "limit_factors", rated)


@rule
def symbols_cover_the_loss_costs(
    symbols: pl.DataFrame, present_loss_costs: pl.DataFrame
) -> Iterator[Problem]:
    """If symbols are defined, every symbol with a loss cost is."""
    if len(symbols):
        rated = present_loss_costs.select("symbol")
        yield from missing_rows("symbols", symbols, rated, "it is in present_loss_costs")


@rule
def catastrophes_end_after_they_start(catastrophes: pl.DataFrame) -> Iterator[Problem]:
    """A catastrophe's dates are in order."""
    reversed_dates = catastrophes.filter(pl.col("end_date") < pl.col("start_date"))
    keys, cause = schemas.Catastrophes.key_names(), "it is before start_date"
    yield from faulty_rows("catastrophes", reversed_dates, keys, "end_date", cause, "Correct it.")
