"""Mistakes that once gave a plausible wrong result without a warning."""

from datetime import date

import polars as pl
import pytest

from ratemaking_assets.checks import review_warnings
from ratemaking_assets.lines import line_names
from support.reviews import ReviewCopy, example, row
from support.warnings import edited, place, raised, summarized

c = pl.col
LOSSES = ("incurred_losses", "trended_losses", "normal_losses", "smoothed_losses")


def change(review, segment):
    return row(review.table("summary"), segment=segment)["indicated_change"]


def swapped(first, second):
    return c(second).alias(first), c(first).alias(second)


def test_the_sound_texas_review_has_no_warning_on_a_figure():
    review = summarized("texas")
    assert change(review, "ho_3") == 0.143
    assert [str(warning) for warning in raised(review) if warning.cells] == []


@pytest.mark.parametrize("line", line_names())
def test_an_example_has_no_warning_on_its_figures(line):
    example(line).tables()
    warnings = [each for each in review_warnings(example(line)) if each.details is None]
    names = [each.check.name for each in warnings if each.problem.table != "selections"]
    assert names == []


def test_a_percentage_is_refused_as_a_base_deductible(texas):
    texas.setting("experience.base_deductible", {"HO-3": "1%", "HO-4": 500, "HO-6": 1000})
    assert "base_deductible" in (refusal := texas.refusal())
    assert "1%" in refusal


def test_a_percentage_is_refused_as_a_selection_in_dollars(tmp_path):
    review = ReviewCopy.of("rate_review", tmp_path)
    review.select("fee", "dwelling", None, 0.5)
    review.table("selections")
    review.select("fee", "dwelling", None, "5%")
    assert "'5%' is a percentage, and fee is in dollars" in review.refusal("selections")


def test_classification_factors_that_differ_from_the_territories(texas):
    texas.scale("experience", "classification_factor", 1.15, segment="HO-3")
    [warning] = raised(texas, "classification_factors_tie")
    assert place(warning) == ("experience.csv", (6,), "classification_factor")
    assert (warning.value, warning.expected) == pytest.approx((2.185, 1.9), abs=1e-4)
    assert "is 1.9 in territory_experience.csv" in str(warning)


def test_halved_losses_name_the_triangle_and_the_history(texas):
    for column in ("losses", "wind_losses", "water_losses"):
        texas.scale("experience", column, 0.5, segment="HO-3", year=2025)
    first, second, *_ = raised(texas, effects=True)
    assert place(first) == place(second) == ("experience.csv", (6,), "losses")
    assert "75,576,939 in triangles.csv, row 50" in str(first)
    assert "75,576,939 in excess_history.csv, row 21" in str(second)
    assert first.effect == 0.143


def test_an_excess_history_that_no_setting_uses(texas):
    texas.setting("excess", None)
    review = texas.open()
    review.tables()
    [warning] = raised(review, "unused_table")
    assert warning.problem.file.name == "excess_history.csv"


@pytest.mark.parametrize(
    ("line", "table", "changes", "keys", "column", "expected"),
    [
        (
            "personal_auto",
            "territory_experience",
            [c("present_loss_cost") * 10],
            {"segment": "property_damage", "territory": "03"},
            "present_loss_cost",
            66,
        ),
        (
            "homeowners",
            "experience",
            [c("classification_factor") * 10],
            {"segment": "owners", "year": 2012},
            "classification_factor",
            4.387,
        ),
        (
            "commercial_property",
            "experience",
            [c(name) / 1000 for name in LOSSES],
            {"segment": "basic_group_1", "year": 2015},
            "smoothed_losses",
            85_720_372,
        ),
    ],
)
def test_a_slipped_decimal_point_is_found(line, table, changes, keys, column, expected):
    [warning] = raised(edited(summarized(line), table, *changes, **keys), "unusual_figure")
    problem = warning.problem
    assert (problem.table, dict(problem.where), problem.column) == (table, keys, column)
    assert warning.expected == pytest.approx(expected, rel=0.25)


@pytest.mark.parametrize(
    ("line", "table", "changes", "keys", "check", "column"),
    [
        (
            "personal_auto",
            "deductibles",
            [c("aggregate_loss_costs") / 10],
            {"segment": "collision", "deductible": 1000},
            "deductible_loss_costs_tie",
            "aggregate_loss_costs",
        ),
        (
            "personal_auto",
            "territory_experience",
            swapped("provision", "experience_loss_cost"),
            {},
            "provisions_tie",
            "provision",
        ),
        (
            "homeowners",
            "indices",
            [c("value") * 1.2],
            {"months": 12},
            "yearly_indices_tie",
            "value",
        ),
        (
            "commercial_property",
            "indices",
            [c("value") * 1.2],
            {"months": 12},
            "yearly_indices_tie",
            "value",
        ),
        (
            "commercial_property",
            "experience",
            swapped("incurred_losses", "trended_losses"),
            {},
            "unusual_figure",
            "trended_losses",
        ),
    ],
)
def test_figures_that_disagree_are_found(line, table, changes, keys, check, column):
    warnings = raised(edited(summarized(line), table, *changes, **keys), check)
    assert (table, column) in [(each.problem.table, each.problem.column) for each in warnings]


def test_last_years_model_year_bases(personal_auto):
    personal_auto.setting("model_year.present_base", 2015)
    personal_auto.setting("model_year.filed_base", 2016)
    warnings = raised(personal_auto, "unlikely_setting")
    assert [each.problem.cause.partition(", since")[0] for each in warnings] == [
        "model_year.present_base is 2015: expected 2016 to 2017",
        "model_year.filed_base is 2016: expected 2017 to 2018",
    ]


def test_a_latest_quarter_that_is_a_year_old(homeowners):
    homeowners.setting("trend.fit_quarters", 8)
    homeowners.setting("trend.latest_quarter_end", date(2014, 3, 31))
    [warning] = raised(homeowners, "unlikely_latest_quarter")
    assert "indices has quarters up to 2015-03-31" in str(warning)


def test_an_effective_date_a_decade_late(commercial_property):
    commercial_property.setting("effective_date", date(2029, 1, 1))
    [warning] = raised(commercial_property, "unlikely_date")
    assert "review.toml, line 1: effective_date is 2029-01-01: expected 2017-07-01" in str(warning)


@pytest.mark.parametrize("value", [0.4, 0.004])
def test_a_severity_trend_with_a_slipped_decimal_point(value):
    keys = {"name": "severity_trend", "segment": "basic_group_1", "key": "buildings"}
    trend = pl.lit(value).alias("value")
    review = edited(summarized("commercial_property"), "selections", trend, **keys)
    review.table("selected_values")
    [warning] = raised(review, "selection_far_from_indication")
    assert dict(warning.problem.where) == keys
    assert warning.expected in (0.035, 0.04)
