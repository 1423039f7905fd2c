"""Growth in physical damage loss costs as insured cars get dearer."""

from collections.abc import Iterator
from datetime import date

import polars as pl

from ratemaking_assets.graph import Chart, Driver, Input, exhibit, rule
from ratemaking_assets.lines.common.inputs.rules import broken_quarters, faulty_rows, missing_rows
from ratemaking_assets.lines.personal_auto.inputs.tables import every
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods import periods
from ratemaking_assets.methods.interpolation import BETWEEN, bracketed
from ratemaking_assets.methods.means import weighted_mean
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto import vehicles as schemas
from ratemaking_assets.schemas.personal_auto.inputs import CarPrices, Symbols

STAGE = "vehicles"
CAR_PRICES = Input("car_prices", CarPrices, Driver.TREND, multistate=True)
SYMBOLS = Input("symbols", Symbols, Driver.TREND, multistate=True)
SCHEDULE = ["segment", "first_model_year"]
MONTHS = periods.period_end_count(pl.col("period_end"))


@rule
def symbols_have_prices(symbols: pl.DataFrame) -> Iterator[Problem]:
    """Both coverages have every schedule, and in it only the top symbols may lack a price."""
    expected = every(segment=k.PHYSICAL_DAMAGE, first_model_year=symbols["first_model_year"])
    yield from missing_rows("symbols", symbols, expected, "both coverages need each schedule")
    price, relativity = pl.col("average_price"), pl.col("relativity")
    is_top = (relativity >= relativity.filter(price.is_not_null()).max()).over(SCHEDULE)
    twice = pl.struct(*SCHEDULE, price).is_duplicated()
    for fault, cause in (
        (price.is_null() & ~is_top.fill_null(False), "only a schedule's top symbols may lack it"),
        (price.is_not_null() & twice, "two symbols of the schedule have this price"),
    ):
        rows, keys = symbols.filter(fault), Symbols.key_names()
        yield from faulty_rows("symbols", rows, keys, "average_price", cause, "Correct it.")


@rule
def car_prices_span_the_trend(
    car_prices: pl.DataFrame,
    symbols: pl.DataFrame,
    vehicle_ages: pl.DataFrame,
    settings: PersonalAutoSettings,
) -> Iterator[Problem]:
    """Prices and symbols run from when the oldest cars were new to the end of the projection."""
    series = car_prices.with_columns(series=pl.lit("average_price"))
    if problems := list(broken_quarters("car_prices", series, ["series"])):
        yield from problems
        return
    oldest = vehicle_ages.select(pl.col("vehicle_age").max()).item()
    first = periods.month_end(_first_quarter(settings), -12 * (oldest - 1))
    months = range(0, int(_projection(settings) - periods.month_count(first) + 2.5) + 1, 3)
    quarters = every(period_end=[periods.month_end(first, later) for later in months])
    because = "symbol trend runs from the oldest cars to a year past the effective date"
    yield from missing_rows("car_prices", car_prices, quarters, because)
    if not (symbols["first_model_year"] <= first.year).any():
        cause = f"no schedule covers {first.year}, when the oldest cars were new"
        yield Problem(cause, "Add one, or start the first earlier.", "symbols")


@exhibit(
    schemas.PriceRelativities,
    stage=STAGE,
    title="Symbol relativity of the average new car",
    printed_as="C7-2",
    headline=pl.col("relativity").last(),
    chart=Chart("line", x="period_end", y=("relativity",), by=("segment",)),
)
def price_relativities(
    car_prices: pl.DataFrame, symbols: pl.DataFrame, rounding: Rounding
) -> pl.DataFrame:
    """The symbol relativity at each quarter's average price, on the schedule of its calendar year.

    `relativity` = `lower_relativity` + `weight` × (`upper_relativity` − `lower_relativity`), with
    the weight and the result to 3 places. A price beyond the schedule takes its last symbol.
    """
    priced = symbols.drop_nulls("average_price")
    return (
        every(segment=k.PHYSICAL_DAMAGE)
        .join(car_prices, how="cross")
        .with_columns(model_year=pl.col("period_end").dt.year().cast(pl.Int64))
        .pipe(with_schedule, symbols)
        .pipe(bracketed, priced, pl.col("average_price"), "relativity", SCHEDULE)
        .with_columns(weight=rounding(pl.col("weight").clip(0, 1), 3))
        .with_columns(
            lower_relativity="lower", upper_relativity="upper", relativity=rounding(BETWEEN, 3)
        )
    )


@exhibit(
    schemas.AverageSymbolRelativities,
    stage=STAGE,
    printed_as="C7-1",
    headline=pl.col("relativity").last(),
)
def average_symbol_relativities(
    price_relativities: pl.DataFrame,
    vehicle_ages: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The mean symbol relativity of the cars on the road, quarter by quarter.

    `relativity` = the mean, on each age's `share`, of the new car relativity `vehicle_age` − 1
    years earlier, to 3 places. The shares are the latest written ones, or else the earliest.
    """
    written = vehicle_ages.filter(basis=k.WRITTEN).rename({"period_end": "ages_as_of"})
    dates = written.select("segment", "ages_as_of").unique()
    as_of = pl.col("ages_as_of")
    quarters = (
        price_relativities.filter(pl.col("period_end") >= _first_quarter(settings))
        .join(dates, on="segment")
        .group_by("segment", "period_end")
        .agg(as_of.filter(as_of <= pl.col("period_end")).max().fill_null(as_of.min()))
    )
    when_new = price_relativities.select("segment", "relativity", new=MONTHS)
    return (
        quarters.join(written, on=["segment", "ages_as_of"])
        .with_columns(new=MONTHS - 12 * (pl.col("vehicle_age") - 1))
        .join(when_new, on=["segment", "new"], how="left")
        .sort("vehicle_age")
        .group_by("segment", "period_end", "ages_as_of")
        .agg(rounding(weighted_mean("relativity", "share"), 3))
    )


@exhibit(schemas.SymbolTrends, stage=STAGE, printed_as="C7-1", headline=pl.col("factor").last())
def symbol_trends(
    average_symbol_relativities: pl.DataFrame, settings: PersonalAutoSettings, rounding: Rounding
) -> pl.DataFrame:
    """How far the mean symbol relativity will have grown since each year of experience.

    `projected_relativity` lies, by months, between the quarters around a year past the effective
    date. `factor` = `projected_relativity` / `experience_relativity`, each to 3 places.
    `annual_change` = `factor` ^ (1 / `years`) − 1, to 3 places.
    """
    quarters = average_symbol_relativities.select("segment", "relativity", months=MONTHS)
    projected = (
        every(segment=k.PHYSICAL_DAMAGE, months=[_projection(settings)])
        .pipe(bracketed, quarters, pl.col("months"), "relativity", ["segment"])
        .select("segment", projected_relativity=rounding(BETWEEN, 3))
    )
    return (
        every(segment=k.PHYSICAL_DAMAGE, year=settings.years)
        .with_columns(months=periods.year_middle(pl.col("year"), settings.review_date))
        .join(quarters, on=["segment", "months"], how="left")
        .join(projected, on="segment")
        .with_columns(
            experience_relativity="relativity",
            factor=rounding(pl.col("projected_relativity") / pl.col("relativity"), 3),
            years=rounding((_projection(settings) - pl.col("months")) / 12, 2),
        )
        .with_columns(annual_change=rounding.change(pl.col("factor") ** (1 / pl.col("years"))))
    )


def with_schedule(years: pl.DataFrame, symbols: pl.DataFrame) -> pl.DataFrame:
    """The rows whose `model_year` has a schedule of symbols, with its `first_model_year`."""
    first = pl.col("first_model_year")
    return (
        years.join(symbols.select(SCHEDULE).unique(), on="segment")
        .filter(first <= pl.col("model_year"))
        .filter(first == first.max().over("segment", "model_year"))
    )


def _first_quarter(settings: PersonalAutoSettings) -> date:
    """The one that ends in the middle of the earlier year of experience."""
    return periods.month_end(settings.review_date, -18)


def _projection(settings: PersonalAutoSettings) -> float:
    return periods.month_count(settings.effective_date) + 12
