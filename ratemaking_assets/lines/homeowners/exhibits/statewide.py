"""The statewide indication of each form."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    crossed,
    opaque,
    round_to,
    rows_of,
    selected,
    setting,
    sum_of,
    weighted_mean,
)
from ratemaking_assets.formulas.actuarial import (
    compounded,
    credibility_weighted,
    stepped_credibility,
)
from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.common.exhibits.changes import (
    FILED_CHANGE,
    summary_of,
)
from ratemaking_assets.lines.common.exhibits.expenses import lae_factor
from ratemaking_assets.lines.common.exhibits.years import if_weighted, year_weight
from ratemaking_assets.lines.homeowners.exhibits.trend import (
    current_cost_factor,
    current_level,
    unless_selected,
)
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.methods.periods import months_between, year_middle
from ratemaking_assets.schemas.common.exhibits import Summary
from ratemaking_assets.schemas.homeowners.exhibits.statewide import (
    CredibilityTables,
    ExperienceRatios,
    StatewideIndications,
)
from ratemaking_assets.settings.selections import Selections

STAGE = "statewide"


@exhibit(
    CredibilityTables,
    stage=STAGE,
    printed_as="C-20",
    headline=pl.col("minimum_house_years").max(),
)
def credibility_tables(segments: Rows, settings: HomeownersSettings) -> Rows:
    """The house years of the experience period that earn each tenth of credibility."""
    levels = pl.DataFrame({"level": ["statewide", "territory"]})
    tenths = pl.DataFrame({"credibility": [tenth / 10 for tenth in range(11)]})
    rows = crossed(segments, levels.join(tenths, how="cross"))
    for level in levels["level"]:
        standard = setting(settings, f"credibility.{level}_standard")
        rows.where(level=level).minimum_house_years = round_to(standard * rows.credibility**2, 0)
    return rows


@exhibit(
    ExperienceRatios,
    stage=STAGE,
    title="Projected loss costs by year",
    printed_as="B-4 to B-6",
    headline=pl.col("trended_losses_and_lae").sum(),
    chart=Chart("bar", x="year", y=("base_class_loss_cost",), by=("segment",)),
)
def experience_ratios(
    experience: Rows,
    developed_losses: Rows,
    base_deductible_excess_losses: Rows,
    excess_factors: Rows,
    lae_factors: Rows,
    current_cost_factors: Rows,
    composite_projection_factors: Rows,
    current_amount_factors: Rows,
    amount_projection_factors: Rows,
    classification_factors: Rows,
    settings: HomeownersSettings,
    rounded: Rounded,
) -> Rows:
    """Each year's non-hurricane base class loss cost, at future costs and amounts of insurance."""
    rows = rows_of(developed_losses)
    rows.excess_losses = base_deductible_excess_losses.excess_losses.or_else(0)
    normal = rows.developed_losses - rows.excess_losses
    rows.smoothed_losses = rounded(normal * excess_factors.factor, 0)
    rows.lae_factor = lae_factor(rows, lae_factors, settings)
    loss_trend = composite_projection_factors.loss_trend
    months = opaque(
        current_level(settings) - year_middle(pl.col("year"), settings.review_date),
        "the months from the middle of the year to the current cost level",
    )
    rows.current_cost_factor = unless_selected(
        current_cost_factor(rows, current_cost_factors, settings),
        loss_trend,
        rounded(compounded(loss_trend, months), 3),
    )
    trend = rows.current_cost_factor * composite_projection_factors.factor
    rows.trended_losses_and_lae = rounded(rows.smoothed_losses * rows.lae_factor * trend, 0)

    latest = classification_factors.total
    rows.house_years = experience.house_years.or_else(latest.house_years)
    rows.classification_factor = experience.classification_factor.or_else(
        latest.classification_factor
    )
    rows.current_amount_factor = current_amount_factors.factor
    growth = rows.current_amount_factor * amount_projection_factors.factor
    rows.trended_classification_factor = rounded(rows.classification_factor * growth, 3)

    base_class_years = rows.trended_classification_factor * rows.house_years
    rows.base_class_loss_cost = rounded(rows.trended_losses_and_lae / base_class_years, 2)
    rows.weight = year_weight(rows, settings)
    return rows


@exhibit(
    StatewideIndications,
    stage=STAGE,
    printed_as="B-4 to B-6",
    selects=[FILED_CHANGE],
    headline=pl.col("indicated_change").first(),
)
def statewide_indications(
    experience_ratios: Rows,
    segments: Rows,
    composite_projection_factors: Rows,
    amount_projection_factors: Rows,
    hurricane_loss_costs: Rows,
    classification_factors: Rows,
    settings: HomeownersSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """The indicated and present base class loss costs of each form."""
    years, latest = experience_ratios, experience_ratios.latest("year")
    losses, amounts = composite_projection_factors, amount_projection_factors
    rows = rows_of(segments)
    rows.weighted_loss_cost = rounded(weighted_mean(years.base_class_loss_cost, years.weight), 2)
    rows.house_years = sum_of(if_weighted(years.house_years, years.weight))
    standard = setting(settings, "credibility.statewide_standard")
    minimum = setting(settings, "credibility.statewide_minimum")
    rows.credibility = stepped_credibility(rows.house_years, standard).at_least(minimum)

    net_trend = (1 + losses.annual_change) / (1 + amounts.tempered_annual_change)
    since = opaque(
        months_between(settings.prior_effective_date, settings.effective_date) / 12,
        "the years since the prior effective date",
    )
    rows.expected_loss_cost = rounded(segments.prior_non_hurricane_loss_cost * net_trend**since, 2)
    rows.credibility_weighted_loss_cost = rounded(
        credibility_weighted(rows.weighted_loss_cost, rows.expected_loss_cost, rows.credibility), 2
    )

    modeled = hurricane_loss_costs.total.average_loss_cost * latest.lae_factor
    trend = latest.current_cost_factor * losses.hurricane_factor
    mix = latest.classification_factor * latest.current_amount_factor * amounts.factor
    rows.hurricane_loss_cost = rounded(modeled * trend / mix, 2)

    rows.total_loss_cost = rounded(
        rows.credibility_weighted_loss_cost + rows.hurricane_loss_cost, 2
    )
    rows.carry(classification_factors.total, "present_loss_cost", "aggregate_loss_costs")
    rows.indicated_change = rounded.change(rows.total_loss_cost / rows.present_loss_cost)
    rows.filed_change = selected(FILED_CHANGE, selections)
    return rows


@exhibit(
    Summary,
    stage="summary",
    title="Summary of loss cost changes",
    printed_as="A-2",
    headline=pl.col("filed_change").last(),
)
def summary(statewide_indications: Rows, rounded: Rounded) -> Rows:
    """The indicated and filed change of each form."""
    return summary_of(statewide_indications, rounded)
