"""Model year trend, and the change of base model year."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    opaque,
    rows_of,
    sum_of,
    weighted_mean,
)
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.personal_auto.inputs.tables import every
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.lines.personal_auto.vehicles.inputs import AGE, junes
from ratemaking_assets.lines.personal_auto.vehicles.relativities import MODEL_YEAR, rate_model_years
from ratemaking_assets.lines.personal_auto.vehicles.symbols import END, STAGE
from ratemaking_assets.methods.periods import months_between
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits import vehicles as schemas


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
    """The share and relativity of each vehicle age, at present and in two projected years.

    Present shares are earned in the latest year, and age 1 is the present base model year.
    Projected shares are written in the year to June. Age 1 is the newest model year on the
    effective date in the first year, and the next model year in the second.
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
