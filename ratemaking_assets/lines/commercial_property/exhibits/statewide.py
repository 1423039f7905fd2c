"""The statewide indication of each segment, for monoline and package policies combined."""

from statistics import NormalDist

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    added,
    opaque,
    rows_of,
    setting,
    sqrt,
    sum_of,
    when,
    worded,
)
from ratemaking_assets.formulas.actuarial import compounded, credibility_weighted
from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_1
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.exhibits.development import (
    age_at_evaluation,
    development_factor,
)
from ratemaking_assets.lines.common.exhibits.expenses import lae_factor
from ratemaking_assets.lines.common.exhibits.years import if_weighted, year_weight
from ratemaking_assets.methods.periods import year_middle
from ratemaking_assets.problems import InputError, Problem, listed
from ratemaking_assets.schemas.commercial_property.exhibits import statewide as schemas
from ratemaking_assets.schemas.commercial_property.keys import COVERAGES

STAGE = "statewide"


@exhibit(
    schemas.FrequencyFactors,
    stage=STAGE,
    title="Coverage split and frequency trend factors",
    printed_as="Tables 25 to 27",
    headline=pl.col("factor").mean(),
)
def frequency_factors(
    experience: Rows, loss_trend_adjustments: Rows, settings: PropertySettings
) -> Rows:
    """Each year's frequency trend, weighted by its split of losses among the coverages."""
    rows = rows_of(experience)
    rows.time_element_share = 1 - rows.buildings_share - rows.contents_share
    rows.months = opaque(
        settings.future_accident_date - year_middle(pl.col("year"), settings.review_date),
        "the months from the middle of the year to the future accident date",
    )
    rows.factor = rows.implied_mix_factor.or_else(1) * added(
        rows[f"{coverage}_share"]
        * compounded(loss_trend_adjustments.where(coverage=coverage).frequency_trend, rows.months)
        for coverage in COVERAGES
    )
    return rows


@exhibit(
    schemas.AdjustedLosses,
    stage=STAGE,
    printed_as="Tables 5 to 7, 25 to 27, 30",
    headline=pl.col("adjusted_losses").sum(),
)
def adjusted_losses(
    experience: Rows,
    excess_ratios: Rows,
    excess_factors: Rows,
    frequency_factors: Rows,
    development_factors: Rows,
    lae_factors: Rows,
    settings: PropertySettings,
    rounded: Rounded,
) -> Rows:
    """Trended ultimate losses and LAE, with average excess losses in place of the actual."""
    rows = rows_of(experience)
    incurred, trended = rows.incurred_losses, rows.trended_losses
    rows.average_trend_factor = when(incurred > 0, trended / incurred)
    group_1, others = rows.where(IN_GROUP_1), rows.where(~IN_GROUP_1)
    group_1.normal_share = _ratio_or_one(rows.normal_losses, trended)
    group_1.excess_factor = _ratio_or_one(rows.smoothed_losses, rows.normal_losses)
    others.normal_share = _ratio_or_one(excess_ratios.normal_losses, excess_ratios.losses)
    others.excess_factor = excess_factors.factor
    rows.frequency_factor = frequency_factors.factor
    rows.age = age_at_evaluation(settings)
    rows.to_ultimate = development_factor(rows, development_factors)
    rows.lae_factor = lae_factor(rows, lae_factors, settings)
    smoothed = trended * rows.normal_share * rows.excess_factor
    rows.adjusted_losses = rounded(
        smoothed * rows.frequency_factor * rows.to_ultimate * rows.lae_factor, 0
    )
    return rows


@exhibit(
    schemas.ExperienceRatios,
    stage=STAGE,
    printed_as="Tables 5 to 7, 38 to 40",
    headline=pl.col("experience_ratio").mean(),
    chart=Chart("bar", x="year", y=("experience_ratio",), by=("segment",)),
)
def experience_ratios(
    experience: Rows, adjusted_losses: Rows, settings: PropertySettings, rounded: Rounded
) -> Rows:
    """The ratio of adjusted losses to aggregate loss costs at current level, by year."""
    rows = rows_of(experience)
    rows.unadjusted_ratio = rounded(rows.incurred_losses / rows.unadjusted_loss_costs, 3)
    with_hurricanes = rows.where(pl.col("non_hurricane_loss_costs").is_not_null())
    with_hurricanes.loss_costs = experience.non_hurricane_loss_costs
    rows.adjusted_losses = adjusted_losses.adjusted_losses
    rows.experience_ratio = rounded(rows.adjusted_losses / rows.loss_costs, 3)
    rows.weight = year_weight(rows, settings)
    return rows


@exhibit(
    schemas.StatewideCredibility,
    stage=STAGE,
    printed_as="Tables 33, 33A, 34",
    headline=pl.col("credibility").first(),
)
def statewide_credibility(
    experience: Rows,
    experience_ratios: Rows,
    risk_counts: Rows,
    settings: PropertySettings,
    rounded: Rounded,
) -> Rows:
    """The credibility of the state's experience, by the square root rule."""
    rows = rows_of(risk_counts)
    _set_claims_standard(rows, settings, rounded)
    rows.risks_per_claim = risk_counts.multistate_risks_per_claim
    rows.risks_standard = rounded(rows.claims_standard * rows.risks_per_claim, 0)
    rows.loss_costs = sum_of(experience.loss_costs)
    rows.loss_costs_per_risk = rounded(rows.loss_costs / rows.earned_risks, 3)
    rows.loss_costs_standard = rounded(rows.risks_standard * rows.loss_costs_per_risk, 0)
    rows.weighted_loss_costs = sum_of(if_weighted(experience.loss_costs, experience_ratios.weight))
    root = rounded(sqrt(rows.weighted_loss_costs / rows.loss_costs_standard), 3)
    rows.credibility = root.at_least(setting(settings, "credibility.statewide_minimum")).at_most(1)
    return rows


@exhibit(
    schemas.StatewideIndications,
    stage=STAGE,
    printed_as="Tables 5 to 7",
    headline=pl.col("coverage_change").first(),
)
def statewide_indications(
    experience_ratios: Rows, statewide_credibility: Rows, net_trends: Rows, rounded: Rounded
) -> Rows:
    """The indicated loss cost level change, for monoline and package policies combined."""
    years = experience_ratios
    rows = rows_of(years.distinct("segment"))
    rows.weighted_experience_ratio = rounded(
        sum_of(rounded(years.weight * years.experience_ratio, 3)), 3
    )
    rows.credibility = statewide_credibility.credibility
    rows.expected_experience_ratio = rounded(1 + net_trends.total.net_trend_change, 3)
    blend = credibility_weighted(
        rows.weighted_experience_ratio, rows.expected_experience_ratio, rows.credibility
    )
    rows.credibility_weighted_ratio = rounded(blend, 3)
    rows.coverage_change = rounded(rows.credibility_weighted_ratio - 1, 3)
    return rows


def _ratio_or_one(part: Formula, whole: Formula) -> Formula:
    return worded(when(whole == 0, 1, part / whole), "{ratio}", ratio=part / whole)


def _set_claims_standard(rows: Rows, settings: PropertySettings, rounded: Rounded) -> None:
    options = settings.credibility
    has_standard = options.claims_standard.column_or(None).is_not_null()
    rows.where(has_standard).claims_standard = setting(settings, "credibility.claims_standard")
    if not (derived := rows.where(~has_standard)):
        return
    if not (options.probability and options.tolerance and options.severity_factor):
        cause = f"credibility.claims_standard has no value for {listed(derived.frame['segment'])}"
        fix = "Add one, or set credibility.probability, tolerance and severity_factor."
        raise InputError(Problem(cause, fix, "settings"))
    derived.normal_quantile = opaque(
        NormalDist().inv_cdf((1 + options.probability) / 2),
        "the two-sided standard normal quantile",
        setting(settings, "credibility.probability"),
    )
    tolerance = setting(settings, "credibility.tolerance")
    derived.frequency_standard = rounded((rows.normal_quantile / tolerance) ** 2, 0)
    severity = setting(settings, "credibility.severity_factor")
    derived.claims_standard = rounded(rows.frequency_standard * severity, 0)
