"""Rates from policy and claim records, and into the next review."""

import polars as pl
import pytest

from support.rating import premiums, simple_review
from support.records import write_records
from support.reviews import ratemaking, row

POLICY = {"segment": "home", "premium": 700, "territory": "01", "roof_age": 12}
CLAIM = {"segment": "home", "accident_date": "2025-03-01", "transaction_date": "2025-04-01"}


def term(policy_id, start, **others):
    end = f"{int(start[:4]) + 1}{start[4:]}"
    return {"policy_id": policy_id, "effective_date": start, "expiration_date": end, **others}


@pytest.fixture
def recorded(tmp_path):
    review = simple_review(
        tmp_path,
        in_force=None,
        base_rates="segment,base_rate,fee\nhome,780,20\n",
        settings='[premium]\non_level = "rerating"\n[relativities]\nloss_cap = 5000\n',
    )
    policies = [
        term("A", "2024-01-01", roof_age=9),
        term("A", "2025-01-01", roof_age=10),
        term("B", "2025-07-01", territory="02", exposure_units=2),
        term("C", "2025-01-01", territory="03", end_date="2025-03-15"),
        term("D", "2012-01-01", territory="retired"),
    ]
    write_records(review, "policies", policies, **POLICY)
    claims = [
        {"claim_id": 1, "policy_id": "A", "paid": 9000},
        {"claim_id": 2, "policy_id": "A", "paid": 700, "catastrophe": "storm"},
        {"claim_id": 3, "policy_id": "C", "paid": 300},
    ]
    write_records(review, "claims", claims, **CLAIM)
    return review


def test_records_give_the_premium_the_cells_and_the_policies_in_force(recorded):
    review = recorded.open()
    in_2025 = 800 + (2 * 780 * 1.18 + 20) * 184 / 365 + (780 * 0.86 + 20) * 73 / 365
    on_level = review.table("on_level_premiums")["on_level_premium"]
    assert list(on_level) == pytest.approx([780 * 0.88 + 20, in_2025], abs=0.005)

    levels = review.table("level_experience").filter(variable="territory").head(3)
    assert list(levels["exposure"]) == pytest.approx([2, 2 * 184 / 365, 0.2])
    assert levels["losses", "claims"].rows() == [(5000, 1), (0, 0), (300, 1)]
    assert levels["adjusted_exposure"][0] == pytest.approx(1.88)

    assert premiums(recorded)["policy_id", "present_premium"].rows() == [("A", 800), ("B", 1860.8)]


def test_a_policy_of_the_experience_that_cannot_be_rated_is_named(recorded):
    recorded.set("policies", "territory", "09", policy_id="C")
    assert "policies.csv, row 5 (policy_id C), column territory" in recorded.refusal()


def test_rerating_needs_records(tmp_path):
    review = simple_review(tmp_path, settings='[premium]\non_level = "rerating"\n')
    assert "needs policies and their base_rates" in review.refusal()


def test_the_proposed_plan_is_the_next_reviews_present_one(tmp_path):
    review = simple_review(tmp_path, select=[("relativity", "roof_age|20+", 1.49)])
    later = review.path.parents[1] / "2026-12-31" / "TX"
    result = ratemaking(
        "new",
        "dwelling",
        "2026-12-31",
        "TX",
        "--from",
        review.path,
        "--root",
        review.path.parents[2],
    )
    assert result.exit_code == 0, result.output
    assert row(pl.read_csv(later / "rating_factors.csv"), level="20+")["factor"] == 1.49
    proposed = review.table("proposed_base_rates")["proposed_base_rate"].item()
    assert pl.read_csv(later / "base_rates.csv")["base_rate"].item() == proposed
    assert not (later / "in_force.csv").exists() or pl.read_csv(later / "in_force.csv").is_empty()
