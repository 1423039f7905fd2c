"""The latest year's mix of business, and the distributions that are derived from it."""

from datetime import timedelta

import polars as pl

from ratemaking_assets.graph import derives, exhibit
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.lines.personal_auto.inputs.first_party import LAYER, LAYERS
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, every
from ratemaking_assets.lines.personal_auto.motorists.inputs import OPTION, PAGE
from ratemaking_assets.lines.personal_auto.records import SQL
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.lines.personal_auto.vehicles.inputs import AGE, junes
from ratemaking_assets.methods.means import without_noise
from ratemaking_assets.methods.periods import month_end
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
