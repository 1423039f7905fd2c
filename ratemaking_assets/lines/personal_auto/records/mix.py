"""The latest year's mix of business, and the input tables that are derived from it."""

from datetime import timedelta

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, rows_of
from ratemaking_assets.graph import derives, exhibit
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.lines.personal_auto.exhibits.added_benefits import benefit_options
from ratemaking_assets.lines.personal_auto.exhibits.loss_costs import PRESENT
from ratemaking_assets.lines.personal_auto.exhibits.single_limit import (
    combined,
    single_limit_factors,
)
from ratemaking_assets.lines.personal_auto.inputs.first_party import LAYER, LAYERS
from ratemaking_assets.lines.personal_auto.inputs.limits import SINGLE_LIMIT_PARTS
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, every
from ratemaking_assets.lines.personal_auto.motorists.inputs import OPTION, PAGE
from ratemaking_assets.lines.personal_auto.motorists.pages import CELL, present_prices
from ratemaking_assets.lines.personal_auto.records import SQL
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.lines.personal_auto.vehicles.inputs import AGE, junes
from ratemaking_assets.methods.means import weighted_mean, without_noise
from ratemaking_assets.methods.periods import month_end
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.records import RecordMix

EXPOSURES, LOSS_COSTS, WRITTEN = pl.col("exposures"), pl.col("loss_costs"), pl.col("option")


@exhibit(
    RecordMix, stage=STAGE, title="The latest year's mix of business", headline=EXPOSURES.sum()
)
def record_mix(book: Book, settings: PersonalAutoSettings) -> pl.DataFrame:
    """The latest year's cars by coverage, limit and deductible.

    `car_months` = the months of coverage, net of cancellations, of terms that began in the year.
    `vehicle_age` is the car's when its term began; the last rated age includes older cars.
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
    """The latest year's physical damage loss costs at the base deductible, by deductible."""
    written = (
        record_mix.filter(SEGMENT.is_in(k.PHYSICAL_DAMAGE))
        .group_by("segment", deductible=WRITTEN.cast(pl.Int64))
        .agg(aggregate_loss_costs=LOSS_COSTS.sum())
    )
    return deductible_factors.join(written, on=["segment", "deductible"], how="left").fill_null(0)


@derives("vehicle_ages")
def vehicle_ages_from_records(
    record_mix: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """The latest year's shares by age. Future years take the written shares."""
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
    """The latest year's written car months, with unpriced limits grouped as other limits."""
    other = {kind: name for name, kind in k.OTHER_LIMITS.items()}
    limit = (
        pl.when(WRITTEN.is_in(settings.uninsured.limits()["limit"].implode()))
        .then(WRITTEN)
        .when(WRITTEN.str.contains("/"))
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
    increased_limits: Rows,
    present_uninsured_loss_costs: Rows,
    present_underinsured_loss_costs: Rows,
    added_benefits: Rows,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The latest year's liability exposure, rated at the present level.

    A provision = loss costs / earned car years, to the cent. The single limit takes its policies'
    components at that limit, with the lower discounted. First party excess is the added benefits'
    charges, and total limits add those and added medical to the basic loss costs. A motorist limit
    that is not priced takes the average of those that are.
    """
    mix, terms = record_mix.filter(EXPOSURES > 0), 12 / settings.policy_months
    provision = rounding(LOSS_COSTS.sum() / EXPOSURES.sum(), 2)
    is_single = WRITTEN == k.SINGLE
    basic = (
        mix.filter(SEGMENT.is_in(k.DEVELOPED))
        .group_by("segment", maintain_order=True)
        .agg(
            provision=provision,
            aggregate_loss_costs=LOSS_COSTS.filter(~is_single).sum(),
            single=LOSS_COSTS.filter(is_single).sum(),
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
        Rounded(rounding.carried),
    ).frame.select(*CELL, "stacking", "cars", PRESENT)
    price = (PRESENT * pl.col("tort_factor")).alias("price")
    is_priced = PRESENT.is_not_null()
    mean_price = weighted_mean(price.filter(is_priced), EXPOSURES.filter(is_priced))
    motorists = (
        mix.with_columns(limit=WRITTEN)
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
        (k.BASIC_LIMITS, _single_limit_aggregate(basic, increased_limits, settings)),
        (k.BASIC_LIMITS_ALL_YEARS, all_years),
        (k.TOTAL_LIMITS, motorists),
        (k.TOTAL_LIMITS, first_party.agg(aggregate_loss_costs=medical + charges)),
    ]
    if settings.first_party_benefits:
        parts.append((k.EXCESS, first_party.agg(provision=rounding(charges / EXPOSURES.sum(), 2))))
    return pl.concat(
        (rows.with_columns(basis=pl.lit(basis)) for basis, rows in parts), how="diagonal"
    ).with_columns(rounding(pl.col("aggregate_loss_costs"), 0))


def _single_limit_aggregate(
    basic: pl.DataFrame, increased_limits: Rows, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """The single limit policies' loss costs, from their `single` loss costs at basic limits."""
    parts, row = rows_of(basic, keys=["segment"]), rows_of(every(segment=[k.SINGLE_LIMIT]))
    factors = single_limit_factors(increased_limits, settings)
    injury, damage = (
        parts.where(segment=part).single.or_else(0) * factors.where(segment=part).present_factor
        for part in SINGLE_LIMIT_PARTS
    )
    row.aggregate_loss_costs = combined(injury, damage, settings)
    return row.frame


def _benefit_charges(
    mix: pl.DataFrame, added_benefits: Rows, settings: PersonalAutoSettings
) -> float:
    """A term's charges for the added benefits that were written."""
    if not settings.first_party_benefits:
        return 0
    charged = (
        benefit_options(added_benefits, settings)
        .frame.rename({"benefit": "segment", "limit": "option"})
        .join(mix, on=["segment", "option", "tort", "cars"], maintain_order="right")
    )
    charge = PRESENT * pl.col("tort_factor") * pl.col("cars_factor")
    return float(charged.select(EXPOSURES.dot(charge)).item())
