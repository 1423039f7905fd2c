"""Quarters without claims, net negative amounts, and years of weight 0."""

import math
import statistics

import polars as pl
import pytest

from support.auto_records import BI, FPB, PD
from support.calculator import to
from support.cells import disagreements
from support.reviews import example, row


def without_claims(review, **keys):
    review.set("trend_data", "claim_cost", None, **keys)
    review.set("trend_data", "frequency", 0, **keys)


def test_a_quarter_without_claims_is_left_out_of_the_fits(personal_auto):
    costs = personal_auto.read("trend_data").filter(segment=PD)["claim_cost"].tail(12)
    without_claims(personal_auto, segment=PD, period_end="2014-12-31")
    without_claims(personal_auto, segment=FPB, period_end="2014-12-31")
    without_claims(personal_auto, segment=BI, period_end="2010-12-31")  # before the fitted quarters
    review = personal_auto.open()
    points = [(n, math.log(float(cost))) for n, cost in enumerate(costs) if n != 10]
    slope, _ = statistics.linear_regression(*zip(*points, strict=True))
    trends, sound = review.table("loss_trends"), example("personal_auto").table("loss_trends")
    assert row(trends, segment=PD)["state_fit"] == to(3, math.exp(4 * slope) - 1)
    assert row(trends, segment=BI) == row(sound, segment=BI)
    curve = review.table("trend_curves").filter(scope="state", measure="pure_premium", segment=FPB)
    assert len(curve) == 11
    assert [*disagreements(review.rows("trend_fits"))] == []


def test_a_series_without_claims_needs_a_selected_trend(personal_auto):
    without_claims(personal_auto, segment=PD)
    assert f"for {PD}. Select a loss_trend" in personal_auto.refusal("loss_trends")
    personal_auto.select("loss_trend", PD, "", 0.02)
    ratios = personal_auto.table("experience_ratios")
    assert row(ratios, segment=PD, year=2014)["trend_factor"] == to(3, 1.02**2.58)


def test_net_negative_amounts_are_used_as_they_are(personal_auto):
    personal_auto.set("experience", "losses", -1_000_000, segment=BI, year=2013)
    personal_auto.set("experience", "claims", 2800, segment=BI)
    personal_auto.set("excess_history", "wind_and_water_losses", -50_000, year=1995)
    personal_auto.set("triangles", "losses", -5, segment=PD, accident_year=2006, age=15)
    cell = {"segment": "collision", "territory": "03"}
    personal_auto.set("territory_experience", "experience_loss_cost", -3, **cell)
    personal_auto.set("tiers", "experience_loss_cost", -0.5, tier=2)
    review = personal_auto.open()
    loaded = row(review.table("developed_losses"), segment=BI, year=2013)
    losses = to(0, -1_000_000 * loaded["to_ultimate"] * 1.11)
    cost = to(2, 0.3 * to(2, losses * to(3, 1.034**3.58) / 1_776_183) + 0.7 * 51.71)
    assert row(review.table("summary"), segment=BI)["filed_change"] == to(3, cost / 53.36 - 1)
    assert row(review.table("excess_factors"), year=1995)["wind_ratio"] < 0
    assert row(review.table("relativities"), **cell)["relativity"] == 0.8
    assert row(review.table("uninsured_tiers"), tier="2")["single_car_loss_cost"] == -0.59
    assert [*disagreements(review.rows("relativities"))] == []


def test_a_coverage_whose_weighted_losses_are_negative_is_refused(personal_auto):
    personal_auto.set("experience", "losses", -1_000_000, segment=BI, year=2014)
    assert f"negative losses for {BI}" in personal_auto.refusal("statewide_indications")


@pytest.mark.parametrize(("weight", "credibility"), [(1, 0.5), (0.9, 0.8)])
def test_a_year_of_weight_0_earns_no_credibility(personal_auto, weight, credibility):
    personal_auto.setting("credibility.year_weights", [[0, weight]])
    personal_auto.setting("credibility.statewide_minimum", 0)
    personal_auto.set("experience", "claims", 1000, segment=BI)  # √(1/3) is 0.58, and √(2/3) 0.82
    years = personal_auto.table("experience_ratios").filter(pl.col("segment") == BI)
    assert years["credibility"].to_list() == [credibility] * 2
