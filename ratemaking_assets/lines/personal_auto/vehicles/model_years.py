"""Growth in physical damage loss costs as newer cars come in, and the change of base year."""

from collections.abc import Iterator
from datetime import date

import polars as pl

from ratemaking_assets.graph import Driver, Input, exhibit, rule
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows
from ratemaking_assets.lines.personal_auto.inputs.tables import every
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.lines.personal_auto.vehicles.symbols import SCHEDULE, STAGE, with_schedule
from ratemaking_assets.methods.means import weighted_mean, with_totals
from ratemaking_assets.methods.periods import months_between
from ratemaking_assets.methods.rounding import Rounding, round_half_away
from ratemaking_assets.problems import Problem, described
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto import vehicles as schemas
from ratemaking_assets.schemas.personal_auto.inputs import ModelYears, VehicleAges

VEHICLE_AGES = Input("vehicle_ages", VehicleAges, Driver.TREND, multistate=True)
MODEL_YEARS = Input("model_years", ModelYears, Driver.TREND, multistate=True)
DISTRIBUTION = ["segment", "basis", "period_end"]
AGE = pl.col("vehicle_age")
SHARE_TOLERANCE = 0.005  # shares are rounded one by one


@rule
def model_years_run_on(model_years: pl.DataFrame) -> Iterator[Problem]:
    """Both coverages have every age from a new car's, whose relativity is 1, and some premium."""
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
def vehicle_ages_are_whole(
    vehicle_ages: pl.DataFrame, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    """The distributions that trend needs are there, with every age, and each adds to 1."""
    table = "vehicle_ages"
    earned = vehicle_ages.filter(pl.col("period_end") <= settings.review_date)
    because = f"model year trend starts from the shares earned by {settings.review_date}"
    expected = every(segment=k.PHYSICAL_DAMAGE, basis=[k.EARNED])
    yield from missing_rows(table, earned, expected, because)
    expected = every(segment=k.PHYSICAL_DAMAGE, basis=[k.WRITTEN], period_end=junes(settings))
    because = "model year trend needs June of the effective date's model year and of the next"
    yield from missing_rows(table, vehicle_ages, expected, because)
    whole = vehicle_ages.group_by(DISTRIBUTION, maintain_order=True).agg(
        pl.col("share").sum(), vehicle_age=pl.int_range(1, AGE.max() + 1)
    )
    ages = whole.select(*DISTRIBUTION, AGE).explode("vehicle_age")
    yield from missing_rows(table, vehicle_ages, ages, "no age can be skipped")
    off = whole.filter((pl.col("share") - 1).abs() > SHARE_TOLERANCE).drop("vehicle_age")
    for row in off.iter_rows(named=True):
        total = row.pop("share")
        cause = f"the shares of {described(row)} add to {total:g}"
        yield Problem(cause, "Make them add to 1.", table, "share")


@exhibit(schemas.ModelYearTrends, stage=STAGE, printed_as="C8", headline=pl.col("factor").last())
def model_year_trends(
    model_years: pl.DataFrame,
    vehicle_ages: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """How far the mean model year relativity will have grown while the loss costs are in force.

    Each of the three means weights relativities on the present base by shares of vehicle age. A
    model year newer than the base has `model_year.annual_factor` for each year, to 2 places.
    `projected_relativity` = (`first_year_relativity` × `first_year_months` +
    `second_year_relativity` × (12 − `first_year_months`)) / 12.
    `factor` = `projected_relativity` / `present_relativity`, each to 3 places.
    `annual_change` spreads it from the base model year's end to a year past the effective date.
    """
    rules, effective = settings.model_year, settings.effective_date

    def mean(name: str, shares: pl.DataFrame, newest: int) -> pl.DataFrame:
        return (
            shares.with_columns(model_year=newest + 1 - AGE)
            .pipe(with_relativity, model_years, rules.present_base, settings)
            .group_by("segment")
            .agg(rounding(weighted_mean("relativity", "share"), 3).alias(name))
        )

    end = pl.col("period_end")
    earned = vehicle_ages.filter(end <= settings.review_date, basis=k.EARNED)
    present = earned.filter(end == end.max().over("segment"))
    first, second = (
        mean(name, vehicle_ages.filter(basis=k.WRITTEN, period_end=june), june.year)
        for name, june in zip(
            ("first_year_relativity", "second_year_relativity"), junes(settings), strict=True
        )
    )
    months = months_between(effective, rules.end_of(rules.on(effective)))
    projected = (
        pl.col("first_year_relativity") * months + pl.col("second_year_relativity") * (12 - months)
    ) / 12
    span = months_between(rules.end_of(rules.present_base), effective) + 12
    factor = pl.col("projected_relativity") / pl.col("present_relativity")
    return (
        mean("present_relativity", present, rules.present_base)
        .join(first, on="segment")
        .join(second, on="segment")
        .with_columns(first_year_months=months, projected_relativity=rounding(projected, 3))
        .with_columns(factor=rounding(factor, 3))
        .with_columns(
            annual_change=rounding.change(pl.col("factor") ** (12 / span)) if span > 0 else None
        )
    )


@exhibit(
    schemas.ModelYearBaseChanges,
    stage=STAGE,
    title="Change of base model year",
    printed_as="C12",
    headline=pl.col("offset_factor").last(),
)
def model_year_base_changes(
    model_years: pl.DataFrame, settings: PersonalAutoSettings, rounding: Rounding
) -> pl.DataFrame:
    """What moving the base year does to each model year, and the offset that keeps the total.

    `present_relativity` = the relativity in force / that of `model_year.filed_base`.
    `ratio` = `filed_relativity` / `present_relativity`; its total is the mean on `written_premium`.
    `offset_factor` = 1 / that total. `net_factor` = `ratio` × `offset_factor`. Each is to 3 places.
    """
    rules = settings.model_year
    in_force, ratio = pl.col("relativity"), pl.col("ratio")
    of_filed_base = in_force.filter(AGE == 1).first().over("segment")
    years = (
        model_years.rename({"relativity": "filed_relativity"})
        .with_columns(model_year=rules.filed_base + 1 - AGE)
        .pipe(with_relativity, model_years, rules.present_base, settings)
        .with_columns(present_relativity=rounding(in_force / of_filed_base, 3))
        .with_columns(ratio=rounding(pl.col("filed_relativity") / pl.col("present_relativity"), 3))
    )
    total = ratio.filter(pl.col("model_year").is_null()).first().over("segment")
    return (
        with_totals(
            years,
            pl.col("written_premium").sum(),
            rounding(weighted_mean(ratio, "written_premium"), 3),
            over="model_year",
            by=["segment"],
        )
        .with_columns(offset_factor=rounding(1 / total, 3))
        .with_columns(net_factor=rounding(ratio * pl.col("offset_factor"), 3))
    )


@exhibit(
    schemas.ModelYearRelativities,
    stage=STAGE,
    printed_as="A4-4",
    headline=pl.col("relativity").max(),
    rates=("relativity",),
)
def model_year_relativities(
    model_years: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """The filed relativity of each model year. The oldest stands for all before it.

    `relativity` is that of the car's age when `model_year.filed_base` is new; for a newer year,
    `model_year.annual_factor` ^ the years since, to 2 places.
    """
    base = settings.model_year.filed_base
    steps = model_years.filter(pl.col("relativity").diff().over("segment").ne_missing(0))
    oldest = base + 1 - steps.select(AGE.max()).item()
    years = range(oldest, base + settings.model_year.years_ahead + 1)
    return with_relativity(
        every(segment=k.PHYSICAL_DAMAGE, model_year=years), model_years, base, settings
    )


@exhibit(
    schemas.ModelYearSymbolRelativities,
    stage=STAGE,
    title="Model year and symbol relativities",
    printed_as="C14",
    headline=pl.col("relativity").max(),
    rates=("relativity",),
)
def model_year_symbol_relativities(
    model_year_relativities: pl.DataFrame, symbols: pl.DataFrame
) -> pl.DataFrame:
    """The filed relativity of each model year and symbol. A year stands for those it skips.

    `relativity` = the model year's relativity × the symbol's on that year's schedule, to 2 places.
    """
    year = pl.col("model_year")
    oldest = model_year_relativities.filter(year == year.min()).rename({"model_year": "oldest"})
    # A schedule that ended before the oldest rated year is shown at its own last year.
    ended = (
        symbols.select("segment", model_year=pl.col("first_model_year") - 1)
        .unique()
        .join(oldest, on="segment")
        .filter(year < pl.col("oldest"))
        .drop("oldest")
    )
    return (
        pl.concat([model_year_relativities, ended])
        .pipe(with_schedule, symbols)
        .join(symbols, on=SCHEDULE, suffix="_of_symbol")
        .with_columns(round_half_away(pl.col("relativity") * pl.col("relativity_of_symbol"), 2))
    )


def with_offset(frame: pl.DataFrame, model_year_base_changes: pl.DataFrame) -> pl.DataFrame:
    """Adds each `segment`'s `offset_factor` for the change of base year: 1 for liability."""
    offsets = model_year_base_changes.select("segment", "offset_factor").unique()
    return frame.join(offsets, on="segment", how="left").with_columns(
        pl.col("offset_factor").fill_null(1)
    )


def with_relativity(
    years: pl.DataFrame, model_years: pl.DataFrame, base: int, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """Adds the `relativity` of each `model_year` to that base. It is a manual's, so is rounded."""
    newer = pl.col("model_year") - base
    by_age = model_years.select("segment", "relativity", rated_age="vehicle_age")
    growth = round_half_away(settings.model_year.annual_factor ** newer.clip(lower_bound=0), 2)
    return (
        years.with_columns(rated_age=(1 - newer).clip(1, model_years.select(AGE.max()).item()))
        .join(by_age, on=["segment", "rated_age"], how="left", maintain_order="left")
        .with_columns(pl.col("relativity") * growth)
    )


def junes(settings: PersonalAutoSettings) -> list[date]:
    """Those of the model year under way on the effective date, and of the next."""
    first = settings.model_year.on(settings.effective_date)
    return [date(year, 6, 30) for year in (first, first + 1)]
