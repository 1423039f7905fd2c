from decimal import ROUND_HALF_UP, Decimal

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratemaking_assets.methods.rounding import FILING, UNROUNDED, round_down, round_half_away


def rounded(value, places):
    return pl.select(round_half_away(pl.lit(value), places)).item()


@pytest.mark.parametrize(
    ("value", "places", "expected"),
    [
        (1.005, 2, 1.01),
        (98.30 * 1.45, 2, 142.54),
        (0.30 * 0.775, 3, 0.233),
        (2.5, 0, 3),
        (-2.5, 0, -3),
        (1.0705 - 1, 3, 0.071),
        (1_830_753_254.4999, 0, 1_830_753_254),
        (0.12349999, 3, 0.123),
    ],
)
def test_halves_go_away_from_zero_and_noise_is_no_half(value, places, expected):
    assert rounded(value, places) == expected


@given(st.lists(st.tuples(st.integers(-(10**7), 10**7), st.integers(0, 5000)), min_size=1))
def test_products_round_as_decimal_arithmetic_does(pairs):
    amounts = pl.DataFrame([(cents / 100, rate / 1000) for cents, rate in pairs], orient="row")
    found = amounts.select(round_half_away(pl.nth(0) * pl.nth(1), 2)).to_series().to_list()
    exact = [Decimal(cents * rate).scaleb(-5) for cents, rate in pairs]
    assert found == [float(value.quantize(Decimal("0.01"), ROUND_HALF_UP)) for value in exact]


def test_rounding_down_is_not_fooled_by_noise():
    assert pl.select(round_down(pl.lit(0.29) * 100)).item() == 29


def test_a_change_is_the_rounded_factor_less_one():
    assert pl.select(FILING.change(pl.lit(0.9745))).item() == -0.025
    assert pl.select(UNROUNDED.change(pl.lit(0.9745))).item() == pytest.approx(-0.0255)
