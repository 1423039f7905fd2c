"""Model year trend, the change of base model year, and the filed relativities."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    opaque,
    round_to,
    rows_of,
    setting,
    sum_of,
    weighted_mean,
)
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.personal_auto.inputs.tables import every
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.lines.personal_auto.vehicles.inputs import AGE, SCHEDULE, junes
from ratemaking_assets.lines.personal_auto.vehicles.symbols import END, STAGE, with_schedule
from ratemaking_assets.methods.periods import months_between
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto import vehicles as schemas

MODEL_YEAR = pl.col("model_year")


@exhibit(
    schemas.ModelYearDistributions,
    stage=STAGE,
    title="Model year relativities by vehicle age",
    printed_as="C8",
    headline=pl.col("relativity").max(),
)
def model_year_distributions(
    model_years: Rows, vehicle_ages: Rows, settings: PersonalAutoSettings
) -> Rows:
    """The share and relativity of each vehicle age, now and in the two projected model years.

    Present shares are earned in the latest year. Projected ones are written in the year to June.
    """
    base, ages = settings.model_year.present_base, vehicle_ages.frame
    earned = ages.filter(settings.review_date >= END, basis=k.EARNED)
    distributions = [(earned.filter(END.max().over("segment") == END), base)]
    distributions += [(ages.filter(on == END, basis=k.WRITTEN), on.year) for on in junes(settings)]
    rows = rows_of(
        *(
            shares.drop("share").with_columns(period=pl.lit(period), model_year=newest + 1 - AGE)
            for period, (shares, newest) in zip(k.MODEL_YEAR_PERIODS, distributions, strict=True)
        )
    )
    rows.share = vehicle_ages.share
    rate_model_years(rows, "relativity", base, model_years, settings)
    return rows


@exhibit(schemas.ModelYearTrends, stage=STAGE, printed_as="C8", headline=pl.col("factor").last())
def model_year_trends(
    model_year_distributions: Rows, settings: PersonalAutoSettings, rounded: Rounded
) -> Rows:
    """The growth in the average model year relativity to the year that the loss costs apply."""
    rules, effective = settings.model_year, settings.effective_date
    rows = rows_of(every(segment=k.PHYSICAL_DAMAGE))
    for period in k.MODEL_YEAR_PERIODS:
        ages = model_year_distributions.where(period=period)
        rows[f"{period}_relativity"] = rounded(weighted_mean(ages.relativity, ages.share), 3)
    rows.first_year_months = opaque(
        months_between(effective, rules.end_of(rules.on(effective))),
        "the months from the effective date to the start of the next model year",
    )
    months = rows.first_year_months
    projected = rows.first_year_relativity * months + rows.second_year_relativity * (12 - months)
    rows.projected_relativity = rounded(projected / 12, 3)
    rows.factor = rounded(rows.projected_relativity / rows.present_relativity, 3)
    if (span := months_between(rules.end_of(rules.present_base), effective) + 12) > 0:
        rows.trend_months = opaque(
            span,
            "the months from the end of the base model year to a year after the effective date",
        )
        rows.annual_change = rounded.change(rows.factor ** (12 / rows.trend_months))
    return rows


@exhibit(
    schemas.ModelYearBaseChanges,
    stage=STAGE,
    title="Change of base model year",
    printed_as="C12",
    headline=pl.col("offset_factor").last(),
)
def model_year_base_changes(
    model_years: Rows, settings: PersonalAutoSettings, rounded: Rounded
) -> Rows:
    """The effect of the new base model year, and the offset that makes it revenue neutral."""
    rules = settings.model_year
    rows = rows_of(model_years.frame.select("segment", model_year=rules.filed_base + 1 - AGE))
    rows.label(vehicle_age=rules.filed_base + 1 - MODEL_YEAR)
    rows.written_premium = model_years.written_premium
    rate_model_years(rows, "relativity_in_force", rules.present_base, model_years, settings)
    new_base = rows.where(model_year=rules.filed_base)
    rows.present_relativity = rounded(rows.relativity_in_force / new_base.relativity_in_force, 3)
    rows.filed_relativity = model_years.relativity
    rows.ratio = rounded(rows.filed_relativity / rows.present_relativity, 3)

    rows.add_total("model_year")
    rows.total.written_premium = sum_of(rows.written_premium)
    rows.total.ratio = rounded(weighted_mean(rows.ratio, rows.written_premium), 3)
    rows.all.offset_factor = rounded(1 / rows.total.ratio, 3)
    rows.all.net_factor = rounded(rows.ratio * rows.offset_factor, 3)
    return rows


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
    rates=("base_relativity", "price_above", "price_step", "added_relativity"),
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
