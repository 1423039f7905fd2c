"""Each territory's and tier's loss cost from its records: developed, smoothed and trended."""

import polars as pl

from ratemaking_assets.graph import Driver, Input, derives, exhibit
from ratemaking_assets.lines.common.exhibits.development import with_to_ultimate
from ratemaking_assets.lines.common.exhibits.expenses import with_lae_factor
from ratemaking_assets.lines.common.inputs.rules import missing_rows
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.lines.personal_auto.exhibits.loss_costs import PRESENT
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, TERRITORY
from ratemaking_assets.lines.personal_auto.records.mix import EXPOSURES, LOSS_COSTS
from ratemaking_assets.lines.personal_auto.records.sums import NON_WIND_LOSSES
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.excess import expected_share
from ratemaking_assets.methods.means import ratio_or_zero, weighted_mean
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto import records as schemas

TERRITORY_WIND_RATIOS = Input(
    "territory_wind_ratios", schemas.TerritoryWindRatios, Driver.EXCESS, optional=True
)
CLAIMS = pl.col("claims")
LOSS_COST = ratio_or_zero(pl.col("projected_losses").sum().clip(lower_bound=0), EXPOSURES.sum())


@derives("territory_wind_ratios")
def wind_ratios_from_records(
    record_experience: pl.DataFrame, excess_factors: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """The mean of a territory's yearly ratios of wind and water to other losses, each capped.

    The cap is `excess.cap_multiple` × the median of the state's yearly ratios, or ×
    `excess.minimum_median` if that is more. A year of wind alone is at the cap, a year without
    losses has no ratio, and a territory without any ratio takes the state's normal one.
    """
    rules = settings.excess
    median = excess_factors.drop_nulls("year").select(pl.col("wind_ratio").median()).item()
    cap = rules.cap_multiple * max(median, rules.minimum_median)
    wind, other = pl.col("wind_losses").clip(lower_bound=0), NON_WIND_LOSSES.clip(lower_bound=0)
    ratio = pl.when(wind + other > 0).then((wind / other).clip(upper_bound=cap))
    return (
        record_experience.filter(segment=k.COMPREHENSIVE)
        .drop_nulls("territory")
        .group_by("territory")
        .agg(wind_ratio=ratio.mean().fill_null(_normal_ratio(excess_factors)))
    )


@exhibit(
    schemas.TerritoryWindProvisions,
    stage=STAGE,
    title="Wind and water provisions by territory",
    printed_as="C6-3",
    headline=pl.col("wind_provision").sum(),
)
def territory_wind_provisions(
    record_experience: pl.DataFrame,
    territory_wind_ratios: pl.DataFrame,
    excess_factors: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Each territory's share of the state's normal wind and water losses, in place of its own.

    `wind_share` = `wind_ratio` × `non_wind_losses`, over the sum of those.
    `wind_provision` = `wind_share` × the state's normal ratio × all `non_wind_losses`.
    `loss_cost` = (`non_wind_losses` + `wind_provision`) / `exposures`.
    `claims` = `non_wind_claims` + `wind_provision` / `wind_claim_cost`, to the whole claim. A
    territory without wind and water losses takes the state's claim cost.
    """
    sums = (
        _territory_years(record_experience, settings)
        .filter(segment=k.COMPREHENSIVE)
        .group_by("segment", "territory", maintain_order=True)
        .agg(pl.exclude("year").sum())
    )
    table, rated = "territory_wind_ratios", sums.select("territory")
    if problems := list(missing_rows(table, territory_wind_ratios, rated, "it has records")):
        raise InputError(*problems)
    other, provision = pl.col("non_wind_losses"), pl.col("wind_provision")

    def claim_cost(losses: pl.Expr, claims: pl.Expr) -> pl.Expr:
        return pl.when(losses > 0, claims > 0).then(losses / claims)

    wind = pl.col("wind_losses"), pl.col("wind_claims")
    state = _normal_ratio(excess_factors) * other.sum().clip(lower_bound=0)
    return (
        sums.join(territory_wind_ratios, on="territory", maintain_order="left")
        .with_columns(
            non_wind_losses=NON_WIND_LOSSES,
            non_wind_claims=CLAIMS - pl.col("wind_claims"),
            wind_claim_cost=pl.coalesce(claim_cost(*wind), claim_cost(*(x.sum() for x in wind))),
        )
        .with_columns(wind_share=expected_share(pl.col("wind_ratio"), other, ["segment"]))
        .with_columns(wind_provision=rounding(pl.col("wind_share") * state, 0))
        .with_columns(
            loss_cost=rounding((other + provision) / EXPOSURES, 2),
            claims=pl.col("non_wind_claims")
            + rounding(provision / pl.col("wind_claim_cost"), 0).fill_null(0),
        )
    )


@exhibit(
    schemas.TerritoryProjections,
    stage=STAGE,
    title="Projected territory losses",
    printed_as="B4, D1B",
    headline=pl.col("projected_losses").sum(),
)
def territory_projections(
    record_experience: pl.DataFrame,
    territory_wind_provisions: pl.DataFrame,
    development_factors: pl.DataFrame,
    lae_factors: pl.DataFrame,
    loss_trends: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Each territory's losses and expense, at their final value and the latest year's costs.

    Comprehensive has its other losses and its wind and water provision, which is spread over the
    years on `exposures`. Its `claims` are spread in the same way.
    `trend_factor` = (1 + `loss_trend`) ^ the years to the latest one, to 3 places.
    `projected_losses` = `losses` × `to_ultimate` × `lae_factor` × `trend_factor`, to the dollar.
    """
    years = _territory_years(record_experience, settings)
    share = ratio_or_zero(EXPOSURES, EXPOSURES.sum().over("territory"))
    provisions = territory_wind_provisions.select("territory", "wind_provision", all_claims=CLAIMS)
    comprehensive = (
        years.filter(segment=k.COMPREHENSIVE)
        .join(provisions, on="territory")
        .with_columns(
            losses=NON_WIND_LOSSES + share * pl.col("wind_provision"),
            claims=share * pl.col("all_claims"),
        )
    )
    liability = with_to_ultimate(
        years.filter(SEGMENT.is_in(k.DEVELOPED)), development_factors, settings
    )
    growth = (1 + pl.col("loss_trend")) ** (settings.review_date.year - pl.col("year"))
    factors = pl.col("to_ultimate") * pl.col("lae_factor") * pl.col("trend_factor")
    return (
        pl.concat(
            [liability, comprehensive, years.filter(segment=k.COLLISION)], how="diagonal_relaxed"
        )
        .pipe(with_lae_factor, lae_factors, settings)
        .join(loss_trends.select("segment", "loss_trend"), on="segment", how="left")
        .with_columns(pl.col("to_ultimate").fill_null(1), trend_factor=rounding(growth, 3))
        .with_columns(projected_losses=rounding(pl.col("losses") * factors, 0))
    )


@derives("territory_experience")
def territory_experience_from_records(
    territory_projections: pl.DataFrame,
    record_experience: pl.DataFrame,
    present_loss_costs: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Each territory's projected losses per car year, beside its latest year's provision.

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
    Where a tier's claims give no share above 0, the state's stands in.
    `implied_class_factor` = the mean bodily injury class factor, on base class loss costs.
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
        raise InputError(Problem(cause, "Join it to another tier, or supply tiers.", "territories"))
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


def _territory_years(
    record_experience: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """The years behind the relativities, of the territories that have exposure in them."""
    return record_experience.filter(pl.col("year") >= settings.first_territory_year).filter(
        EXPOSURES.sum().over(TERRITORY) > 0
    )


def _normal_ratio(excess_factors: pl.DataFrame) -> float:
    return float(excess_factors.filter(pl.col("year").is_null())["wind_ratio"].item())
