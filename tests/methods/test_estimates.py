"""The empirical Bayes K, and the curve through large loss factors."""

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratemaking_assets.methods.empirical_bayes import buhlmann_straub
from ratemaking_assets.methods.excess import smoothed_excess
from support.reviews import ROOT

HACHEMEISTER = ROOT.parent / "shared" / "public_data" / "hachemeister.csv"


def estimate(*rows):
    periods = pl.DataFrame(rows, schema=["risk", "ratio", "weight"], orient="row")
    return buhlmann_straub(periods, ["risk"], "ratio", "weight").row(0, named=True)


@pytest.mark.skipif(not HACHEMEISTER.exists(), reason="the public data are not here")
def test_hachemeisters_variances():
    found = estimate(
        *(
            (state["state"], state[f"ratio.{quarter}"], state[f"weight.{quarter}"])
            for state in pl.read_csv(HACHEMEISTER).to_dicts()
            for quarter in range(1, 13)
        )
    )
    assert round(found["within_variance"]) == 139_120_026
    assert round(found["between_variance"]) == 89_639


def test_two_risks_by_hand():
    # The means are 2 and 6, and 5 in all. Within: (1 + 1 + 3 + 3) / 2. Between: (24 − 4) / 3.
    found = estimate(("a", 1, 1), ("a", 3, 1), ("b", 5, 3), ("b", 7, 3), ("b", 99, 0))
    assert (found["within_variance"], found["k"]) == pytest.approx((4, 0.6))


@pytest.mark.parametrize(
    "rows",
    [
        [("a", 1, 1), ("a", 3, 1), ("b", 3, 1), ("b", 1, 1)],
        [("a", 1, 1), ("a", 3, 1)],
        [("a", 1, 1), ("b", 3, 1)],
    ],
    ids=["risks alike", "one risk", "one period"],
)
def test_no_k_is_made_up(rows):
    assert estimate(*rows)["k"] is None


def curve(excess):
    bands = pl.DataFrame(
        {"group": list("aaabbb"), "band": [0, 1, 2] * 2, "excess_losses": excess}
    ).with_columns(normal_losses=1000.0)
    fitted = pl.col("normal_losses") * pl.col("base_excess") * pl.col("growth") ** pl.col("band")
    return smoothed_excess(bands, ["group"]).with_columns(fitted=fitted)


def test_a_geometric_excess_is_recovered():
    excess = [100.0, 200, 400, 10, 20, 40]
    assert curve(excess)["fitted"].to_list() == pytest.approx(excess, rel=1e-4)


@given(st.lists(st.floats(0, 5000), min_size=6, max_size=6))
def test_the_curve_never_falls_and_keeps_each_groups_excess(excess):
    bands = curve(excess)
    assert 1 <= bands["growth"][0] <= 4
    sums = bands.group_by("group").agg(pl.col("fitted", "excess_losses").sum())
    assert sums["fitted"].to_list() == pytest.approx(sums["excess_losses"].to_list())
