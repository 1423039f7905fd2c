"""The public methods against plain Python arithmetic, on data with gaps and blanks."""

import math
import statistics
from datetime import date, timedelta
from fractions import Fraction
from itertools import pairwise

import numpy as np
import polars as pl
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from ratemaking_assets.methods import MethodError, credibility, lae, on_level, periods, trend
from ratemaking_assets.methods.development import (
    average_link_ratios,
    factors_at_ages,
    link_ratios,
    to_ultimate,
)
from ratemaking_assets.methods.relativities import level_sums
from ratemaking_assets.methods.rounding import UNROUNDED

AGES = [3, 12, 96, 108, 120]
days = st.dates(date(2017, 1, 1), date(2021, 12, 31))
rate_changes = st.lists(st.tuples(days, st.floats(-0.3, 0.3)), max_size=4)
triangles = st.dictionaries(
    st.tuples(st.integers(2015, 2020), st.sampled_from(AGES)),
    st.integers(-50, 1000) | st.sampled_from([0, None]),
    min_size=12,
)


def frame(rows, **schema):
    return pl.DataFrame(list(rows), schema=schema, orient="row")


def value(expression):
    return pl.select(expression).item()


def average_by_hand(links, average, years, exclude_high_low):
    kept = [(a, b) for a, b in links if a > 0 or (average == "volume" and (a, b) != (0, 0))]
    kept = kept[-years:] if years else kept
    if exclude_high_low and len(kept) >= 3:
        kept.sort(key=lambda x: x[1] / x[0] if x[0] > 0 else math.copysign(math.inf, x[1] - x[0]))
        kept = kept[1:-1]
    volume = sum(a for a, _ in kept)
    if volume <= 0:
        return None
    if average == "volume":
        return sum(b for _, b in kept) / volume
    return statistics.mean(b / a for a, b in kept)


@given(
    triangles, st.sampled_from(["simple", "volume"]), st.none() | st.integers(1, 4), st.booleans()
)
def test_average_link_ratios(cells, average, years, exclude_high_low):
    rows = [("fire", year, str(age), losses) for (year, age), losses in cells.items()]
    triangle = frame(rows, segment=str, accident_year=int, age=str, losses=float)
    links = link_ratios(triangle, UNROUNDED)
    found = average_link_ratios(links, average, years, exclude_high_low, UNROUNDED)
    averages, ages = dict(found["age", "average"].rows()), sorted({age for _, age in cells})
    for age, later in pairwise(ages):
        pairs = [(cells.get((year, age)), cells.get((year, later))) for year in range(2015, 2021)]
        known = [pair for pair in pairs if None not in pair]
        expected = average_by_hand(known, average, years, exclude_high_low)
        assert averages.get(age) == pytest.approx(expected)


def test_an_age_without_any_link_does_not_pass_for_no_development():
    rows = [(2018, 36, 5), (2018, 48, 6), (2020, 12, 1), (2020, 24, 2)]
    triangle = frame(rows, accident_year=int, age=int, losses=int).with_columns(segment=pl.lit("a"))
    with pytest.raises(MethodError, match="no link ratio at age 24"):
        to_ultimate(average_link_ratios(link_ratios(triangle)))


@given(st.lists(st.floats(0.5, 3), min_size=5, max_size=5), st.sampled_from([*AGES, 132]))
def test_factors_to_ultimate(links, age):
    factors = pl.DataFrame({"segment": "a", "age": map(str, AGES), "average": links}).reverse()
    year = pl.DataFrame({"segment": "a", "age": [age]})
    found = factors_at_ages(year, to_ultimate(factors, rounding=UNROUNDED))["to_ultimate"].item()
    assert found == pytest.approx(math.prod(links[AGES.index(min(age, 120)) :]))


@given(st.integers(0, 2000), st.integers(1, 2000), st.sampled_from([4, 10, 20]))
def test_credibility(volume, standard, steps):
    def minimum(z):
        return math.floor(standard * z**2 + Fraction(1, 2))

    reached = max(z for n in range(steps + 1) if minimum(z := Fraction(n, steps)) <= volume)
    given_volume = pl.lit(volume, pl.Int16)
    assert value(credibility.stepped_credibility(given_volume, standard, 1 / steps)) == float(
        reached
    )
    assert value(credibility.minimum_volume(pl.lit(float(reached)), standard)) == minimum(reached)
    root = value(credibility.square_root_credibility(given_volume, standard))
    assert root == pytest.approx(min(math.sqrt(volume / standard), 1))
    buhlmann = value(credibility.buhlmann_credibility(given_volume, standard))
    assert buhlmann == pytest.approx(volume / (volume + standard))


@given(*[st.integers(1, 10**6)] * 4)
def test_lae_ratios(losses, expense, other, paid):
    def ratio(**amounts):
        row = pl.DataFrame({"losses": losses, "lae": expense, **amounts})
        return lae.experience_lae_ratios(row, UNROUNDED)["ratio"].item()

    assert ratio() == pytest.approx(expense / losses)
    assert (losses + other) * (1 + ratio(allocated_lae=other)) == pytest.approx(losses + expense)
    loaded = paid * (1 + ratio(incurred_losses=other, paid_losses=paid))
    assert loaded == pytest.approx(other * (1 + expense / losses))


@given(rate_changes, st.lists(days, min_size=1, max_size=4))
def test_policy_factors(changes, written):
    written = [*written, *(day for day, _ in changes)]
    found = on_level.policy_factors(
        pl.DataFrame({"effective_date": written}), frame(changes, effective_date=date, change=float)
    )
    for day, factor in found.rows():
        assert factor == pytest.approx(math.prod(1 + x for on, x in changes if on > day))


@given(rate_changes, st.sampled_from([6, 12, 24]), st.sampled_from(["month", "day"]))
def test_the_parallelogram_is_a_book_written_evenly(changes, term, grain):
    start, length = date(2019, 1, 1), 365 * term / 12
    written = np.arange(-length, 365) + 0.5
    earned = np.clip(np.minimum(written + length, 365) - np.maximum(written, 0), 0, None)
    level = np.ones_like(written)
    for day, change in changes:
        level *= np.where(written > (day - start).days, 1 + change, 1)
    expected = math.prod(1 + change for _, change in changes) / np.average(level, weights=earned)
    history = frame(changes, effective_date=date, change=float)
    found = on_level.parallelogram_factor(history, date(2019, 12, 31), term, grain)
    assert found == pytest.approx(expected, rel=2e-3 if grain == "day" else 1e-2)


@given(st.integers(1, 12), st.integers(1, 36))
def test_earning_weights(last_month, term):
    written = np.arange(last_month - 12 - term, last_month) + 0.5
    earned = np.minimum(written + term, last_month) - np.maximum(written, last_month - 12)
    expected = np.bincount(-(written // 12).astype(int), earned) / earned.sum()
    found = trend.earning_weights(last_month, term)
    assert np.trim_zeros(found, "b") == pytest.approx(expected.tolist())


@given(days, st.integers(-30, 30))
def test_month_ends(day, months):
    end = periods.month_end(day, months)
    assert (end + timedelta(days=1)).day == 1
    assert 12 * (end.year - day.year) + end.month - day.month == months
    assert periods.months_between(day, end) == pytest.approx((end - day).days / 30.44, abs=0.4)
    assert value(periods.period_end_count(pl.lit(end))) == periods.month_count(end)


@given(st.lists(st.tuples(st.integers(0, 6), st.none() | st.integers(-2, 60)), min_size=1))
def test_fits(rows):
    known = [(x, y) for x, y in rows if y is not None]
    xs, ys = [x for x, _ in known], [y for _, y in known]
    points = frame(rows, x=int, y=float).with_columns(pl.col("y").fill_null(math.nan))
    for fit, scale in ((trend.linear_fit, float), (trend.exponential_fit, math.log)):
        if len(set(xs)) < 2 or (scale is math.log and min(ys) <= 0):
            with pytest.raises(MethodError, match="no trend can be fitted"):
                fit(points, "x", "y")
            continue
        slope, _ = statistics.linear_regression(xs, [scale(y) for y in ys])
        found = fit(points, "x", "y").row(0, named=True)
        assert (found["points"], found["slope"]) == pytest.approx((len(xs), slope), abs=1e-9)


def test_a_series_of_blanks_is_not_dropped_from_the_fits():
    points = pl.DataFrame({"line": list("aabb"), "x": [1, 2] * 2, "y": [1, 2, None, None]})
    with pytest.raises(MethodError, match="line b"):
        trend.linear_fit(points, "x", "y", "line")


@given(st.sets(st.integers(0, 11), min_size=2), st.integers(2, 12))
def test_the_curve_through_the_latest_points_with_gaps(quarters, count):
    assume(count <= len(quarters))
    ends = periods.latest_quarters(date(2020, 6, 30), 12)
    points = frame(((ends[n], 1.02**n) for n in quarters), period_end=date, y=float)
    latest = trend.with_fitted_curve(trend.latest_points(points, [count], []), "y", [])
    expected = [1.02**n for n in sorted(quarters)[-count:]]
    assert sorted(latest["fitted_value"]) == pytest.approx(expected)


@given(st.dictionaries(st.integers(2016, 2020), st.none() | st.floats(-0.2, 0.2), min_size=1))
def test_compounding_needs_every_later_year(changes):
    rows = frame(changes.items(), year=int, change=float)
    later = [changes.get(year) for year in range(min(changes) + 1, max(changes) + 1)]
    if None in later:
        with pytest.raises(MethodError, match="is missing"):
            trend.compounded_to_latest(rows, [])
        return
    expected = [math.prod(1 + x for x in later[start:]) for start in range(len(changes))]
    found = trend.compounded_to_latest(rows, [], UNROUNDED)["factor"]
    assert found.to_list() == pytest.approx(expected)


def test_level_sums_of_variables_of_different_types():
    cells = pl.DataFrame({"age": [1, 1, 2], "rate": [0.5, 1.5, 0.5], "exposure": [1, 2, 4]})
    assert level_sums(cells, ["age", "rate"], "exposure").rows() == [
        ("age", "1", 3),
        ("age", "2", 4),
        ("rate", "0.5", 5),
        ("rate", "1.5", 2),
    ]
