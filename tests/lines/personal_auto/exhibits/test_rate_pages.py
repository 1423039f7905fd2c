"""The tort differential, the class factor, the symbol rules, and what the rate pages state."""

import polars as pl

from ratemaking_assets.graph.presentation import presentation_of, text_of
from support.auto_records import BI, FPB
from support.calculator import to
from support.cells import disagreements, live_columns
from support.reviews import example, row


def test_full_tort_is_raised_where_that_keeps_the_differential_revenue_neutral(personal_auto):
    share = 0.4
    personal_auto.drop("selections", name="filed_loss_cost")
    personal_auto.setting("tort.limited_share", share)
    review = personal_auto.open()
    base, pages = review.table("base_loss_costs"), review.table("filed_loss_costs")
    assert base.filter(segment=BI, tort_adjustment=1)["territory"].to_list() == ["08", "34", "61"]
    for segment in (BI, FPB):
        effect, reduced = 0, []
        for own in base.filter(segment=segment).to_dicts():
            keys = {"segment": segment, "territory": own["territory"]}
            full, limited = pages.filter(**keys).sort("tort")["filed_loss_cost"]
            assert limited <= 0.6 * full
            before = full - own["tort_adjustment"]
            cars = row(review.table("territory_experience"), **keys)["exposures"]
            effect += cars * (1 - share) * (full - before)
            effect += cars * share * (limited - to(0, before * 0.5946))
            reduced += [cars] * (to(0, before * 0.5946) > 0.6 * before)
        # Reducing limited tort everywhere would lose share × all of those cars.
        assert abs(effect) <= max(reduced) / 2 < share * sum(reduced)
    assert [*disagreements(review.rows("base_loss_costs"))] == []


def test_the_class_factor_has_two_names(personal_auto):
    tiers, factor = personal_auto.read("tiers"), pl.col("implied_class_factor")
    personal_auto.write("tiers", tiers.rename({"implied_class_factor": "class_factor"}))
    expected = example("personal_auto").table("underinsured_bases")
    assert personal_auto.table("underinsured_bases").equals(expected)
    personal_auto.write("tiers", tiers.with_columns(class_factor=factor + "1"))
    assert "differs from implied_class_factor" in personal_auto.refusal("tiers")
    personal_auto.write("tiers", tiers.drop(factor))
    assert "column class_factor: the underinsured model needs it" in personal_auto.refusal("tiers")


def test_a_symbol_rule_starts_from_its_base_symbol(personal_auto):
    rules = example("personal_auto").table("high_price_symbols")
    assert row(rules, segment="comprehensive", symbol="98")["base_relativity"] == 10.26
    personal_auto.set("symbol_rules", "base_symbol", "70", symbol="27")
    assert "no such symbol for these model years" in personal_auto.refusal("high_price_symbols")


def test_a_symbol_table_that_trend_uses_needs_prices(personal_auto):
    personal_auto.set("symbols", "average_price", None, first_model_year=1990)
    assert "symbol trend needs the prices" in personal_auto.refusal("price_relativities")


def test_every_rate_page_states_its_terms():
    review = example("personal_auto")
    pages = presentation_of(review).rate_pages
    filed = {name for name, each in review.line.exhibits.items() if each.rates}
    assert filed - set(pages) == {"loss_cost_multipliers"}
    terms = dict(pages["filed_loss_costs"].terms(review))
    assert "bodily injury 15/30; property damage $5,000" in terms["Limits"]
    assert terms["Physical damage"] == "Deductible $500; model year 2017; symbol 11"
    assert dict(pages["motorist_loss_costs"].terms(review))["Territories of tier 2"] == "41, 42"
    by_year = dict(pages["model_year_loss_costs"].terms(review))
    assert (by_year["Deductible"], by_year["Symbol"]) == ("$500", "11")
    symbols = pages["model_year_symbol_relativities"]
    years = dict(symbols.terms(review))["Model years"]
    assert "1989 is for 1981 to 1989; 2006 is for 1990 to 2006" in years
    assert "27 (model years 1990 to 2010); 98 (model years 2011 and" in text_of(
        symbols.notes[0], review
    )


def test_only_periods_and_the_iteration_have_no_cell_formula():
    fixed = {
        column for (_, column), live in live_columns(example("personal_auto")).items() if not live
    }
    assert fixed == {"age", "first_year_months", "trend_months", "balancing_factor"}
