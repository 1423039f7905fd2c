"""Each territory's and tier's loss cost from its records: developed and trended."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    opaque,
    round_to,
    rows_of,
    sum_of,
)
from ratemaking_assets.formulas.actuarial import ratio_or_zero
from ratemaking_assets.graph import derives, exhibit
from ratemaking_assets.lines.common.exhibits.expenses import lae_factor
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.lines.personal_auto.exhibits.development import develop
from ratemaking_assets.lines.personal_auto.exhibits.loss_costs import PRESENT
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, TERRITORY
from ratemaking_assets.lines.personal_auto.records.mix import EXPOSURES, LOSS_COSTS
from ratemaking_assets.lines.personal_auto.records.wind import territory_years
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.means import weighted_mean
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto import records as schemas

CLAIMS = pl.col("claims")
LOSS_COST = (pl.col("projected_losses").sum().clip(lower_bound=0) / EXPOSURES.sum()).fill_nan(0)


@exhibit(
    schemas.TerritoryProjections,
    stage=STAGE,
    title="Projected territory losses",
    printed_as="B4, D1B",
    headline=pl.col("projected_losses").sum(),
)
def territory_projections(
    record_experience: Rows,
    territory_wind_provisions: Rows,
    development_factors: Rows,
    lae_factors: Rows,
    loss_trends: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """Each territory's ultimate losses and LAE, trended to the latest year.

    Comprehensive's wind and water provision and its claims are spread over the years by exposure.
    """
    years, wind = territory_years(record_experience, settings), territory_wind_provisions
    rows = rows_of(years)
    comprehensive = rows.where(segment=k.COMPREHENSIVE)
    share = ratio_or_zero(rows.exposures, sum_of(rows.exposures, over="year"))
    non_wind_losses = round_to(years.losses - years.wind_losses, 2)
    comprehensive.losses = non_wind_losses + share * wind.wind_provision
    comprehensive.claims = share * wind.claims
    develop(rows, development_factors, settings)
    rows.lae_factor = lae_factor(rows, lae_factors, settings)
    to_latest = opaque(settings.review_date.year - pl.col("year"), "the years to the latest year")
    rows.trend_factor = rounded((1 + loss_trends.loss_trend) ** to_latest, 3)
    factors = rows.to_ultimate * rows.lae_factor * rows.trend_factor
    rows.projected_losses = rounded(rows.losses * factors, 0)
    return rows


@derives("territory_experience")
def territory_experience_from_records(
    territory_projections: pl.DataFrame,
    record_experience: pl.DataFrame,
    present_loss_costs: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Each territory's projected losses per car year, with its latest year's provision.

    A territory without exposure in the latest year has the state's mix of cars in its provision.
    """
    period = territory_projections.group_by(TERRITORY).agg(
        rounding(CLAIMS.sum(), 0), experience_loss_cost=rounding(LOSS_COST, 2)
    )
    latest = record_experience.filter(year=settings.review_date.year)
    mix = (LOSS_COSTS.sum() / EXPOSURES.dot(PRESENT)).over("segment")
    provision = pl.when(EXPOSURES > 0).then(LOSS_COSTS / EXPOSURES).otherwise(PRESENT * mix)
    return (
        present_loss_costs.join(period, on=TERRITORY, how="left", maintain_order="left")
        .join(
            latest.select(*TERRITORY, EXPOSURES, LOSS_COSTS),
            on=TERRITORY,
            how="left",
            maintain_order="left",
        )
        .fill_null(0)
        .filter(EXPOSURES.sum().over("segment") > 0)
        .with_columns(provision=rounding(provision, 2))
    )


@derives("tiers")
def tiers_from_records(
    territory_projections: pl.DataFrame,
    record_mix: pl.DataFrame,
    territories: pl.DataFrame,
    present_uninsured_loss_costs: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Each tier's uninsured motorists experience, and the inputs of the underinsured model.

    `single_car_provision` = the latest year's loss costs per car year before discounts.
    `insured_share` = 1 − the uninsured motorists claim frequency / bodily injury's, to 3 places.
    Where a tier's claims give no share above 0, the state's is used.
    `class_factor` = the average bodily injury class factor, weighted by base class loss costs.
    """
    is_uninsured, is_injury = SEGMENT == k.UNINSURED, SEGMENT == k.BODILY_INJURY
    years = territory_projections.join(territories, on="territory", maintain_order="left")

    def frequency(rows: pl.Expr) -> pl.Expr:
        return CLAIMS.filter(rows).sum() / EXPOSURES.filter(rows).sum()

    share = rounding(1 - frequency(is_uninsured) / frequency(is_injury), 3)
    insured = pl.when(share.is_finite(), share > 0).then(share)
    period = (
        years.filter(is_uninsured)
        .group_by("tier")
        .agg(CLAIMS.sum(), experience_loss_cost=rounding(LOSS_COST, 2))
    )
    mix = record_mix.filter(EXPOSURES > 0)
    uninsured = (
        mix.join(
            settings.tort_options([k.UNINSURED]), on=["segment", "tort"], maintain_order="left"
        )
        .group_by("tier")
        .agg(
            tort_factor=weighted_mean("tort_factor", EXPOSURES),
            single_car_share=rounding(weighted_mean(pl.col("cars") == k.SINGLE_CAR, EXPOSURES), 3),
        )
    )
    injury = (
        mix.filter(is_injury)
        .group_by("tier")
        .agg(
            implied_class_factor=pl.col("class_loss_costs").sum() / pl.col("base_loss_costs").sum()
        )
    )
    exposed, tiers = uninsured.join(injury, on="tier"), present_uninsured_loss_costs
    for tier in tiers.join(exposed, on="tier", how="anti")["tier"]:
        cause = (
            f"tier {tier} lacks uninsured motorists or bodily injury policies in the latest year"
        )
        raise InputError(
            Problem(cause, "Merge it with another tier, or supply tiers.", "territories")
        )
    provision = PRESENT * pl.col("tort_factor") * 12 / settings.policy_months
    return (
        tiers.join(exposed, on="tier")
        .join(period, on="tier")
        .join(years.group_by("tier").agg(insured_share=insured), on="tier")
        .with_columns(
            insured_share=pl.coalesce("insured_share", pl.lit(years.select(insured).item())),
            single_car_provision=rounding(provision, 2),
            class_factor="implied_class_factor",
        )
    )
