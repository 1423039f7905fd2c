from datetime import date

import polars as pl
import pytest

from ratemaking_assets.methods.on_level import parallelogram_factor, policy_factors

CHANGES = pl.DataFrame(
    {
        "effective_date": [date(2012, 4, 1), date(2010, 7, 1), date(2011, 1, 1)],
        "change": [-0.01, 0.05, 0.10],
    }
)


@pytest.mark.parametrize(("months", "factor"), [(12, 1.043056), (6, 1.013023)])
def test_the_parallelogram_by_months(months, factor):
    assert parallelogram_factor(CHANGES, date(2011, 12, 31), months) == pytest.approx(
        factor, abs=5e-7
    )


@pytest.mark.parametrize(("year", "days_left"), [(2011, 306 / 365), (2012, 306 / 366)])
def test_the_parallelogram_by_days_counts_a_leap_day(year, days_left):
    change = pl.DataFrame({"effective_date": [date(year, 3, 1)], "change": [0.2]})
    factor = parallelogram_factor(change, date(year, 12, 31), grain="day")
    assert factor == pytest.approx(1.2 / (1 + 0.2 * days_left**2 / 2))


@pytest.mark.parametrize(("year", "factor"), [(2009, 1.05 * 1.10 * 0.99), (2014, 1)])
@pytest.mark.parametrize("grain", ["month", "day"])
def test_a_year_far_from_the_changes_takes_all_or_none(year, factor, grain):
    assert parallelogram_factor(CHANGES, date(year, 6, 30), grain=grain) == pytest.approx(factor)


def test_a_policy_takes_the_changes_after_its_own_day():
    days = [date(2010, 6, 30), date(2010, 7, 1), date(2012, 2, 29), date(2012, 4, 1)]
    factors = policy_factors(pl.DataFrame({"effective_date": days}), CHANGES)["on_level_factor"]
    assert factors.to_list() == pytest.approx([1.05 * 1.10 * 0.99, 1.10 * 0.99, 0.99, 1])
