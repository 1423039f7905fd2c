"""The statewide indication of each form."""

import polars as pl

from ratemaking_assets.graph import Chart, exhibit, warning
from ratemaking_assets.lines.common.exhibits.changes import FILED_CHANGE, with_total_change
from ratemaking_assets.lines.common.exhibits.expenses import with_lae_factor
from ratemaking_assets.lines.homeowners.exhibits.excess import with_excess
from ratemaking_assets.lines.homeowners.exhibits.territories import state_rows
from ratemaking_assets.lines.homeowners.exhibits.trend import with_cost_factor
from ratemaking_assets.lines.homeowners.inputs.tables import YEAR
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.methods import credibility
from ratemaking_assets.methods.means import weighted_mean
from ratemaking_assets.methods.periods import months_between
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.common.exhibits import Summary
from ratemaking_assets.schemas.homeowners.exhibits.statewide import (
    CredibilityTables,
    ExperienceRatios,
    StatewideIndications,
)
from ratemaking_assets.settings.selections import Selections

STAGE = "statewide"
TIE_TOLERANCE = 0.005


@exhibit(
    CredibilityTables,
    stage=STAGE,
    printed_as="C-20",
    headline=pl.col("minimum_house_years").max(),
)
def credibility_tables(segments: pl.DataFrame, settings: HomeownersSettings) -> pl.DataFrame:
    """The house years of the experience period that earn each tenth of credibility.

    `minimum_house_years` = the standard for full credibility × `credibility` squared.
    """
    tenths = pl.DataFrame({"credibility": [tenth / 10 for tenth in range(11)]})
    standards = {
        "statewide": settings.credibility.statewide_standard,
        "territory": settings.credibility.territory_standard,
    }
    return pl.concat(
        segments.join(tenths, how="cross").with_columns(
            level=pl.lit(level),
            minimum_house_years=credibility.minimum_volume(
                pl.col("credibility"), standard.column(segments)
            ),
        )
        for level, standard in standards.items()
    )


@exhibit(
    ExperienceRatios,
    stage=STAGE,
    title="Projected loss costs by year",
    printed_as="B-4 to B-6",
    headline=pl.col("trended_losses_and_lae").sum(),
    chart=Chart("bar", x="year", y=("base_class_loss_cost",), by=("segment",)),
)
def experience_ratios(
    experience: pl.DataFrame,
    developed_losses: pl.DataFrame,
    base_deductible_excess_losses: pl.DataFrame,
    excess_factors: pl.DataFrame,
    lae_factors: pl.DataFrame,
    current_cost_factors: pl.DataFrame,
    composite_projection_factors: pl.DataFrame,
    current_amount_factors: pl.DataFrame,
    amount_projection_factors: pl.DataFrame,
    classification_factors: pl.DataFrame,
    settings: HomeownersSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Each year's non-hurricane loss cost for the base class, at future costs and amounts.

    `smoothed_losses` = (`developed_losses` − `excess_losses`) × the excess factor, to the dollar.
    `trended_losses_and_lae` = `smoothed_losses` × `lae_factor` × `current_cost_factor` × the
    composite projection factor, to the dollar.
    `trended_classification_factor` = `classification_factor` × `current_amount_factor` × the
    amount projection factor, to 3 places.
    `base_class_loss_cost` = `trended_losses_and_lae` / `trended_classification_factor` /
    `house_years`, to the cent.
    """
    latest = state_rows(classification_factors).select(
        "segment", latest_house_years="house_years", latest_factor="classification_factor"
    )
    normal = pl.col("developed_losses") - pl.col("excess_losses")
    loss_factors = pl.col("lae_factor") * pl.col("current_cost_factor") * pl.col("composite")
    amount_factors = pl.col("current_amount_factor") * pl.col("amount_projection")
    base_class_years = pl.col("trended_classification_factor") * pl.col("house_years")
    return (
        experience.join(settings.years(experience), on=YEAR)
        .join(developed_losses.select(*YEAR, "developed_losses"), on=YEAR)
        .pipe(with_excess, base_deductible_excess_losses, excess_factors)
        .pipe(with_lae_factor, lae_factors, settings)
        .pipe(with_cost_factor, current_cost_factors, settings)
        .join(composite_projection_factors.select("segment", composite="factor"), on="segment")
        .join(current_amount_factors.select(*YEAR, current_amount_factor="factor"), on=YEAR)
        .join(amount_projection_factors.select("segment", amount_projection="factor"), on="segment")
        .join(latest, on="segment")
        .with_columns(
            house_years=pl.coalesce("house_years", "latest_house_years"),
            classification_factor=pl.coalesce("classification_factor", "latest_factor"),
            smoothed_losses=rounding(normal * pl.col("excess_factor"), 0),
        )
        .with_columns(
            trended_losses_and_lae=rounding(pl.col("smoothed_losses") * loss_factors, 0),
            trended_classification_factor=rounding(
                pl.col("classification_factor") * amount_factors, 3
            ),
        )
        .with_columns(
            base_class_loss_cost=rounding(pl.col("trended_losses_and_lae") / base_class_years, 2)
        )
    )


@warning("experience_ratios")
def house_years_do_not_tie(
    experience_ratios: pl.DataFrame, territory_experience: pl.DataFrame
) -> pl.DataFrame:
    """The territories' house years of the period are over 0.5% from the state's."""
    state = experience_ratios.group_by("segment").agg(pl.col("house_years").sum())
    territories = territory_experience.group_by("segment").agg(
        territory_house_years=pl.col("five_year_house_years").sum()
    )
    gap = (pl.col("territory_house_years") / pl.col("house_years") - 1).abs()
    return state.join(territories, on="segment").filter(gap > TIE_TOLERANCE).sort("segment")


@exhibit(
    StatewideIndications,
    stage=STAGE,
    printed_as="B-4 to B-6",
    selects=[FILED_CHANGE],
    headline=pl.col("indicated_change").first(),
)
def statewide_indications(
    experience_ratios: pl.DataFrame,
    segments: pl.DataFrame,
    composite_projection_factors: pl.DataFrame,
    amount_projection_factors: pl.DataFrame,
    hurricane_loss_costs: pl.DataFrame,
    classification_factors: pl.DataFrame,
    settings: HomeownersSettings,
    selections: Selections,
    rounding: Rounding,
) -> pl.DataFrame:
    """The base class loss cost that each form needs, against the one in force.

    `credibility` = √(`house_years` / `credibility.statewide_standard`), down to a tenth, and at
    least `credibility.statewide_minimum`.
    `expected_loss_cost` = the prior loss cost × ((1 + loss trend) / (1 + tempered amount trend))
    ^ the years between the two effective dates.
    `credibility_weighted_loss_cost` = `credibility` × `weighted_loss_cost` + (1 − `credibility`)
    × `expected_loss_cost`.
    `hurricane_loss_cost` = the state's average × the LAE, current cost and hurricane projection
    factors / the current amount, amount projection and classification factors of the latest year.
    `total_loss_cost` = `credibility_weighted_loss_cost` + `hurricane_loss_cost`, all to the cent.
    `indicated_change` = `total_loss_cost` / `present_loss_cost` − 1, to 3 places.
    """
    to_current_base_class = (
        pl.col("lae_factor")
        * pl.col("current_cost_factor")
        / pl.col("current_amount_factor")
        / pl.col("classification_factor")
    )
    period = experience_ratios.group_by("segment").agg(
        pl.col("house_years").sum(),
        weighted_loss_cost=rounding(weighted_mean("base_class_loss_cost", "weight"), 2),
        to_current_base_class=to_current_base_class.sort_by("year").last(),
    )
    trends = composite_projection_factors.join(
        amount_projection_factors, on="segment", suffix="_of_amounts"
    ).select(
        "segment",
        net_trend=(1 + pl.col("annual_change")) / (1 + pl.col("tempered_annual_change")),
        to_future=pl.col("hurricane_factor") / pl.col("factor_of_amounts"),
    )
    present = state_rows(classification_factors).select(
        "segment", "present_loss_cost", "aggregate_loss_costs"
    )
    years_since = months_between(settings.prior_effective_date, settings.effective_date) / 12
    earned = credibility.stepped_credibility(
        pl.col("house_years"), settings.credibility.statewide_standard.column(period)
    )
    expected = pl.col("prior_non_hurricane_loss_cost") * pl.col("net_trend") ** years_since
    hurricane = pl.col("average_loss_cost") * pl.col("to_current_base_class") * pl.col("to_future")
    blend = credibility.credibility_weighted(
        pl.col("weighted_loss_cost"), pl.col("expected_loss_cost"), pl.col("credibility")
    )
    total = pl.col("credibility_weighted_loss_cost") + pl.col("hurricane_loss_cost")
    return (
        period.join(segments, on="segment")
        .join(trends, on="segment")
        .join(state_rows(hurricane_loss_costs).select("segment", "average_loss_cost"), on="segment")
        .join(present, on="segment")
        .with_columns(
            credibility=pl.max_horizontal(
                earned, settings.credibility.statewide_minimum.column(period)
            ),
            expected_loss_cost=rounding(expected, 2),
            hurricane_loss_cost=rounding(hurricane, 2),
        )
        .with_columns(credibility_weighted_loss_cost=rounding(blend, 2))
        .with_columns(
            total_loss_cost=rounding(total, 2),
            indicated_change=rounding.change(total / pl.col("present_loss_cost")),
        )
        .pipe(selections.apply, FILED_CHANGE)
    )


@exhibit(
    Summary,
    stage="summary",
    title="Summary of loss cost changes",
    printed_as="A-2",
    headline=pl.col("filed_change").last(),
)
def summary(statewide_indications: pl.DataFrame, rounding: Rounding) -> pl.DataFrame:
    """The indicated and filed change of each form.

    The total row weights the changes on `aggregate_loss_costs`, to 3 places.
    """
    return with_total_change(statewide_indications, rounding)
