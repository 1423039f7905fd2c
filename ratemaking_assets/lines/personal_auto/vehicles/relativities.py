"""The filed model year and symbol relativities."""

import polars as pl

from ratemaking_assets.formulas import (
    Rows,
    opaque,
    round_to,
    rows_of,
    setting,
)
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.personal_auto.inputs.tables import every
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.lines.personal_auto.vehicles.inputs import AGE, SCHEDULE
from ratemaking_assets.lines.personal_auto.vehicles.symbols import STAGE, with_schedule
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits import vehicles as schemas

MODEL_YEAR = pl.col("model_year")


@exhibit(
    schemas.ModelYearRelativities,
    stage=STAGE,
    printed_as="A4-4",
    headline=pl.col("relativity").max(),
    rates=("relativity",),
)
def model_year_relativities(model_years: Rows, settings: PersonalAutoSettings) -> Rows:
    """The filed relativity of each model year."""
    base = settings.model_year.filed_base
    steps = model_years.frame.filter(pl.col("relativity").diff().over("segment").ne_missing(0))
    oldest = base + 1 - steps.select(AGE.max()).item()
    years = range(oldest, base + settings.model_year.years_ahead + 1)
    rows = rows_of(every(segment=k.PHYSICAL_DAMAGE, model_year=years))
    rate_model_years(rows, "relativity", base, model_years, settings)
    return rows


@exhibit(
    schemas.ModelYearSymbolRelativities,
    stage=STAGE,
    title="Model year and symbol relativities",
    printed_as="C14",
    headline=pl.col("relativity").max(),
    rates=("relativity",),
)
def model_year_symbol_relativities(model_year_relativities: Rows, symbols: Rows) -> Rows:
    """The filed relativity of each model year and symbol."""
    years = model_year_relativities.distinct("segment", "model_year")
    oldest = years.select(MODEL_YEAR.min()).item()
    # A symbol table that ended before the oldest rated year is shown at its own last year.
    ended = symbols.distinct(*SCHEDULE).select("segment", model_year=pl.col("first_model_year") - 1)
    shown = with_schedule(pl.concat([years, ended.filter(oldest > MODEL_YEAR)]), symbols.frame)
    rows = rows_of(shown.join(symbols.distinct(*SCHEDULE, "symbol"), on=SCHEDULE))
    rows.label(rated_year=MODEL_YEAR.clip(oldest))
    model_year = model_year_relativities.at(model_year=rows.rated_year)
    rows.relativity = round_to(model_year.relativity * symbols.relativity, 2)
    return rows


@exhibit(
    schemas.HighPriceSymbols,
    stage=STAGE,
    title="Symbols rated by price",
    printed_as="C7-4",
    headline=pl.col("added_relativity").max(),
    rates=("base_symbol", "base_relativity", "price_above", "price_step", "added_relativity"),
)
def high_price_symbols(symbol_rules: Rows, symbols: Rows) -> Rows:
    """The symbols above a table's highest price, whose relativity rises with the car's price."""
    rows = rows_of(symbol_rules)
    rows.base_relativity = (
        symbols.at(symbol=rows.base_symbol).where(called="base symbol").relativity
    )
    return rows


def rate_model_years(
    rows: Rows, column: str, base: int, model_years: Rows, settings: PersonalAutoSettings
) -> None:
    """Fills that column with each `model_year`'s relativity to the base, as a manual rounds it."""
    rows.label(rated_age=(base + 1 - MODEL_YEAR).clip(1, max(model_years.frame["vehicle_age"])))
    by_age = model_years.at(vehicle_age=rows.rated_age).where(called=f"with {base} as age 1")
    rows[column] = by_age.relativity
    years = opaque(MODEL_YEAR - base, f"the years after {base}")
    growth = setting(settings, "model_year.annual_factor") ** years
    rows.where(base < MODEL_YEAR, called=f"model years after {base}")[column] = round_to(growth, 2)


def with_relativity(
    years: pl.DataFrame, model_years: pl.DataFrame, base: int, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """Adds the `relativity` of each `model_year` to that base, for rating records."""
    rows, ages = rows_of(years), rows_of(model_years, keys=["segment", "vehicle_age"])
    rate_model_years(rows, "relativity", base, ages, settings)
    return rows.frame
