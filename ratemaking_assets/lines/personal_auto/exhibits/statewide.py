"""The statewide indication of each coverage."""

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    mean_of,
    opaque,
    round_to,
    rows_of,
    selected,
    setting,
    sum_of,
    weighted_mean,
    when,
    worded,
)
from ratemaking_assets.formulas.actuarial import credibility_weighted, stepped_credibility
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.common.exhibits.changes import FILED_CHANGE
from ratemaking_assets.lines.common.exhibits.years import if_weighted
from ratemaking_assets.lines.personal_auto.exhibits.deductibles import STAGE
from ratemaking_assets.lines.personal_auto.exhibits.development import physical_damage
from ratemaking_assets.lines.personal_auto.exhibits.single_limit import combined_provisions
from ratemaking_assets.lines.personal_auto.exhibits.trend import trend_to_future
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, every
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.periods import months_between
from ratemaking_assets.methods.rounding import GUARD_PLACES
from ratemaking_assets.problems import InputError, Problem, listed
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits import statewide as schemas
from ratemaking_assets.settings.selections import Selections


@exhibit(
    schemas.ExperienceRatios,
    stage=STAGE,
    title="Projected loss costs by year",
    printed_as="B1, B2, D1A",
    headline=pl.col("projected_loss_cost").mean(),
)
def experience_ratios(
    experience: Rows,
    developed_losses: Rows,
    excess_factors: Rows,
    loss_trends: Rows,
    present_level: Rows,
    deductible_loss_costs: Rows,
    territory_experience: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """Each year's trended loss cost, credibility-weighted with the trended present provision."""
    rows = rows_of(experience)
    uninsured, others = rows.where(segment=k.UNINSURED), rows.where(SEGMENT != k.UNINSURED)
    rows.losses_and_lae = developed_losses.losses_and_lae
    rows.where(segment=k.COMPREHENSIVE).losses_and_lae = excess_factors.adjusted_losses
    trend_to_future(rows, loss_trends, settings, rounded)

    annual_claims = sum_of(territory_experience.claims) / setting(settings, "territories.years")
    is_blank = pl.col("claims").is_null()
    others.where(is_blank, called="years without a claim count").claims = annual_claims
    latest = others.where(year=settings.review_date.year)
    latest.weight = _latest_year_weight(mean_of(rows.claims, over="year"), settings)
    others.where(year=settings.years[0]).weight = 1 - latest.weight
    uninsured.weight = rows.exposures / sum_of(rows.exposures, over="year")

    claims = sum_of(if_weighted(rows.claims, rows.weight), over="year")
    minimum = setting(settings, "credibility.statewide_minimum")
    rows.credibility = claims_credibility(claims, settings).at_least(minimum)
    uninsured.credibility = 1

    rows.present_provision = present_level.where(basis=k.BASIC_LIMITS).provision
    uninsured.present_provision = present_level.where(basis=k.BASIC_LIMITS_ALL_YEARS).provision
    per_car = deductible_loss_costs.total.base_loss_costs / latest.exposures
    physical_damage(rows).present_provision = rounded(per_car, 2)
    months = opaque(
        months_between(settings.prior_effective_date, settings.effective_date),
        "the months from the prior effective date to the new one",
    )
    rows.provision_trend_years = rounded(months / 12, 2)
    rows.provision_trend_factor = rounded((1 + rows.loss_trend) ** rows.provision_trend_years, 3)

    complement = rows.present_provision * rows.provision_trend_factor
    rows.projected_loss_cost = rounded(
        credibility_weighted(_trended_loss_cost(rows), complement, rows.credibility), 2
    )
    return rows


@exhibit(
    schemas.StatewideIndications,
    stage=STAGE,
    printed_as="B1, B2, D1A",
    selects=[FILED_CHANGE],
    headline=pl.col("indicated_change").filter(SEGMENT == k.BODILY_INJURY).first(),
)
def statewide_indications(
    experience_ratios: Rows,
    increased_limits: Rows,
    settings: PersonalAutoSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """Projected loss costs and present provisions, at basic limits or the base deductible.

    Underinsured motorists is priced by a model. The summary shows first party benefits and both
    motorist coverages at total limits.
    """
    years = experience_ratios
    rows = rows_of(years.distinct("segment"), every(segment=[k.SINGLE_LIMIT]))
    reviewed = rows.where(SEGMENT != k.SINGLE_LIMIT, called="each coverage")
    rows.carry(years.latest("year"), "loss_trend", "credibility", "present_provision")
    rows.projected_loss_cost = rounded(weighted_mean(years.projected_loss_cost, years.weight), 2)
    pooled = weighted_mean(_trended_loss_cost(years), years.weight)
    rows.where(segment=k.UNINSURED).projected_loss_cost = rounded(pooled, 2)
    indicated = rounded.change(rows.projected_loss_cost / rows.present_provision)
    reviewed.indicated_change = indicated
    reviewed.filed_change = selected(FILED_CHANGE, selections)
    _refuse_no_losses(reviewed.frame)

    single_limit = rows.where(segment=k.SINGLE_LIMIT)
    present, projected, filed = combined_provisions(rows, increased_limits, settings, rounded)
    single_limit.present_provision = present
    single_limit.projected_loss_cost = projected
    rows.indicated_change = indicated
    single_limit.filed_change = rounded.change(filed / rows.present_provision)
    return rows


def claims_credibility(claims: Formula, settings: PersonalAutoSettings) -> Formula:
    """The credibility of the state, a territory or a tier."""
    standard = setting(settings, "credibility.claims_standard")
    return stepped_credibility(claims, standard, setting(settings, "credibility.step"))


def _trended_loss_cost(years: Rows) -> Formula:
    return years.losses_and_lae * years.trend_factor / years.exposures


def _latest_year_weight(claims: Formula, settings: PersonalAutoSettings) -> Formula:
    """The weight of the last pair in `credibility.year_weights` whose claims are reached."""
    table, reached = "credibility.year_weights", round_to(claims, GUARD_PLACES)
    weight = setting(settings, table, 0, 1)
    for pair in range(1, len(settings.credibility.year_weights)):
        least, own = (setting(settings, table, pair, part) for part in (0, 1))
        weight = when(reached >= least, own, weight)
    wording = "{table} at {claims}"
    return worded(weight, wording, table=setting(settings, table), claims=claims)


def _refuse_no_losses(indications: pl.DataFrame) -> None:
    for fault, losses, fix in (
        (pl.col("projected_loss_cost") < 0, "negative losses", "Check the recoveries."),
        (pl.col("filed_change") <= -1, "no losses", "Supply them, or select a filed_change."),
    ):
        if segments := indications.filter(fault)["segment"].to_list():
            cause = f"the weighted years have {losses} for {listed(segments)}"
            raise InputError(Problem(cause, fix, "experience"))
