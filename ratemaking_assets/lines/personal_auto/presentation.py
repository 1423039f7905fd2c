"""What a personal auto filing says beyond its exhibits."""

from collections.abc import Iterator
from itertools import pairwise

import polars as pl

from ratemaking_assets.graph import Review
from ratemaking_assets.graph.presentation import KeyFigure, Method, Presentation, RatePage
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.problems import listed
from ratemaking_assets.schemas.fields import label_of
from ratemaking_assets.schemas.personal_auto import keys as k

Terms = Iterator[tuple[str, str]]
IS_BASE = pl.col("relativity") == 1
START = pl.col("first_model_year")


def _settings(review: Review) -> PersonalAutoSettings:
    assert isinstance(review.settings, PersonalAutoSettings)
    return review.settings


def _dollars(amount: float | None, otherwise: str) -> str:
    return otherwise if amount is None else f"${amount:,.0f}"


def _by_coverage(rows: pl.DataFrame, value: pl.Expr) -> str:
    """One text if both physical damage coverages have it, and otherwise each one's."""
    texts = dict(rows.select("segment", value).unique("segment", maintain_order=True).rows())
    if len(texts) == len(k.PHYSICAL_DAMAGE) and len(set(texts.values())) == 1:
        return str(texts[k.COLLISION])
    each = (f"{text} for {segment}" for segment, text in texts.items())
    return ", ".join(each) or "with relativity 1.00"


def _base_class(review: Review) -> Terms:
    yield "Class", "Base class, with a class factor of 1.00"


def _base_vehicle(review: Review) -> Terms:
    symbols = review.table("symbols").filter(START.max() == START, IS_BASE)
    yield "Base model year", str(_settings(review).model_year.filed_base)
    yield "Base symbol", _by_coverage(symbols, pl.col("symbol"))


def _physical_damage(review: Review) -> Terms:
    bases = review.table("deductibles").filter(IS_BASE)
    deductible = _by_coverage(bases, pl.format("${}", "deductible"))
    (_, year), (_, symbol) = _base_vehicle(review)
    yield "Physical damage", f"Deductible {deductible}; model year {year}; symbol {symbol}"


def _territory_terms(review: Review) -> Terms:
    settings = _settings(review)
    basic = settings.basic_limits
    limits = [
        f"Single limit ${settings.single_limit.limit:,}",
        f"bodily injury {basic.bodily_injury or 'basic limit'}",
        f"property damage {_dollars(basic.property_damage, 'basic limit')}",
    ]
    if k.FIRST_PARTY in review.table("filed_loss_costs")["segment"]:
        limits.append(f"medical benefits {_dollars(basic.basic_medical, 'basic limit')}")
    yield from _base_class(review)
    yield "Limits", "; ".join(limits)
    yield from _physical_damage(review)


def _model_year_terms(review: Review) -> Terms:
    yield from _base_class(review)
    yield from _physical_damage(review)


def _added_medical_terms(review: Review) -> Terms:
    limit = _settings(review).basic_limits.added_medical
    yield from _base_class(review)
    yield "Medical benefits limit", _dollars(limit, "Added medical limit")


def _motorist_terms(review: Review) -> Terms:
    basic = _settings(review).uninsured.limits()["basic_limit"].unique(maintain_order=True)
    yield "Basic limit", " or ".join(x if "/" in x else f"${int(x):,} single limit" for x in basic)
    tiers = review.table("territories").group_by("tier").agg("territory").sort("tier")
    for tier, territories in tiers.rows():
        yield f"Territories of tier {tier}", ", ".join(territories)


def _oldest_model_year(review: Review) -> str:
    oldest = min(review.table("model_year_relativities")["model_year"])
    return f"Model year {oldest} includes all prior model years."


def _symbol_tables(review: Review) -> str:
    """The model years that share a column."""
    years = review.table("model_year_symbol_relativities")["model_year"].unique().sort().to_list()
    ranges = [f"{years[0]} includes all prior model years"] + [
        f"{year} applies to {before + 1} to {year}"
        for before, year in pairwise(years)
        if year > before + 1
    ]
    return f"The column for {'; that for '.join(ranges)}."


def _priced_symbols(review: Review) -> str:
    symbols = review.table("high_price_symbols")["symbol"].unique().sort()
    text = f"The symbols that are rated by price ({listed(symbols)}) have a page of their own."
    return text if len(symbols) else ""


def _development(review: Review) -> str:
    day = _settings(review).development.evaluation_date
    return (
        f"Liability losses are by accident year, valued at {day:%B} {day.day}, {day.year}, at basic"
        " limits and with allocated loss adjustment expense. They are developed to ultimate with"
        " link ratios from the loss triangles. Physical damage losses are paid losses by calendar"
        " year at the base deductible, and are not developed."
    )


def _trend(review: Review) -> str:
    trend = _settings(review).trend
    complement = "the region's" if trend.region else "any selected multistate trend"
    return (
        f"An exponential curve is fitted to the latest {trend.fit_quarters} quarterly points,"
        " each a year's paid severity; first party benefits, where reviewed, use pure premium."
        f" The state's fit is credibility-weighted with {complement}. Frequency trend is a"
        " selection: it is 0.0% by default, whatever the fitted frequency shown beside it. Losses"
        " are trended from the middle of each year to the average accident date of policies"
        " written in the year after the effective date."
    )


def _indication(review: Review) -> str:
    standard = _settings(review).credibility.claims_standard
    return (
        "Each year's projected loss cost per car is credibility-weighted with the present"
        " provision, trended from the prior effective date. Credibility follows the square root"
        f" rule, with {standard:,.0f} claims for full credibility. The latest two years are"
        " weighted by a table that gives the latest year more weight as claim volume grows."
        " Uninsured motorists pools its years by exposure and is fully credible. The indicated"
        " change is the weighted loss cost relative to the present provision."
    )


def _territories(review: Review) -> str:
    rules = _settings(review).territories
    return (
        f"Each territory's {rules.years}-year loss cost is compared with its present provision,"
        " and credibility-weighted with the statewide ratio. Its change relative to the statewide"
        f" change is capped at {rules.minimum_relativity:.2f} and {rules.maximum_relativity:.2f},"
        " and the territories are rebalanced to the statewide change."
    )


def _tort(review: Review) -> str:
    if not (tort := _settings(review).tort):
        return ""
    coverages = ", ".join(label_of(segment).lower() for segment in tort.segments)
    return f"Limited tort is {tort.limited_factor:g} of full tort, for {coverages}."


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
        "The added medical factor compares losses at the added and basic medical limits, on"
        " policies that have added medical. Benefits above that limit take the change indicated"
        " by the excess layer.",
        ["first_party_layers", "first_party_indications"],
    ),
    Method("Territories", _territories, ["relativities", "base_loss_costs"]),
    Method(
        "Uninsured motorists",
        "The statewide change is distributed to tiers of territories by their credibility-weighted"
        " experience. Higher and stacked limits follow from increased limits factors.",
        ["uninsured_tiers", "motorist_limit_costs"],
    ),
    Method(
        "Underinsured motorists",
        "This coverage is priced by a model rather than from its own experience. Each limit is a"
        " layer of bodily injury losses above the at-fault driver's limit, averaged over the limits"
        " that at-fault drivers carry and reduced for those who are uninsured.",
        ["underinsured_bases", "underinsured_layers", "underinsured_model"],
    ),
]
PAGES = {
    "filed_loss_costs": RatePage(terms=_territory_terms, notes=[_tort]),
    "model_year_loss_costs": RatePage(terms=_model_year_terms, notes=[_oldest_model_year]),
    "added_medical_loss_costs": RatePage(
        terms=_added_medical_terms,
        notes=["These amounts include the basic medical benefits."],
    ),
    "added_benefit_loss_costs": RatePage(notes=["The charges apply in every territory."]),
    "motorist_loss_costs": RatePage(
        terms=_motorist_terms,
        notes=[
            "Amounts are per car. Split limits are in thousands of dollars, and single"
            " limits in dollars.",
            "For uninsured motorists above the basic limit, add the amount shown to that of"
            " the basic limit of the same type. Underinsured motorists amounts are for the"
            " whole limit.",
        ],
    ),
    "model_year_relativities": RatePage(terms=_base_vehicle, notes=[_oldest_model_year]),
    "model_year_symbol_relativities": RatePage(
        terms=_base_vehicle, notes=[_symbol_tables, _priced_symbols]
    ),
    "high_price_symbols": RatePage(
        terms=_base_vehicle,
        notes=[
            "To the base relativity, add the added relativity for each price step, or part of"
            " one, by which the car's price new exceeds the threshold. Multiply the result by"
            " the model year relativity."
        ],
    ),
}
# A company's rate pages have the terms of the loss costs that they are based on.
COMPANY_PAGES = {
    "filed_rates": "filed_loss_costs",
    "model_year_rates": "model_year_loss_costs",
    "added_medical_rates": "added_medical_loss_costs",
    "added_benefit_rates": "added_benefit_loss_costs",
    "motorist_rates": "motorist_loss_costs",
}
IS_REVIEWED = SEGMENT.is_in(k.REVIEWED)

PRESENTATION = Presentation(
    indication=("statewide_indications", "experience_ratios"),
    drivers=[
        KeyFigure("statewide_indications", column)
        for column in ("projected_loss_cost", "present_provision", "credibility")
    ],
    trends=[
        KeyFigure("loss_trends", "state_fit", "Fitted severity or pure premium", IS_REVIEWED),
        KeyFigure("loss_trends", "claim_cost_trend", "Selected severity", IS_REVIEWED),
        KeyFigure("loss_trends", "frequency_fit", "Fitted frequency", IS_REVIEWED),
        KeyFigure("loss_trends", "frequency_trend", "Selected or default frequency", IS_REVIEWED),
        KeyFigure("loss_trends", "loss_trend", "Annual loss trend", IS_REVIEWED),
    ],
    methods=METHODS,
    rate_pages=PAGES | {rates: PAGES[page] for rates, page in COMPANY_PAGES.items()},
    definitions=("territories",),
    names=lambda review: {
        "territory": dict(review.table("territories")["territory", "name"].drop_nulls().rows())
    },
)
