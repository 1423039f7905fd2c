"""Bounds on relativities, and factors at limits that a table lacks."""

import math

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratemaking_assets.methods.bounds import held_to_bounds
from ratemaking_assets.methods.limits import as_split, limit_factors, sum_of_limits


def held(values, weights):
    frame = pl.DataFrame({"group": "a", "value": values, "weight": weights})
    return held_to_bounds(frame, "value", pl.col("weight"), 0.8, 1.25, ["group"])["value"].to_list()


def test_scaling_the_rest_can_take_another_to_the_bound():
    assert held([1.6, 1.2, 0.8, 0.8], [1, 1, 2, 2]) == pytest.approx([1.25, 1.25, 0.875, 0.875])


def test_the_total_is_kept_when_every_row_starts_outside():
    assert held([1.5, 0.7], [3, 5]) == pytest.approx([1.25, 0.85])


@given(st.lists(st.tuples(st.floats(0.05, 9), st.integers(1, 1000)), min_size=1, max_size=12))
def test_bounds_hold_and_the_total_stays(cells):
    values, weights = zip(*cells, strict=True)
    mean = sum(value * weight for value, weight in cells) / sum(weights)
    found = held([value / mean for value in values], weights)
    assert all(0.8 - 1e-9 <= value <= 1.25 + 1e-9 for value in found)
    assert sum(x * weight for x, weight in zip(found, weights, strict=True)) == pytest.approx(
        sum(weights)
    )


def test_limits_multiply_and_add():
    limits = pl.DataFrame({"limit": ["12.5/25", "35000"]})
    assert limits.select(as_split(pl.col("limit"), 3)).to_series().to_list() == [
        "37.5/75",
        "105/105",
    ]
    sums = limits.select(sum_of_limits(pl.col("limit"), pl.lit("15/30"))).to_series()
    assert sums.to_list() == ["27.5/55", "50/65"]


@pytest.mark.parametrize(
    ("limit", "factor", "interpolated"),
    [
        ("25/25", 1.0, False),
        ("50/50", 1.5, True),
        ("50/150", 1.7, True),
        ("50/75", 1.5 + 0.2 * math.log2(1.5), True),
        ("400/400", 3.0, True),
    ],
)
def test_a_factor_is_linear_in_the_log_of_the_limit(limit, factor, interpolated):
    known = pl.DataFrame(
        {"limit": ["25000", "100/100", "25/50", "100/200"], "factor": [1, 2, 1.2, 2.2]},
        strict=False,
    )
    assert limit_factors(pl.Series([limit]), known).rows() == [
        (limit, pytest.approx(factor), interpolated)
    ]
