"""The memorandum's description of each method."""

from collections.abc import Iterable

import polars as pl

from ratemaking_assets.formulas.words import joined
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.presentation import Method
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT
from ratemaking_assets.lines.personal_auto.settings import auto_settings
from ratemaking_assets.schemas.fields import label_of
from ratemaking_assets.schemas.personal_auto import keys as k


def coverages_in_words(segments: Iterable[str]) -> str:
    return joined([label_of(segment).lower() for segment in segments])


def _development(review: Review) -> str:
    day = auto_settings(review).development.evaluation_date
    return (
        f"Liability losses are by accident year, valued at {day:%B} {day.day}, {day.year}, at basic"
        " limits and with allocated loss adjustment expense. They are developed to ultimate with"
        " link ratios from the loss triangles. Physical damage losses are paid losses by calendar"
        " year at the base deductible, and are not developed."
    )


def _trend(review: Review) -> str:
    trends = review.table("loss_trends")
    sentences = [
        f"An exponential curve is fitted to the latest {auto_settings(review).trend.fit_quarters}"
        " quarterly points of average paid claim cost (severity), each for a year of data."
    ]
    if k.FIRST_PARTY in trends["segment"]:
        sentences.append("First party benefits use pure premium, which includes frequency.")
    sentences.append(
        "Comprehensive uses the collision fit, and uninsured motorists the bodily injury trend."
    )
    complements = [
        name
        for column, name in (
            ("regional_trend", "the region's"),
            ("multistate_trend", "any selected multistate trend"),
        )
        if trends[column].count()
    ]
    if complements:
        sentences.append(f"The state's fit is credibility-weighted with {joined(complements)}.")
    sentences.append(
        "Losses are trended from the middle of each year to the average accident date of policies"
        " written in the year after the effective date."
    )
    return " ".join(sentences)


def _frequency(review: Review) -> str:
    selected = review.table("selections").filter(name="frequency_trend")["segment"].implode()
    trends = review.table("loss_trends").drop_nulls("frequency_trend")
    groups = {
        "selected": SEGMENT.is_in(selected),
        "left at the default of 0.0%": ~SEGMENT.is_in(selected) & (SEGMENT != k.FIRST_PARTY),
    }
    clauses = [
        f" It is {basis} for {coverages_in_words(segments)}."
        for basis, rows in groups.items()
        if (segments := trends.filter(rows)["segment"].to_list())
    ]
    return f"This trend is set by judgment, and the fits are shown as support.{''.join(clauses)}"


def _indication(review: Review) -> str:
    rules = auto_settings(review).credibility
    (_, lowest), (claims, highest) = rules.year_weights[0], rules.year_weights[-1]
    weight = f"{highest:.0%}"
    if claims:
        weight = f"from {lowest:.0%} to {weight}, which it reaches at {claims:,.0f} claims a year"
    return (
        "Each year's projected loss cost per car is credibility-weighted with the present"
        " provision, trended from the prior effective date. Credibility follows the square root"
        f" rule, with {rules.claims_standard:,.0f} claims for full credibility and a minimum of"
        f" {rules.statewide_minimum:.0%}. The latest two years are averaged, and the later one's"
        f" weight is {weight}. Uninsured motorists pools its years by exposure and is treated as"
        " fully credible. The indicated change is the weighted loss cost relative to the present"
        " provision."
    )


def _first_party(review: Review) -> str:
    basic = review.table("statewide_indications").filter(segment=k.FIRST_PARTY)
    layers = review.table("first_party_indications")

    def filed(rows: pl.DataFrame) -> str:
        return f"{rows['filed_change'].item():+.1%}"

    return (
        "The added medical factor compares losses at the added and basic medical limits, on"
        " policies that have added medical. The charges for benefits above that limit are revised"
        " on the experience of the excess layer. The filed change is"
        f" {filed(basic)} at the basic limit and {filed(layers.filter(layer=k.EXCESS))} for those"
        f" benefits. The summary shows {filed(layers.filter(layer=k.TOTAL_LIMITS))}, the change at"
        " total limits."
    )


def _territories(review: Review) -> str:
    rules = auto_settings(review).territories
    return (
        f"Each territory's {rules.years}-year loss cost is compared with its present provision,"
        " and credibility-weighted with the statewide ratio. Its change relative to the statewide"
        f" change is held between {rules.minimum_relativity:.2f} and"
        f" {rules.maximum_relativity:.2f}, and the territories are rebalanced to the statewide"
        " change."
    )


def _tort(review: Review) -> str:
    if not (tort := auto_settings(review).tort) or not tort.segments:
        return ""
    text = (
        f"The limited tort loss cost is {tort.limited_factor:g} times that of full tort, for"
        f" {coverages_in_words(tort.segments)}."
    )
    if tort.maximum_ratio < 1:
        text += (
            " Where rounding to the dollar would put a territory's above"
            f" {tort.maximum_ratio:g} times full tort, it is reduced."
        )
    if review.table("base_loss_costs")["tort_adjustment"].sum():
        text += " In some territories full tort is raised by a dollar instead, to offset that."
    return text


def _underinsured(review: Review) -> str:
    text = (
        "This coverage is priced by a model rather than from its own experience. Each limit is a"
        " layer of bodily injury losses above the at-fault driver's limit, averaged over the limits"
        " that at-fault drivers carry and reduced for those who are uninsured."
    )
    model = review.table("underinsured_model")
    for source, how in (
        ("implied", "the layer's cost comes from a supplied factor instead"),
        ("interpolated", "some increased limits factors are interpolated"),
    ):
        if count := model.filter(source=source)["limit"].n_unique():
            text += f" At {count} of the {model['limit'].n_unique()} limits, {how}."
    return text


METHODS = [
    Method("Loss development", _development, ["developed_losses", "development_factors"]),
    Method(
        "Loss adjustment expense",
        "Losses are loaded for the loss adjustment expense that they do not already include. For"
        " paid physical damage losses, the factor also converts paid to incurred where both are"
        " reported.",
        ["lae_ratios", "lae_factors"],
    ),
    Method("Loss trend", _trend, ["loss_trends", "trend_fits", "trend_points"]),
    Method("Frequency trend", _frequency, ["loss_trends", "trend_fits"]),
    Method(
        "Wind and water",
        "Each year's comprehensive wind and water losses are replaced by its non-wind losses times"
        " the long-term average ratio of wind and water to non-wind losses.",
        ["excess_factors"],
    ),
    Method(
        "Symbol and model year trend",
        "Physical damage loss costs rise without a filing as insured cars move to higher symbols"
        " and newer model years. The present provision is projected for both, from forecasts of"
        " new car prices and vehicle ages. An offset makes a change of base model year revenue"
        " neutral.",
        ["symbol_trends", "model_year_trends", "model_year_base_changes"],
    ),
    Method("Statewide indication", _indication, ["experience_ratios", "statewide_indications"]),
    Method(
        "Single limit liability",
        "Bodily injury and property damage loss costs are each increased to the single limit, and"
        " added with the lower one discounted.",
        ["single_limit_provisions", "single_limit_loss_costs"],
    ),
    Method(
        "First party benefits above the basic limit",
        _first_party,
        ["first_party_layers", "first_party_indications"],
    ),
    Method("Territories", _territories, ["relativities", "base_loss_costs"]),
    Method("Limited tort", _tort, ["filed_loss_costs"]),
    Method(
        "Uninsured motorists",
        "The statewide change is distributed to tiers of territories by their credibility-weighted"
        " experience. Higher and stacked limits follow from increased limits factors.",
        ["uninsured_tiers", "motorist_limit_costs"],
    ),
    Method(
        "Underinsured motorists",
        _underinsured,
        ["underinsured_bases", "underinsured_layers", "underinsured_model"],
    ),
]
