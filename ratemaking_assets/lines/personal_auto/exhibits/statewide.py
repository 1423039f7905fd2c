"""The statewide indication of each coverage."""

import polars as pl

from ratemaking_assets.graph import exhibit, warning
from ratemaking_assets.lines.common.exhibits.changes import FILED_CHANGE
from ratemaking_assets.lines.personal_auto.exhibits.single_limit import single_limit_indication
from ratemaking_assets.lines.personal_auto.exhibits.trend import with_trend_factor
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, YEAR
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.credibility import credibility_weighted, stepped_credibility
from ratemaking_assets.methods.means import weighted_mean, with_totals
from ratemaking_assets.methods.periods import months_between
from ratemaking_assets.methods.rounding import GUARD_PLACES, Rounding
from ratemaking_assets.problems import InputError, Problem, listed
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits import statewide as schemas
from ratemaking_assets.settings.selections import Selections

STAGE = "statewide"
TIE_TOLERANCE = 0.005
IS_POOLED = SEGMENT == k.UNINSURED
TRENDED_COST = pl.col("losses_and_lae") * pl.col("trend_factor") / pl.col("exposures")


@exhibit(
    schemas.DeductibleLossCosts,
    stage=STAGE,
    title="Physical damage loss costs by deductible",
    printed_as="C11",
    headline=pl.col("base_loss_costs").last(),
)
def deductible_loss_costs(
    deductibles: pl.DataFrame,
    symbol_trends: pl.DataFrame,
    model_year_trends: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """What the present loss costs will provide, once cars are dearer and newer.

    `base_loss_costs` = `untrended_loss_costs` × `symbol_factor` × `model_year_factor`, and
    `aggregate_loss_costs` = `base_loss_costs` × `relativity`, each to the dollar.
    The total's `relativity` is the ratio of those two sums, to 3 places.
    """
    symbols = symbol_trends.filter(year=settings.review_date.year)
    base, aggregate = pl.col("base_loss_costs"), pl.col("aggregate_loss_costs")
    trended = pl.col("untrended_loss_costs") * pl.col("symbol_factor") * pl.col("model_year_factor")
    rows = (
        deductibles.rename({"aggregate_loss_costs": "untrended_loss_costs"})
        .join(symbols.select("segment", symbol_factor="factor"), on="segment")
        .join(model_year_trends.select("segment", model_year_factor="factor"), on="segment")
        .with_columns(base_loss_costs=rounding(trended, 0))
        .with_columns(aggregate_loss_costs=rounding(base * pl.col("relativity"), 0))
    )
    return with_totals(
        rows,
        pl.col("untrended_loss_costs", "base_loss_costs", "aggregate_loss_costs").sum(),
        rounding(aggregate.sum() / base.sum(), 3).alias("relativity"),
        over="deductible",
        by=["segment"],
    )


@exhibit(
    schemas.ExperienceRatios,
    stage=STAGE,
    title="Projected loss costs by year",
    printed_as="B1, B2, D1A",
    headline=pl.col("projected_loss_cost").mean(),
)
def experience_ratios(
    experience: pl.DataFrame,
    developed_losses: pl.DataFrame,
    excess_factors: pl.DataFrame,
    loss_trends: pl.DataFrame,
    present_level: pl.DataFrame,
    deductible_loss_costs: pl.DataFrame,
    territory_experience: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Each year's estimate of what a car will cost while the loss costs are in force.

    `trend_factor` = (1 + `loss_trend`) ^ `trend_years`, to 3 places.
    `credibility` = √(both years' `claims` / `credibility.claims_standard`), down to a step, and at
    least `credibility.statewide_minimum`. Their mean sets the `weight` of each year.
    `projected_loss_cost` = `credibility` × `losses_and_lae` × `trend_factor` / `exposures` +
    (1 − `credibility`) × `present_provision` × `provision_trend_factor`, to the cent.
    For physical damage, `present_provision` = the total `base_loss_costs` / the latest `exposures`.
    Uninsured motorists is fully credible, and weights its years on `exposures`.
    """
    rules, is_latest = settings.credibility, pl.col("year") == settings.review_date.year
    comprehensive = excess_factors.select(
        segment=pl.lit(k.COMPREHENSIVE), year="year", losses_and_lae="adjusted_losses"
    )
    losses = pl.concat([developed_losses.select(*YEAR, "losses_and_lae"), comprehensive])
    basis = pl.when(IS_POOLED).then(pl.lit(k.BASIC_LIMITS_ALL_YEARS))
    liability = present_level.filter(pl.col("basis") == basis.otherwise(pl.lit(k.BASIC_LIMITS)))
    physical_damage = deductible_loss_costs.filter(pl.col("deductible").is_null())
    territories = territory_experience.group_by("segment").agg(
        yearly_claims=pl.col("claims").sum() / settings.territories.years
    )
    exposures, claims = pl.col("exposures"), pl.col("claims")
    per_car = pl.col("base_loss_costs") / exposures.filter(is_latest).first().over("segment")
    earned = stepped_credibility(claims.sum().over("segment"), rules.claims_standard, rules.step)
    mean_claims = claims.mean().over("segment").round(GUARD_PLACES)
    later = pl.coalesce(
        pl.when(mean_claims >= least).then(weight) for least, weight in reversed(rules.year_weights)
    )
    since = months_between(settings.prior_effective_date, settings.effective_date) / 12
    expected = pl.col("present_provision") * pl.col("provision_trend_factor")
    return (
        experience.join(losses, on=YEAR, how="left")
        .join(liability.select("segment", "provision"), on="segment", how="left")
        .join(physical_damage.select("segment", "base_loss_costs"), on="segment", how="left")
        .join(territories, on="segment", how="left")
        .pipe(with_trend_factor, loss_trends, settings, rounding)
        .with_columns(claims=pl.coalesce(claims, "yearly_claims"))
        .with_columns(
            present_provision=pl.coalesce("provision", rounding(per_car, 2)),
            provision_trend_factor=rounding(
                (1 + pl.col("loss_trend")) ** rounding.number(since, 2), 3
            ),
            credibility=pl.when(IS_POOLED)
            .then(1.0)
            .otherwise(pl.max_horizontal(earned, rules.statewide_minimum)),
            weight=pl.when(IS_POOLED)
            .then(exposures / exposures.sum().over("segment"))
            .when(is_latest)
            .then(later)
            .otherwise(1 - later),
        )
        .with_columns(
            projected_loss_cost=rounding(
                credibility_weighted(TRENDED_COST, expected, pl.col("credibility")), 2
            )
        )
    )


@warning("experience_ratios")
def exposures_do_not_tie(
    experience: pl.DataFrame,
    territory_experience: pl.DataFrame,
    tier_exposures: pl.DataFrame,
    first_party_experience: pl.DataFrame,
    settings: PersonalAutoSettings,
) -> pl.DataFrame:
    """The latest year's exposures by territory, tier or layer are over 0.5% from the state's."""
    layers = first_party_experience.filter(policies=k.ALL, layer=k.TOTAL_LIMITS)
    tables = {
        "territory_experience": territory_experience,
        "tier_exposures": tier_exposures,
        "first_party_experience": layers.with_columns(segment=pl.lit(k.FIRST_PARTY)),
    }
    sums = pl.concat(
        rows.group_by("segment", maintain_order=True).agg(
            table=pl.lit(name), table_exposures=pl.col("exposures").sum()
        )
        for name, rows in tables.items()
    )
    latest = experience.filter(year=settings.review_date.year).select("segment", "exposures")
    gap = (pl.col("table_exposures") / pl.col("exposures") - 1).abs()
    return sums.join(latest, on="segment", maintain_order="left").filter(gap > TIE_TOLERANCE)


@exhibit(
    schemas.StatewideIndications,
    stage=STAGE,
    printed_as="B1, B2, D1A",
    selects=[FILED_CHANGE],
    headline=pl.col("indicated_change").filter(SEGMENT == k.BODILY_INJURY).first(),
)
def statewide_indications(
    experience_ratios: pl.DataFrame,
    increased_limits: pl.DataFrame,
    settings: PersonalAutoSettings,
    selections: Selections,
    rounding: Rounding,
) -> pl.DataFrame:
    """The basic limits cost per car that each coverage needs, against what it now provides.

    `projected_loss_cost` = the mean of the years' on their `weight`, to the cent; for uninsured
    motorists, of the unrounded ones.
    `indicated_change` = `projected_loss_cost` / `present_provision` − 1, to 3 places.
    The single limit follows from the changes in bodily injury and property damage.
    """
    cost = pl.when(IS_POOLED).then(TRENDED_COST).otherwise("projected_loss_cost")
    change = rounding.change(pl.col("projected_loss_cost") / pl.col("present_provision"))
    rows = (
        experience_ratios.group_by("segment", maintain_order=True)
        .agg(
            pl.col("loss_trend", "credibility", "present_provision").first(),
            projected_loss_cost=rounding(weighted_mean(cost, "weight"), 2),
        )
        .with_columns(indicated_change=change)
        .pipe(selections.apply, FILED_CHANGE)
    )
    if free := rows.filter(pl.col("filed_change") <= -1)["segment"].to_list():
        cause = f"the weighted years have no losses for {listed(free)}, so cover would be free"
        raise InputError(Problem(cause, "Supply them, or select a filed_change.", "experience"))
    single_limit = single_limit_indication(rows, increased_limits, settings, rounding)
    return pl.concat([rows, single_limit], how="diagonal")


@exhibit(
    schemas.DeductibleChanges,
    stage=STAGE,
    title="Physical damage changes by deductible",
    printed_as="A3",
    headline=pl.col("filed_change").last(),
)
def deductible_changes(
    deductible_loss_costs: pl.DataFrame, statewide_indications: pl.DataFrame
) -> pl.DataFrame:
    """The filed change at each deductible.

    `filed_change` is the coverage's, since the deductible relativities stay as they are.
    """
    changes = statewide_indications.select("segment", "filed_change")
    return deductible_loss_costs.join(changes, on="segment")
