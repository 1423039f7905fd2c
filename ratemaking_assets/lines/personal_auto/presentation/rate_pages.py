"""The terms and notes of each rate page. Terms are repeated on every sheet of a page."""

from collections.abc import Iterator
from itertools import pairwise

import polars as pl

from ratemaking_assets.graph import Review
from ratemaking_assets.graph.presentation import RatePage
from ratemaking_assets.lines.personal_auto.presentation.labels import symbol_tables
from ratemaking_assets.lines.personal_auto.settings import auto_settings
from ratemaking_assets.schemas.personal_auto import keys as k

Terms = Iterator[tuple[str, str]]
IS_BASE = pl.col("relativity") == 1
START = pl.col("first_model_year")
BASE_CLASS = ("Class", "Base class, with a class factor of 1.00")


def _dollars(amount: float | None, otherwise: str) -> str:
    return otherwise if amount is None else f"${amount:,.0f}"


def _by_coverage(rows: pl.DataFrame, column: str, style: str = "{}") -> str:
    """One text if both physical damage coverages have the same value, and otherwise each one's."""
    values = rows.filter(IS_BASE).unique("segment", keep="first", maintain_order=True)
    texts = {segment: style.format(value) for segment, value in values["segment", column].rows()}
    if len(texts) == len(k.PHYSICAL_DAMAGE) and len(set(texts.values())) == 1:
        return texts[k.COLLISION]
    each = (f"{text} for {segment}" for segment, text in texts.items())
    return ", ".join(each) or "with relativity 1.00"


def _base_symbol(review: Review) -> str:
    return _by_coverage(review.table("symbols").filter(START.max() == START), "symbol")


def _base_deductible(review: Review) -> str:
    return _by_coverage(review.table("deductibles"), "deductible", "${:,}")


def _base_model_year(review: Review) -> Terms:
    yield "Base model year", str(auto_settings(review).model_year.filed_base)


def _base_vehicle(review: Review) -> Terms:
    yield from _base_model_year(review)
    yield "Base symbol", _base_symbol(review)


def _territory_terms(review: Review) -> Terms:
    settings = auto_settings(review)
    basic = settings.basic_limits
    limits = [
        f"Single limit ${settings.single_limit.limit:,}",
        f"bodily injury {basic.bodily_injury or 'basic limit'}",
        f"property damage {_dollars(basic.property_damage, 'basic limit')}",
    ]
    if k.FIRST_PARTY in review.table("filed_loss_costs")["segment"]:
        limits.append(f"medical benefits {_dollars(basic.basic_medical, 'basic limit')}")
    vehicle = f"model year {settings.model_year.filed_base}; symbol {_base_symbol(review)}"
    yield BASE_CLASS
    yield "Limits", "; ".join(limits)
    yield "Physical damage", f"Deductible {_base_deductible(review)}; {vehicle}"


def _model_year_terms(review: Review) -> Terms:
    yield BASE_CLASS
    yield "Deductible", _base_deductible(review)
    yield "Symbol", _base_symbol(review)


def _added_medical_terms(review: Review) -> Terms:
    limit = auto_settings(review).basic_limits.added_medical
    yield BASE_CLASS
    yield "Medical benefits limit", _dollars(limit, "Added medical limit")


def _added_benefit_terms(review: Review) -> Terms:
    yield "Coverage", "First party benefits above added medical, per car, in every territory"


def _motorist_terms(review: Review) -> Terms:
    basic = auto_settings(review).uninsured.limits()["basic_limit"].unique(maintain_order=True)
    limits = " or ".join(x if "/" in x else f"${int(x):,}" for x in basic)
    yield "Higher limits", f"For uninsured motorists, add the amount shown to that for {limits}"
    tiers = review.table("territories").group_by("tier").agg("territory").sort("tier")
    for tier, territories in tiers.rows():
        yield f"Territories of tier {tier}", ", ".join(territories)


def _symbol_terms(review: Review) -> Terms:
    years = review.table("model_year_symbol_relativities")["model_year"].unique().sort().to_list()
    columns = [f"{years[0]} includes all prior years"] + [
        f"{year} is for {before + 1} to {year}"
        for before, year in pairwise(years)
        if year > before + 1
    ]
    yield from _base_vehicle(review)
    yield "Model years", "; ".join(columns)


def _oldest_model_year(review: Review) -> str:
    oldest = min(review.table("model_year_relativities")["model_year"])
    return f"Model year {oldest} includes all prior model years."


def _priced_symbols(review: Review) -> str:
    rules = review.table("high_price_symbols").select(START, "symbol").unique().sort(pl.all())
    tables = symbol_tables(review)
    symbols = [f"{symbol} ({tables[str(start)].lower()})" for start, symbol in rules.rows()]
    return f"These symbols are rated by price instead: {'; '.join(symbols)}." if symbols else ""


LOSS_COST_PAGES = {
    "filed_loss_costs": RatePage(terms=_territory_terms),
    "model_year_loss_costs": RatePage(terms=_model_year_terms, notes=[_oldest_model_year]),
    "added_medical_loss_costs": RatePage(
        terms=_added_medical_terms, notes=["These amounts include the basic medical benefits."]
    ),
    "added_benefit_loss_costs": RatePage(terms=_added_benefit_terms),
    "motorist_loss_costs": RatePage(
        terms=_motorist_terms,
        notes=[
            "Amounts are per car. A split limit is in thousands of dollars, per person and per"
            " accident.",
            "A higher uninsured motorists limit is added to the basic limit of the same type, split"
            " or single. Underinsured motorists amounts are for the whole limit.",
        ],
    ),
}
RATE_PAGES = {
    **LOSS_COST_PAGES,
    # A company's rate pages have the terms of the loss costs that they are based on.
    **{name.replace("loss_costs", "rates"): page for name, page in LOSS_COST_PAGES.items()},
    "model_year_relativities": RatePage(terms=_base_model_year, notes=[_oldest_model_year]),
    "model_year_symbol_relativities": RatePage(terms=_symbol_terms, notes=[_priced_symbols]),
    "high_price_symbols": RatePage(
        terms=_base_vehicle,
        notes=[
            "Start from the base relativity. For each price step, or part of one, by which the"
            " car's price new exceeds the price shown, add the added relativity. Multiply the"
            " result by the model year relativity."
        ],
    ),
}
