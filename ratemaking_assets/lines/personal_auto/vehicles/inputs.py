"""The tables of symbols, car prices, vehicle ages and model years, and their rules."""

from collections.abc import Iterator
from datetime import date

import polars as pl

from ratemaking_assets.graph import Driver, Input, rule
from ratemaking_assets.lines.common.inputs.rules import broken_quarters, faulty_rows, missing_rows
from ratemaking_assets.lines.personal_auto.inputs.tables import every
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.periods import month_count, month_end
from ratemaking_assets.problems import Problem, described
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.vehicle_inputs import (
    CarPrices,
    ModelYears,
    SymbolRules,
    Symbols,
    VehicleAges,
)

CAR_PRICES = Input("car_prices", CarPrices, Driver.TREND, multistate=True)
SYMBOLS = Input("symbols", Symbols, Driver.TREND, multistate=True)
SYMBOL_RULES = Input("symbol_rules", SymbolRules, Driver.TREND, optional=True, multistate=True)
VEHICLE_AGES = Input("vehicle_ages", VehicleAges, Driver.TREND, multistate=True)
MODEL_YEARS = Input("model_years", ModelYears, Driver.TREND, multistate=True)
SCHEDULE = ["segment", "first_model_year"]
DISTRIBUTION = ["segment", "basis", "period_end"]
AGE = pl.col("vehicle_age")
SHARE_TOLERANCE = 0.005  # each share is rounded


def first_quarter(settings: PersonalAutoSettings) -> date:
    """The quarter that ends in the middle of the earlier experience year."""
    return month_end(settings.review_date, -18)


def projection_month(settings: PersonalAutoSettings) -> float:
    """Symbols and model years are trended to a year after the effective date."""
    return month_count(settings.effective_date) + 12


def junes(settings: PersonalAutoSettings) -> list[date]:
    """June 30 of the model year that is current on the effective date, and of the next."""
    first = settings.model_year.on(settings.effective_date)
    return [date(year, 6, 30) for year in (first, first + 1)]


@rule
def symbols_have_prices(symbols: pl.DataFrame) -> Iterator[Problem]:
    """Both coverages have every symbol table, and only a table's end symbols may lack a price."""
    expected = every(segment=k.PHYSICAL_DAMAGE, first_model_year=symbols["first_model_year"])
    yield from missing_rows("symbols", symbols, expected, "both coverages need each symbol table")
    price, relativity = pl.col("average_price"), pl.col("relativity")
    priced = relativity.filter(price.is_not_null())
    is_inside = ((relativity > priced.min()) & (relativity < priced.max())).over(SCHEDULE)
    twice = pl.struct(*SCHEDULE, price).is_duplicated()
    for fault, cause in (
        (price.is_null() & is_inside, "only the lowest and the top symbols may lack a price"),
        (price.is_not_null() & twice, "two symbols of the table have this price"),
    ):
        rows, keys = symbols.filter(fault), Symbols.key_names()
        yield from faulty_rows("symbols", rows, keys, "average_price", cause, "Correct it.")


@rule
def symbol_rules_extend_a_table(
    symbol_rules: pl.DataFrame, symbols: pl.DataFrame
) -> Iterator[Problem]:
    """A rule starts from a symbol that has a relativity, and is for one that has none."""
    table, keys, symbol = "symbol_rules", SymbolRules.key_names(), [*SCHEDULE, "symbol"]
    starts = symbol_rules.join(
        symbols, left_on=[*SCHEDULE, "base_symbol"], right_on=symbol, how="anti"
    )
    cause = "symbols has no such symbol for these model years"
    yield from faulty_rows(table, starts, keys, "base_symbol", cause, "Correct it.")
    rated = symbol_rules.join(symbols, on=symbol, how="semi")
    cause = "it also has a relativity in symbols"
    yield from faulty_rows(table, rated, keys, "symbol", cause, "Keep one of the two.")


@rule
def car_prices_span_the_trend(
    car_prices: pl.DataFrame,
    symbols: pl.DataFrame,
    vehicle_ages: pl.DataFrame,
    settings: PersonalAutoSettings,
) -> Iterator[Problem]:
    """Prices and symbols cover the time from when the oldest cars were new to the projection."""
    series = car_prices.with_columns(series=pl.lit("average_price"))
    if problems := list(broken_quarters("car_prices", series, ["series"])):
        yield from problems
        return
    oldest = vehicle_ages.select(AGE.max()).item()
    first = month_end(first_quarter(settings), -12 * (oldest - 1))
    months = range(0, int(projection_month(settings) - month_count(first) + 2.5) + 1, 3)
    quarters = every(period_end=[month_end(first, later) for later in months])
    because = "symbol trend runs from the oldest cars to a year past the effective date"
    yield from missing_rows("car_prices", car_prices, quarters, because)
    start = pl.col("first_model_year")
    if not (symbols["first_model_year"] <= first.year).any():
        cause = f"no symbol table covers {first.year}, when the oldest cars were new"
        yield Problem(cause, "Add one, or start the first earlier.", "symbols")
        return
    is_used = start >= start.filter(start <= first.year).max()
    unpriced = symbols.filter(is_used, pl.col("average_price").count().over(SCHEDULE) == 0)
    cause = "symbol trend needs the prices of this table's symbols"
    keys = Symbols.key_names()
    yield from faulty_rows("symbols", unpriced, keys, "average_price", cause, "Fill them in.")


@rule
def model_years_are_complete(model_years: pl.DataFrame) -> Iterator[Problem]:
    """Both coverages have every vehicle age, a relativity of 1 at age 1, and some premium."""
    table, keys = "model_years", ModelYears.key_names()
    ages = range(1, model_years.select(AGE.max()).item() + 1)
    expected = every(segment=k.PHYSICAL_DAMAGE, vehicle_age=ages)
    yield from missing_rows(table, model_years, expected, "no age can be skipped")
    off = model_years.filter(AGE == 1, pl.col("relativity") != 1)
    yield from faulty_rows(table, off, keys, "relativity", "a new car's must be 1", "Rebase them.")
    unweighted = model_years.filter(AGE == 1, pl.col("written_premium").sum().over("segment") == 0)
    cause = "no age of the coverage has any"
    yield from faulty_rows(table, unweighted, keys, "written_premium", cause, "Fill it in.")


@rule
def vehicle_ages_are_complete(
    vehicle_ages: pl.DataFrame, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    """The age distributions that trend needs are given, with every age, and each adds to 1."""
    table = "vehicle_ages"
    earned = vehicle_ages.filter(pl.col("period_end") <= settings.review_date)
    because = f"model year trend starts from the shares earned by {settings.review_date}"
    expected = every(segment=k.PHYSICAL_DAMAGE, basis=[k.EARNED])
    yield from missing_rows(table, earned, expected, because)
    expected = every(segment=k.PHYSICAL_DAMAGE, basis=[k.WRITTEN], period_end=junes(settings))
    because = "model year trend needs June of the effective date's model year and of the next"
    yield from missing_rows(table, vehicle_ages, expected, because)
    totals = vehicle_ages.group_by(DISTRIBUTION, maintain_order=True).agg(
        pl.col("share").sum(), vehicle_age=pl.int_range(1, AGE.max() + 1)
    )
    ages = totals.select(*DISTRIBUTION, AGE).explode("vehicle_age")
    yield from missing_rows(table, vehicle_ages, ages, "no age can be skipped")
    off = totals.filter((pl.col("share") - 1).abs() > SHARE_TOLERANCE).drop("vehicle_age")
    for row in off.iter_rows(named=True):
        total = row.pop("share")
        cause = f"the shares of {described(row)} add to {total:g}"
        yield Problem(cause, "Make them add to 1.", table, "share")
