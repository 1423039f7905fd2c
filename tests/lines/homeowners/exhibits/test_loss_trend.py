"""A selected loss trend in place of a cost index."""

import polars as pl

from support.calculator import to
from support.cells import review_disagreements
from support.reviews import row

FORMS = ("owners", "tenants", "condominium")


def without_indices(homeowners):
    homeowners.setting("trend", {"amount_tempering": 0.7})
    homeowners.file("indices").unlink()
    others = pl.col("name") != "loss_trend_adjustment"
    homeowners.write("selections", homeowners.read("selections").filter(others))


def test_a_review_needs_no_index(homeowners):
    without_indices(homeowners)
    for form in FORMS:
        homeowners.select("loss_trend", form, None, 0.04)
    review = homeowners.open()
    tables = review.tables()
    assert tables["first_dollar_factors"].is_empty()
    # The latest year's middle is 4.5 months before the middle of its last quarter, and that is
    # 31.5 months before the average accident under the new loss costs, on 2017-04-01.
    latest = row(tables["experience_ratios"], segment="tenants", year=2014)
    factors = to(3, 1.04 ** (4.5 / 12)) * to(3, 1.04 ** (31.5 / 12))
    assert latest["trended_losses_and_lae"] == to(0, latest["smoothed_losses"] * 1.145 * factors)
    assert tables["composite_projection_factors"]["annual_change"].to_list() == [0.04] * 3
    assert review_disagreements(review) == []


def test_it_replaces_the_index_of_one_form_only(homeowners):
    homeowners.select("loss_trend", "tenants", None, 0.04)
    review = homeowners.open()
    first = row(review.table("experience_ratios"), segment="tenants", year=2010)
    assert first["current_cost_factor"] == to(3, 1.04 ** (58.5 / 12))
    tenants = row(review.table("composite_projection_factors"), segment="tenants")
    assert tenants["factor"] == tenants["hurricane_factor"] == to(3, 1.04 ** (25.5 / 12))
    assert row(review.table("summary"), segment="owners")["indicated_change"] == 0.071


def test_a_form_needs_an_index_or_a_trend(homeowners):
    without_indices(homeowners)
    homeowners.select("loss_trend", "owners", None, 0.04)
    assert "no value for tenants, and no loss_trend is selected" in homeowners.refusal()


def test_an_adjustment_that_would_do_nothing_is_refused(homeowners):
    homeowners.select("loss_trend", "tenants", None, 0.04)
    homeowners.select("loss_trend_adjustment", "tenants", None, 0.01)
    assert "both a loss_trend and a loss_trend_adjustment" in homeowners.refusal()
