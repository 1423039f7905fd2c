"""A user's own variables, and deductibles by peril."""

import pytest

from support.auto_records import BI, COMPREHENSIVE, latest


def test_a_policys_tier_is_not_the_territorys(book):
    plain = latest(book([{}]))
    review = book([{"tier": "preferred"}])
    review.write("rating_factors", f"segment,variable,level,factor\n{BI},tier,Preferred,0.8\n")
    rated = latest(review)["loss_costs"]
    assert rated == pytest.approx(0.8 * plain["loss_costs"])
    assert rated > 0


def test_hail_and_glass_bear_their_own_deductibles(book):
    policy = {"segment": COMPREHENSIVE, "wind_deductible": 2500, "glass_deductible": 0}
    paid = {"hail": 1000, "glass": 800, "theft": 50}
    claims = [
        {"segment": COMPREHENSIVE, "claim_id": cause, "cause": cause, "paid": amount}
        for cause, amount in paid.items()
    ]
    review = book([policy], claims)
    factors = f"segment,peril,deductible,factor\n{COMPREHENSIVE},wind,2500,1.7\n"
    review.write("peril_deductible_factors", factors)
    assert latest(review, COMPREHENSIVE)["losses"] == 1700 + (800 - 500) + 50


def test_a_cause_may_have_its_own_factor_at_the_ordinary_deductible(book):
    claims = [
        {"segment": COMPREHENSIVE, "claim_id": cause, "cause": cause, "paid": 1000}
        for cause in ("theft", "fire")
    ]
    review = book([{"segment": COMPREHENSIVE, "deductible": 1000}], claims)
    review.set("deductible_factors", "relativity", 0.8, deductible=1000)
    factors = f"segment,peril,deductible,factor\n{COMPREHENSIVE},theft,1000,1.1\n"
    review.write("peril_deductible_factors", factors)
    assert latest(review, COMPREHENSIVE)["losses"] == 1100 + 1250
