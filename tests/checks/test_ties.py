"""Two places that state the same amount."""

import polars as pl
import pytest

from support.warnings import edited, place, raised, summarized

c = pl.col
AUTO, PROPERTY, RATE = "personal_auto", "commercial_property", "rate_review"


@pytest.mark.parametrize(
    ("line", "table", "column", "factor", "check"),
    [
        ("texas", "territory_experience", "five_year_house_years", 1.01, "house_years_tie"),
        ("texas", "territory_experience", "house_years", 1.01, "latest_house_years_tie"),
        ("texas", "excess_history", "wind_losses", 0.5, "wind_losses_tie_to_history"),
        ("texas", "excess_history", "water_losses", 0.5, "water_losses_tie_to_history"),
        ("texas", "segments", "prior_non_hurricane_loss_cost", 10, "prior_loss_costs_are_likely"),
        ("homeowners", "territories", "present_loss_cost", 1.2, "classification_factors_continue"),
        (AUTO, "experience", "losses", 1.2, "losses_tie_to_triangles"),
        (AUTO, "territory_experience", "exposures", 1.01, "territory_exposures_tie"),
        (AUTO, "tier_exposures", "exposures", 1.02, "tier_exposures_tie"),
        (AUTO, "first_party_experience", "exposures", 1.02, "first_party_exposures_tie"),
        (AUTO, "present_level", "aggregate_loss_costs", 0.001, "aggregates_are_likely"),
        (AUTO, "present_level", "provision", 10, "excess_provision_is_likely"),
        (AUTO, "trend_data", "claims", 0.1, "trend_claims_are_likely"),
        (PROPERTY, "cell_experience", "latest_loss_costs", 0.99, "latest_loss_costs_tie"),
        (PROPERTY, "cell_experience", "period_loss_costs", 1.01, "period_loss_costs_tie"),
        (PROPERTY, "cell_experience", "experience_ratio", 100, "cell_losses_are_likely"),
        (PROPERTY, "excess_history", "losses", 2, "losses_tie_to_history"),
        (PROPERTY, "present_loss_costs", "latest_loss_costs", 0.1, "symbol_loss_costs_tie"),
        (RATE, "modeled_losses", "pure_premium", 0.01, "modeled_losses_are_likely"),
        (RATE, "triangles", "losses", 0.001, "loss_ratios_are_likely"),
    ],
)
def test_a_tie_names_both_tables(line, table, column, factor, check):
    first, *_ = raised(edited(summarized(line), table, c(column) * factor), check)
    assert table in str(first)


def test_comprehensive_losses_that_are_not_the_historys():
    losses = pl.lit(128_256_000.0).alias("losses")
    review = edited(summarized(AUTO), "experience", losses, segment="comprehensive", year=2014)
    [warning] = raised(review, "comprehensive_losses_tie")
    assert warning.expected == 128_256_579


def test_the_one_cell_that_explains_a_difference_is_named(personal_auto):
    keys = {"segment": "uninsured_motorists", "tier": 2, "tort": "full"}
    personal_auto.scale("tier_exposures", "exposures", 10, **keys)
    [warning] = raised(personal_auto, "tier_exposures_tie")
    assert place(warning) == ("tier_exposures.csv", (4,), "exposures")
    assert "as with 90,980 in place of 909,800" in str(warning)


@pytest.mark.parametrize("column", ["losses", "paid_losses"])
def test_a_year_with_a_catastrophe_ties_with_or_without_it(column):
    check = f"{column}_tie_to_triangles"
    assert raised(summarized(RATE), check) == []
    review = edited(summarized(RATE), "experience", c(column) * 2, segment="dwelling", year=2022)
    [warning] = raised(review, check)
    assert dict(warning.problem.where) == {"segment": "dwelling", "year": 2022}


def test_a_countrywide_triangle_need_not_tie():
    review = edited(summarized("texas"), "triangles", c("losses") * 20)
    assert raised(review, "losses_tie_to_triangles") == []
