import polars as pl
import pytest

from support.rate_reviews import add_table
from support.reviews import ratemaking

CLAIM = {"year": [2024], "claim": "A", "losses": 2e5}


@pytest.mark.parametrize(
    ("table", "rows", "message"),
    [
        (
            "experience",
            {"year": [2023, 2025], "earned_premium": 1e6},
            "no row for segment all, year 2024",
        ),
        ("experience", {"year": [2025, 2026], "earned_premium": 1e6}, "ends after the review date"),
        (
            "experience",
            {"year": [2024, 2025], "earned_premium": [None, 1e6]},
            "the rate change needs it",
        ),
        (
            "experience",
            {"year": [2024, 2025], "earned_premium": 1e6, "losses": [1, None]},
            "other years have it",
        ),
        (
            "experience",
            {"year": range(2020, 2026), "earned_premium": 1e6},
            "all lacks the years 2020",
        ),
        (
            "rate_changes",
            {"effective_date": ["2026-07-01"], "change": 0.1},
            "List only earlier changes",
        ),
        (
            "rate_changes",
            {"segment": ["al"], "effective_date": "2024-07-01", "change": 0.1},
            "experience has no such row",
        ),
        ("provisions", {"provision": ["a", "b"], "ratio": 0.5}, "add to 100.0% of premium"),
        ("provisions", {"provision": ["general"]}, "nothing indicates a provision"),
        ("large_losses", CLAIM, "large_losses.cap has no cap"),
        ("modeled_losses", {"peril": ["hail"]}, "either this or pure_premium"),
        ("catastrophe_history", {"year": [2022, 2024], "amount_of_insurance": 1}, "year 2023"),
        (
            "underwriting_expenses",
            {"provision": ["rent"], "year": 2025, "expense": 1, "premium": 9},
            "provisions has no such row",
        ),
        (
            "benefit_changes",
            {"component": ["medical"], "effective_date": "2024-01-01", "change": 0.1},
            "no such component",
        ),
    ],
)
def test_a_faulty_table_is_refused(review, table, rows, message):
    add_table(review, table, rows)
    assert message in review.refusal()


@pytest.mark.parametrize(
    ("setting", "value", "message"),
    [
        ("experience.year_weights", [0.5, 0.5], "each of its 5 years"),
        ("development.expected_years", [2019], "Name only years of the experience"),
        ("premium.on_level", "supplied", "the factors are supplied"),
        ("premium.trend", "two_step", "written_premium"),
        ("expenses.fixed_per", "exposure", "Supply underwriting_expenses"),
        ("large_losses.cap", {"al": 1e5}, "Did you mean all?"),
    ],
)
def test_a_setting_that_lacks_its_data_is_refused(review, setting, value, message):
    review.setting(setting, value)
    assert message in review.refusal()


def test_stated_losses_need_a_factor_at_their_age(review):
    review.write("experience", review.read("experience").with_columns(losses=pl.lit(5e5)))
    review.setting("development.evaluation_date", "2026-03-31")
    assert "2025 of all is 15 months old" in review.refusal()


def test_a_steep_fitted_trend_must_be_selected(review):
    review.scale("triangles", "losses", 4, accident_year=2025)
    review.drop("selections", name="loss_trend")
    assert "the fitted loss_trend of all is +32.0% a year" in review.refusal()
    review.select("loss_trend", "all", "", 0.32)
    assert review.table("loss_trends")["loss_trend"].item() == 0.32


def test_a_default_that_moves_the_answer_is_warned_of(review):
    assert "no errors, no warnings" in ratemaking("check", review.path).output
    review.file("selections").unlink()
    review.file("triangles").unlink()
    review.drop("provisions", provision="profit")
    add_table(
        review, "experience", review.read("experience").drop("claims").with_columns(losses=6e5)
    )
    said = ratemaking("check", review.path).output
    for words in (
        "No loss trend is selected",
        "No premium trend is selected",
        "No LAE is added",
        "No provision is named profit",
        "full credibility",
        "taken as ultimate",
    ):
        assert words in said
