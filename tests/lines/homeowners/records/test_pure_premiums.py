"""Homeowners pure premiums from records, on small cases worked out apart from the code."""

from datetime import date

import polars as pl
import pytest

OLD = {"policy_id": "P0", "effective_date": "2012-10-01", "expiration_date": "2013-10-01"}
OLD_CLAIM = {"claim_id": "C0", "policy_id": "P0", "accident_date": "2013-08-15"}


@pytest.fixture
def two_years(book):
    """One house through the two latest years, with losses that need no development."""
    book.file("pure_premiums").unlink()
    book.policies(OLD, {})
    develop(book, 1, 1)
    return book


def develop(book, at_15, at_27):
    links = {15: at_15 / at_27, 27: at_27, **dict.fromkeys(range(39, 87, 12), 1)}
    for age, link in links.items():
        book.select("link_ratio", "owners", age, link)


def series(book):
    return dict(book.table("pure_premiums").select("period_end", "pure_premium").rows())


def test_a_loss_is_in_the_four_years_that_hold_its_quarter(two_years):
    wind = {"claim_id": "C2", "cause": "hail", "paid": 9000}
    two_years.claims({**OLD_CLAIM, "paid": 200}, {}, wind)
    assert series(two_years) == {
        date(2013, 9, 30): 200,
        date(2013, 12, 31): 200,
        date(2014, 3, 31): 1200,
        date(2014, 6, 30): 1200,
        date(2014, 9, 30): 1000,
    }


def test_losses_are_at_the_base_deductible_and_per_house_year(two_years):
    two_years.policies({"deductible": 250}, {"policy_id": "P2"})
    two_years.claims({})
    assert series(two_years) == {date(2014, 9, 30): (1000 - 250) / 2}


@pytest.mark.parametrize(
    ("at_15", "at_27", "halfway"), [(1.0908, 1.01, 1.0302), (1.1, 1, 1.05), (0.9, 1, 0.95)]
)
def test_development_is_interpolated_between_accident_years(two_years, at_15, at_27, halfway):
    develop(two_years, at_15, at_27)
    two_years.claims({**OLD_CLAIM, "paid": 500}, {"paid": 500})
    assert series(two_years)[date(2014, 3, 31)] == pytest.approx(1000 * halfway, abs=0.1)


def test_a_series_starts_after_its_last_year_without_losses(two_years):
    two_years.claims({**OLD_CLAIM, "accident_date": "2012-10-15"}, {})
    assert min(series(two_years)) == date(2014, 3, 31)
    two_years.claims({"cause": "wind"})
    assert series(two_years) == {}


def test_a_sample_has_its_fits_and_agrees_with_its_experience(synthetic):
    synthetic.setting("trend.shown_quarters", [17])
    review = synthetic.open()
    latest = review.table("pure_premiums").filter(segment="owners")["pure_premium"][-1]
    year = review.table("developed_losses").filter(segment="owners", year=2024)
    own = review.table("experience").filter(segment="owners", year=2024)
    expected = (pl.col("losses") - pl.col("wind_losses")) / pl.col("house_years")
    assert latest == pytest.approx(own.select(expected).item() * year["to_ultimate"][0], abs=0.01)
    assert review.table("pure_premium_trends")["points"].to_list() == [17] * 3
