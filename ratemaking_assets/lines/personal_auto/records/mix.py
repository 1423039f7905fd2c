"""What was bought in the records' latest year, and the tables that it stands in for."""

from datetime import timedelta

import polars as pl

from ratemaking_assets.graph import derives, exhibit
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.lines.personal_auto.exhibits.first_party import LAYER, LAYERS
from ratemaking_assets.lines.personal_auto.exhibits.loss_costs import PRESENT, car_options
from ratemaking_assets.lines.personal_auto.exhibits.single_limit import (
    discounted,
    single_limit_parts,
)
from ratemaking_assets.lines.personal_auto.inputs.limits import LIMIT
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, every
from ratemaking_assets.lines.personal_auto.motorists.inputs import OPTION, PAGE
from ratemaking_assets.lines.personal_auto.motorists.pages import CELL, present_prices
from ratemaking_assets.lines.personal_auto.records import SQL
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.lines.personal_auto.vehicles.model_years import AGE, junes
from ratemaking_assets.methods.means import weighted_mean, without_noise
from ratemaking_assets.methods.periods import month_end
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.records import RecordMix

EXPOSURES, LOSS_COSTS, BOUGHT = pl.col("exposures"), pl.col("loss_costs"), pl.col("option")


@exhibit(
    RecordMix, stage=STAGE, title="The latest year's mix of business", headline=EXPOSURES.sum()
)
def record_mix(book: Book, settings: PersonalAutoSettings) -> pl.DataFrame:
    """The latest year's cars by coverage and by what they bought.

    `car_months` = the months of cover, net of cancellations, of the terms that began in the year.
    `vehicle_age` is the car's when its term began; the last age that is rated holds older cars.
    Added benefits and underinsured motorists have exposure only: their charges are in their tables.
    """
    return book.query(
        SQL / "mix.sql",
        first_day=month_end(settings.review_date, -12) + timedelta(days=1),
    ).with_columns(without_noise(pl.col(pl.Float64)))


@derives("deductibles")
def deductibles_from_records(
    record_mix: pl.DataFrame, deductible_factors: pl.DataFrame
) -> pl.DataFrame:
    """The latest year's physical damage loss costs at the base deductible, by the one bought."""
    bought = (
        record_mix.filter(SEGMENT.is_in(k.PHYSICAL_DAMAGE))
        .group_by("segment", deductible=BOUGHT.cast(pl.Int64))
        .agg(aggregate_loss_costs=LOSS_COSTS.sum())
    )
    return deductible_factors.join(bought, on=["segment", "deductible"], how="left").fill_null(0)


@derives("vehicle_ages")
def vehicle_ages_from_records(
    record_mix: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """The latest year's shares by age. The written ones are taken to hold in the years ahead."""
    cars = record_mix.filter(SEGMENT.is_in(k.PHYSICAL_DAMAGE))
    if cars.is_empty():
        return cars
    ages = every(segment=k.PHYSICAL_DAMAGE, vehicle_age=range(1, max(cars["vehicle_age"]) + 1))
    sums = (
        ages.join(cars, on=["segment", "vehicle_age"], how="left", maintain_order="left_right")
        .group_by("segment", AGE, maintain_order=True)
        .agg(pl.col("exposures", "car_months").sum())
    )
    written = sorted({settings.review_date, *junes(settings)})
    return pl.concat(
        sums.filter(volume.sum().over("segment") > 0)
        .select("segment", AGE, share=volume / volume.sum().over("segment"))
        .join(every(basis=[basis], period_end=dates), how="cross")
        for basis, volume, dates in (
            (k.EARNED, EXPOSURES, [settings.review_date]),
            (k.WRITTEN, pl.col("car_months"), written),
        )
    )


@derives("tier_exposures")
def tier_exposures_from_records(
    record_mix: pl.DataFrame, territories: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """The latest year's earned car years of the motorist coverages."""
    return (
        settings.tort_options(k.MOTORISTS)
        .join(territories.select("tier").unique(), how="cross")
        .join(record_mix, on=OPTION, how="left")
        .group_by(OPTION)
        .agg(EXPOSURES.sum())
    )


@derives("written_limits")
def written_limits_from_records(
    record_mix: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """The latest year's written car months, with limits that are not priced as the others."""
    other = {kind: name for name, kind in k.OTHER_LIMITS.items()}
    limit = (
        pl.when(BOUGHT.is_in(settings.uninsured.limits()["limit"].implode()))
        .then(BOUGHT)
        .when(BOUGHT.str.contains("/"))
        .then(pl.lit(other[k.SPLIT]))
        .otherwise(pl.lit(other[k.SINGLE]))
    )
    motorists = record_mix.filter(SEGMENT.is_in(k.MOTORISTS))
    return motorists.group_by(*PAGE, limit=limit).agg(pl.col("car_months").sum())


@derives("first_party_experience")
def first_party_experience_from_records(
    book: Book, record_mix: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """The latest accident year's first party losses, capped by claimant at each medical limit."""
    if not settings.first_party_benefits:
        return pl.DataFrame()
    losses, cars = (
        book.query(SQL / "first_party_layers.sql"),
        record_mix.filter(segment=k.FIRST_PARTY),
    )
    groups = {
        k.ADDED_MEDICAL: (losses.filter("has_added_medical"), cars.filter(option=k.ADDED_MEDICAL)),
        k.ALL: (losses, cars),
    }
    rows = [
        (policies, layer, groups[policies][1]["exposures"].sum(), groups[policies][0][layer].sum())
        for policies, layer in LAYERS
    ]
    return pl.DataFrame(rows, schema=[*LAYER, "exposures", "losses"], orient="row").with_columns(
        pl.col("losses").round(2)
    )


@derives("present_level")
def present_level_from_records(
    record_mix: pl.DataFrame,
    record_experience: pl.DataFrame,
    increased_limits: pl.DataFrame,
    present_uninsured_loss_costs: pl.DataFrame,
    present_underinsured_loss_costs: pl.DataFrame,
    added_benefits: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The latest year's liability exposure, rated at the present level.

    A provision = loss costs / earned car years, to the cent. The single limit takes its policies'
    two parts at that limit, with the lower discounted. First party excess is the added benefits'
    charges, and total limits add those and added medical to the basic loss costs. A motorist limit
    that is not priced costs the mean of those that are.
    """
    mix, terms = record_mix.filter(EXPOSURES > 0), 12 / settings.policy_months
    provision = rounding(LOSS_COSTS.sum() / EXPOSURES.sum(), 2)
    is_single = BOUGHT == k.SINGLE
    basic = (
        mix.filter(SEGMENT.is_in(k.DEVELOPED))
        .group_by("segment", maintain_order=True)
        .agg(
            provision=provision,
            aggregate_loss_costs=LOSS_COSTS.filter(~is_single).sum(),
            single=LOSS_COSTS.filter(is_single).sum(),
        )
    )
    single_limit = (
        single_limit_parts(basic, increased_limits, settings)
        .with_columns(at_limit=pl.col("single") * pl.col("present_factor"))
        .select(
            segment=pl.lit(k.SINGLE_LIMIT),
            aggregate_loss_costs=discounted("at_limit", settings).sum(),
        )
    )
    all_years = (
        record_experience.filter(
            pl.col("year") >= settings.first_territory_year, segment=k.UNINSURED
        )
        .group_by("segment")
        .agg(provision=provision)
    )
    prices = present_prices(
        present_uninsured_loss_costs,
        increased_limits,
        present_underinsured_loss_costs,
        settings,
        rounding,
    )
    price = (PRESENT * pl.col("tort_factor")).alias("price")
    is_priced = PRESENT.is_not_null()
    mean_price = weighted_mean(price.filter(is_priced), EXPOSURES.filter(is_priced))
    motorists = (
        mix.with_columns(limit=BOUGHT)
        .join(settings.tort_options(k.MOTORISTS), on=["segment", "tort"], maintain_order="left")
        .join(prices, on=[*CELL, "stacking", "cars"], how="left", maintain_order="left")
        .group_by("segment")
        .agg(aggregate_loss_costs=terms * mean_price * EXPOSURES.sum())
    )
    charges = terms * _benefit_charges(mix, added_benefits, settings)
    first_party = mix.filter(segment=k.FIRST_PARTY).group_by("segment")
    medical = (LOSS_COSTS + pl.col("added_medical_loss_costs")).sum()
    parts = [
        (k.BASIC_LIMITS, basic),
        (k.BASIC_LIMITS, single_limit),
        (k.BASIC_LIMITS_ALL_YEARS, all_years),
        (k.TOTAL_LIMITS, motorists),
        (k.TOTAL_LIMITS, first_party.agg(aggregate_loss_costs=medical + charges)),
    ]
    if settings.first_party_benefits:
        parts.append((k.EXCESS, first_party.agg(provision=rounding(charges / EXPOSURES.sum(), 2))))
    return pl.concat(
        (rows.with_columns(basis=pl.lit(basis)) for basis, rows in parts), how="diagonal"
    ).with_columns(rounding(pl.col("aggregate_loss_costs"), 0))


def _benefit_charges(
    mix: pl.DataFrame, added_benefits: pl.DataFrame, settings: PersonalAutoSettings
) -> float:
    """A term's charges for the added benefits that were bought."""
    if not settings.first_party_benefits:
        return 0
    charged = (
        added_benefits.select(PRESENT, segment="benefit", option=LIMIT)
        .join(settings.tort_options([k.FIRST_PARTY]).drop("segment"), how="cross")
        .join(car_options(settings.first_party_benefits.multi_car_factor), how="cross")
        .join(mix, on=["segment", "option", "tort", "cars"], maintain_order="right")
    )
    charge = PRESENT * pl.col("tort_factor") * pl.col("cars_factor")
    return float(charged.select(EXPOSURES.dot(charge)).item())
