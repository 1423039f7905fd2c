"""The statewide indication of each segment, for monoline and packages together."""

from statistics import NormalDist

import polars as pl

from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.commercial_property.exhibits.excess import with_excess
from ratemaking_assets.lines.commercial_property.inputs.tables import YEAR
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.exhibits.development import with_to_ultimate
from ratemaking_assets.lines.common.exhibits.expenses import with_lae_factor
from ratemaking_assets.methods import periods, trend
from ratemaking_assets.methods.credibility import credibility_weighted, square_root_credibility
from ratemaking_assets.methods.means import TOTAL
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError, Problem, listed
from ratemaking_assets.schemas.commercial_property.exhibits import statewide as schemas
from ratemaking_assets.schemas.commercial_property.keys import BUILDINGS, CONTENTS, TIME_ELEMENT

STAGE = "statewide"


@exhibit(
    schemas.AdjustedLosses,
    stage=STAGE,
    printed_as="Tables 5 to 7, 25 to 27, 30",
    headline=pl.col("adjusted_losses").sum(),
)
def adjusted_losses(
    experience: pl.DataFrame,
    excess_ratios: pl.DataFrame,
    excess_factors: pl.DataFrame,
    loss_trend_adjustments: pl.DataFrame,
    development_factors: pl.DataFrame,
    lae_factors: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Each year's losses, smoothed, developed, loaded for expense and at the future level.

    In Basic Group I, `normal_share` = `normal_losses` / `trended_losses` and `excess_factor` =
    `smoothed_losses` / `normal_losses`. Elsewhere they come from the excess history.
    `frequency_factor` = the sum over coverages of share × (1 + `frequency_trend`) ^ the years from
    the middle of the year to the future accident date, × any `implied_mix_factor`.
    `adjusted_losses` = `trended_losses` × `normal_share` × `excess_factor` × `frequency_factor` ×
    `to_ultimate` × `lae_factor`, to the dollar.
    """
    buildings, contents = pl.col("buildings_share"), pl.col("contents_share")
    shares = {BUILDINGS: buildings, CONTENTS: contents, TIME_ELEMENT: 1 - buildings - contents}
    frequency = pl.sum_horizontal(
        share * frequency_factor(pl.lit(coverage), loss_trend_adjustments, settings)
        for coverage, share in shares.items()
    )
    incurred, trended = pl.col("incurred_losses"), pl.col("trended_losses")
    smoothed = trended * pl.col("normal_share") * pl.col("excess_factor")
    loads = pl.col("frequency_factor") * pl.col("to_ultimate") * pl.col("lae_factor")
    return (
        with_excess(experience, excess_ratios, excess_factors)
        .pipe(with_to_ultimate, development_factors, settings)
        .pipe(with_lae_factor, lae_factors, settings)
        .with_columns(
            average_trend_factor=pl.when(incurred > 0).then(trended / incurred),
            frequency_factor=frequency * pl.col("implied_mix_factor").fill_null(1),
        )
        .with_columns(adjusted_losses=rounding(smoothed * loads, 0))
    )


@exhibit(
    schemas.ExperienceRatios,
    stage=STAGE,
    printed_as="Tables 5 to 7, 38 to 40",
    headline=pl.col("experience_ratio").mean(),
    chart=Chart("bar", x="year", y=("experience_ratio",), by=("segment",)),
)
def experience_ratios(
    experience: pl.DataFrame,
    adjusted_losses: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Each year's losses against what the present loss costs would have provided.

    `experience_ratio` = `adjusted_losses` / `loss_costs`, both without hurricanes, to 3 places.
    `unadjusted_ratio` = `incurred_losses` / `unadjusted_loss_costs`, to 3 places.
    """
    unadjusted = pl.col("incurred_losses") / pl.col("unadjusted_loss_costs")
    return (
        experience.join(adjusted_losses.select(*YEAR, "adjusted_losses"), on=YEAR)
        .join(settings.years(experience), on=YEAR)
        .with_columns(loss_costs=pl.coalesce("non_hurricane_loss_costs", "loss_costs"))
        .with_columns(
            unadjusted_ratio=rounding(unadjusted, 3),
            experience_ratio=rounding(pl.col("adjusted_losses") / pl.col("loss_costs"), 3),
        )
    )


@exhibit(
    schemas.StatewideCredibility,
    stage=STAGE,
    printed_as="Tables 33, 33A, 34",
    headline=pl.col("credibility").first(),
)
def statewide_credibility(
    experience: pl.DataFrame,
    risk_counts: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """How far the state's experience is believed.

    Without a `credibility.claims_standard`, `frequency_standard` = (the two-sided normal quantile
    of `credibility.probability` / `credibility.tolerance`)², and `claims_standard` = that ×
    `credibility.severity_factor`.
    `risks_standard` = `claims_standard` × `risks_per_claim`. Each of these is whole.
    `loss_costs_per_risk` = `loss_costs` / `earned_risks`, to 3 places.
    `loss_costs_standard` = `risks_standard` × `loss_costs_per_risk`, to the dollar.
    `credibility` = √(`loss_costs` / `loss_costs_standard`), to 3 places, at least
    `credibility.statewide_minimum` and at most 1.
    """
    period = experience.group_by("segment").agg(pl.col("loss_costs").sum())
    loss_costs, per_risk = pl.col("loss_costs"), pl.col("loss_costs_per_risk")
    earned = square_root_credibility(loss_costs, pl.col("loss_costs_standard"))
    least = settings.credibility.statewide_minimum.column(period)
    return (
        risk_counts.rename({"multistate_risks_per_claim": "risks_per_claim"})
        .join(period, on="segment")
        .pipe(_with_claims_standard, settings, rounding)
        .with_columns(
            risks_standard=rounding(pl.col("claims_standard") * pl.col("risks_per_claim"), 0),
            loss_costs_per_risk=rounding(loss_costs / pl.col("earned_risks"), 3),
        )
        .with_columns(loss_costs_standard=rounding(pl.col("risks_standard") * per_risk, 0))
        .with_columns(credibility=pl.max_horizontal(rounding(earned, 3), least))
    )


@exhibit(
    schemas.StatewideIndications,
    stage=STAGE,
    printed_as="Tables 5 to 7",
    headline=pl.col("coverage_change").first(),
)
def statewide_indications(
    experience_ratios: pl.DataFrame,
    statewide_credibility: pl.DataFrame,
    net_trends: pl.DataFrame,
    rounding: Rounding,
) -> pl.DataFrame:
    """The level that each segment needs, against the one in force.

    `weighted_experience_ratio` = the sum of `weight` × `experience_ratio`, each to 3 places.
    `expected_experience_ratio` = 1 + the segment's net trend.
    `credibility_weighted_ratio` = `credibility` × `weighted_experience_ratio` + (1 −
    `credibility`) × `expected_experience_ratio`, to 3 places.
    `coverage_change` = `credibility_weighted_ratio` − 1.
    """
    products = rounding(pl.col("weight") * pl.col("experience_ratio"), 3)
    expected = net_trends.filter(pl.col("coverage") == TOTAL).select(
        "segment", expected_experience_ratio=rounding(1 + pl.col("net_trend_change"), 3)
    )
    blend = credibility_weighted(
        pl.col("weighted_experience_ratio"),
        pl.col("expected_experience_ratio"),
        pl.col("credibility"),
    )
    return (
        experience_ratios.group_by("segment")
        .agg(weighted_experience_ratio=rounding(products.sum(), 3))
        .join(statewide_credibility.select("segment", "credibility"), on="segment")
        .join(expected, on="segment")
        .with_columns(
            credibility_weighted_ratio=rounding(blend, 3), coverage_change=rounding.change(blend)
        )
    )


def frequency_factor(
    coverage: pl.Expr, loss_trend_adjustments: pl.DataFrame, settings: PropertySettings
) -> pl.Expr:
    """The frequency trend of a row's `segment` and coverage, from its `year` to the future."""
    keys = loss_trend_adjustments.select(pl.concat_str("segment", "coverage")).to_series()
    change = pl.concat_str("segment", coverage).replace_strict(
        keys, loss_trend_adjustments["frequency_trend"]
    )
    middle = periods.year_middle(pl.col("year"), settings.review_date)
    return trend.projection_factor(change, settings.future_accident_date - middle)


def _with_claims_standard(
    segments: pl.DataFrame, settings: PropertySettings, rounding: Rounding
) -> pl.DataFrame:
    standards = settings.credibility
    given = standards.claims_standard.column_or(None).cast(pl.Float64)
    lacking = segments.filter(given.is_null())["segment"]
    if lacking.is_empty():
        return segments.with_columns(frequency_standard=None, claims_standard=given)
    if not (standards.probability and standards.tolerance and standards.severity_factor):
        cause = f"credibility.claims_standard has no value for {listed(lacking.sort())}"
        fix = "Add one, or set credibility.probability, tolerance and severity_factor."
        raise InputError(Problem(cause, fix, "settings"))
    quantile = NormalDist().inv_cdf((1 + standards.probability) / 2)
    frequency = rounding(pl.lit((quantile / standards.tolerance) ** 2), 0)
    return segments.with_columns(
        frequency_standard=pl.when(given.is_null()).then(frequency),
        claims_standard=pl.coalesce(given, rounding(frequency * standards.severity_factor, 0)),
    )
