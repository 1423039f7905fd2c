from datetime import date

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratemaking_assets.methods import MethodError, periods, trend
from ratemaking_assets.methods.credibility import stepped_credibility
from ratemaking_assets.methods.lae import average_lae_ratios, lae_ratios
from ratemaking_assets.methods.means import weighted_mean


@given(st.floats(-0.3, 0.3), st.integers(2, 24))
def test_an_exponential_fit_recovers_steady_growth(change, quarters):
    points = pl.DataFrame(
        {
            "period_end": periods.latest_quarters(date(2020, 6, 30), quarters),
            "value": [100 * (1 + change) ** (quarter / 4) for quarter in range(quarters)],
        }
    )
    fit = trend.exponential_fit(points, trend.years_of(), "value")
    assert fit["annual_change"].item() == pytest.approx(change, abs=1e-9)


def test_a_linear_fit():
    fit = trend.linear_fit(pl.DataFrame({"x": [1, 2, 3], "y": [1, 3, 2]}), "x", "y")
    assert fit.select("slope", "mean_y", "r_squared").row(0) == pytest.approx((0.5, 2, 0.25))


@pytest.mark.parametrize("values", [[5.0], [5.0, 0.0, 4.0]])
def test_one_point_or_a_zero_cannot_be_fitted(values):
    points = pl.DataFrame({"x": range(len(values)), "y": values})
    with pytest.raises(MethodError, match="no trend can be fitted"):
        trend.exponential_fit(points, "x", "y")


@pytest.mark.parametrize(
    ("start", "end", "months"),
    [
        (date(2015, 2, 15), date(2017, 4, 1), 25.5),
        (date(2015, 12, 31), date(2016, 1, 1), 0),
        (date(2016, 2, 29), date(2016, 7, 16), 4.5),
    ],
)
def test_time_runs_in_half_months(start, end, months):
    assert periods.months_between(start, end) == months


def test_a_shorter_term_brings_the_accident_date_forward():
    effective = date(2016, 5, 1)
    assert periods.future_accident_date(effective, 6) == periods.month_count(date(2017, 2, 1))
    assert periods.future_accident_date(effective, 12) == periods.month_count(date(2017, 5, 1))


@pytest.mark.parametrize(
    ("volume", "credibility"),
    [(0, 0), (2_399, 0), (2_400, 0.1), (117_600, 0.7), (239_999.9, 0.9), (240_000, 1), (1e9, 1)],
)
def test_credibility_steps_up_at_each_minimum(volume, credibility):
    assert pl.select(stepped_credibility(pl.lit(volume), 240_000)).item() == credibility


def test_every_year_of_expense_counts_the_same():
    expenses = pl.DataFrame({"group": "fire", "losses": [100, 1000], "lae": [20, 100]})
    assert average_lae_ratios(lae_ratios(expenses))["average_ratio"].item() == 0.15


def test_a_blank_is_not_averaged_away():
    frame = pl.DataFrame({"value": [1.0, None], "weight": [1, 1]})
    assert frame.select(weighted_mean("value", "weight")).item() is None
