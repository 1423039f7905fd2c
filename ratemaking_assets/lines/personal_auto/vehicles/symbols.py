"""Symbol trend: the growth in physical damage loss costs as car prices rise."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    crossed,
    lower_knot,
    opaque,
    rows_of,
    upper_knot,
    weighted_mean,
    when,
    worded,
)
from ratemaking_assets.formulas.actuarial import interpolated
from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.personal_auto.inputs.tables import every
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.lines.personal_auto.vehicles.inputs import (
    AGE,
    SCHEDULE,
    first_quarter,
    projection_month,
)
from ratemaking_assets.methods.periods import month_end, period_end_count, year_middle
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits import vehicles as schemas

STAGE = "vehicles"
END = pl.col("period_end")


@exhibit(
    schemas.PriceRelativities,
    stage=STAGE,
    title="Symbol relativity of the average new car",
    printed_as="C7-2",
    headline=pl.col("relativity").last(),
    chart=Chart("line", x="period_end", y=("relativity",), by=("segment",)),
)
def price_relativities(car_prices: Rows, symbols: Rows, rounded: Rounded) -> Rows:
    """The symbol relativity at each quarter's average price, on that calendar year's table."""
    priced = symbols.where(pl.col("average_price").is_not_null())
    quarters = every(segment=k.PHYSICAL_DAMAGE, period_end=car_prices.frame["period_end"])
    tables = with_schedule(quarters.with_columns(model_year=END.dt.year()), symbols.frame)
    rows = rows_of(tables.join(priced.frame, on=SCHEDULE, how="semi"))
    rows.average_price = car_prices.average_price
    price, prices = rows.average_price, priced.average_price
    for side, knot in (("lower", lower_knot), ("upper", upper_knot)):
        wording = f"{{x}} of the {side} of the two symbols around {{price}}"
        for column, x in (("price", prices), ("relativity", priced.relativity)):
            rows[f"{side}_{column}"] = worded(knot(price, x, prices), wording, x=x, price=price)
    share = (price - rows.lower_price) / (rows.upper_price - rows.lower_price)
    weight = worded(when(rows.upper_price > rows.lower_price, share, 0), "{share}", share=share)
    rows.weight = rounded(weight.at_least(0).at_most(1), 3)
    step = rows.upper_relativity - rows.lower_relativity
    rows.relativity = rounded(rows.lower_relativity + rows.weight * step, 3)
    return rows


@exhibit(
    schemas.AverageSymbolRelativities,
    stage=STAGE,
    printed_as="C7-1",
    headline=pl.col("relativity").last(),
)
def average_symbol_relativities(
    price_relativities: Rows, vehicle_ages: Rows, settings: PersonalAutoSettings, rounded: Rounded
) -> Rows:
    """The average symbol relativity of all insured cars, by quarter.

    A car of age n has the relativity of the average new car n − 1 years earlier. The weights are
    the latest written age distribution, or the earliest for the quarters before it.
    """
    written, as_of = vehicle_ages.where(basis=k.WRITTEN), pl.col("ages_as_of")
    ages = written.frame.select("segment", AGE, ages_as_of=END)
    quarters = (
        price_relativities.frame.filter(first_quarter(settings) <= END)
        .join(ages.drop("vehicle_age").unique(), on="segment")
        .group_by("segment", END)
        .agg(as_of.filter(as_of <= END).max().fill_null(as_of.min()))
    )
    rows = rows_of(quarters)
    cars = crossed(rows, ages)
    cars.label(when_new=END.dt.offset_by(pl.format("-{}y", AGE - 1)))
    cars.relativity = (
        price_relativities.at(period_end=cars.when_new).where(called="when new").relativity
    )
    cars.share = written.at(period_end=cars.ages_as_of).share
    rows.relativity = rounded(weighted_mean(cars.relativity, cars.share), 3)
    return rows


@exhibit(schemas.SymbolTrends, stage=STAGE, printed_as="C7-1", headline=pl.col("factor").last())
def symbol_trends(
    average_symbol_relativities: Rows, settings: PersonalAutoSettings, rounded: Rounded
) -> Rows:
    """The growth in the average symbol relativity from each experience year to the projection."""
    quarters, projection = rows_of(average_symbol_relativities), projection_month(settings)
    rows = rows_of(every(segment=k.PHYSICAL_DAMAGE, year=settings.years))
    for year, months_back in zip(settings.years, (18, 6), strict=True):
        middle = month_end(settings.review_date, -months_back)
        own = quarters.where(period_end=middle, called="the middle of the year")
        rows.where(year=year).experience_relativity = own.relativity
    future = opaque(pl.lit(projection), "a year after the effective date")
    quarters.time = opaque(period_end_count(END), "time")
    rows.projected_relativity = rounded(interpolated(future, quarters.relativity, quarters.time), 3)
    rows.factor = rounded(rows.projected_relativity / rows.experience_relativity, 3)
    months = opaque(
        projection - year_middle(pl.col("year"), settings.review_date),
        "the months from the middle of the year to a year after the effective date",
    )
    rows.years = rounded(months / 12, 2)
    rows.annual_change = rounded.change(rows.factor ** (1 / rows.years))
    return rows


def with_schedule(years: pl.DataFrame, symbols: pl.DataFrame) -> pl.DataFrame:
    """The rows whose `model_year` has a symbol table, with the table's `first_model_year`."""
    first = pl.col("first_model_year")
    return (
        years.join(symbols.select(SCHEDULE).unique(), on="segment")
        .filter(first <= pl.col("model_year"))
        .filter(first == first.max().over("segment", "model_year"))
    )
