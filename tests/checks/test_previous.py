"""A review against the previous one of its state and line."""

import shutil
from datetime import date

import polars as pl
import pytest

from support.reviews import ReviewCopy
from support.warnings import place, raised

CHECK = "changed_since_previous_review"


@pytest.fixture
def previous(texas):
    """A year earlier, with a little less exposure and fewer claims."""
    dated = shutil.copytree(texas.path.parent, texas.path.parents[1] / "2024 Q4")
    review = ReviewCopy(dated / "TX")
    review.setting("development.evaluation_date", date(2025, 3, 31))
    review.drop("experience", year=2025)
    review.scale("territory_experience", "house_years", 0.97)
    review.scale("segments", "five_year_claims", 0.97)
    return review


def test_ordinary_changes_raise_nothing(texas, previous):
    previous.scale("experience", "losses", 0.85, year=2024)
    assert raised(texas, CHECK) == []


def test_a_figure_that_nothing_else_can_check(texas, previous):
    texas.scale("territory_experience", "hurricane_losses", 0.1, segment="HO-3", territory="01")
    [warning] = raised(texas, CHECK)
    assert place(warning) == ("territory_experience.csv", (2,), "hurricane_losses")
    assert "504,000 was 5,040,000 in the review of 2024-12-31" in str(warning)


def test_a_restated_history(texas, previous):
    texas.scale("experience", "amount_relativity", 1.4)
    [warning] = raised(texas, CHECK)
    assert len(warning.cells) == 12


def test_a_table_that_was_not_updated(texas, previous):
    previous.write("territory_experience", texas.read("territory_experience"))
    [warning] = raised(texas, CHECK)
    assert "territory_experience.csv: every figure is the same" in str(warning)


def test_a_setting(texas, previous):
    texas.setting("experience.base_deductible", {"HO-3": 380, "HO-4": 500, "HO-6": 1000})
    [warning] = raised(texas, CHECK)
    assert "base_deductible.ho_3 is 380, and was 3,800" in str(warning)


def test_another_state_or_a_broken_review_is_not_compared(texas, previous):
    previous.scale("territory_experience", "hurricane_losses", 100)
    shutil.copytree(previous.path, previous.path.with_name("OK"))
    previous.set("territory_experience", "hurricane_losses", pl.lit("#REF!"))
    (previous.path / "review.toml").write_text("not = [settings")
    assert raised(texas, CHECK) == []
