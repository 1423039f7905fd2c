"""A user's own variables, and deductibles by peril."""

import pytest

FACTORS = """segment,variable,level,factor
owners,roof_age,0-9,0.9
owners,roof_age,10+,1.3
owners,Peril,A,2
owners,Peril,all other,1
"""
BY_PERIL = "segment,peril,deductible,factor\nowners,wind,2%,1.5\nowners,hurricane,5%,2\n"


def test_a_users_variables_multiply_the_loss_cost(book):
    # `peril` is also a name in the line's SQL.
    policies = [(3, "a"), (12, "B"), (None, "A")]
    book.write("rating_factors", FACTORS)
    book.policies(*({"policy_id": age or 0, "roof_age": age, "peril": of} for age, of in policies))
    review = book.open()
    loss_costs = review.table("record_experience")["aggregate_loss_costs"].item()
    assert loss_costs == pytest.approx(95.23 * (0.9 * 2 + 1.3))
    assert review.table("rejected_records")["policy_id", "column"].rows() == [("0", "roof_age")]


@pytest.mark.parametrize(
    ("factors", "message"),
    [
        ("owners,tier,A,1", "column tier: no such column, and rating_factors rates by it"),
        ("owner,city,A,1", "owner is not a segment. Did you mean owners?"),
        ("owners,form,3,1", "class_factors rates it too"),
    ],
)
def test_factors_that_would_rate_nothing_or_twice_are_refused(book, factors, message):
    book.write("rating_factors", f"segment,variable,level,factor\n{factors}\n")
    assert message in book.refusal("record_experience")


def test_a_wind_deductible_adjusts_only_wind(book):
    book.write("peril_deductible_factors", BY_PERIL)
    book.policies(
        {"wind_deductible_share": "2%"},
        {"policy_id": "P2", "wind_deductible": 100, "hurricane_deductible_share": 0.05},
        {"policy_id": "P3", "wind_deductible_share": "1%"},
    )
    book.claims(
        {"claim_id": 1, "cause": "hail", "paid": 1000},
        {"claim_id": 2, "cause": "hurricane", "paid": 2000},
        {"claim_id": 3, "cause": "water", "paid": 300},
        {"claim_id": 4, "cause": "fire", "paid": 70},
        {"claim_id": 5, "cause": "wind", "paid": 10_000, "policy_id": "P2"},
        {"claim_id": 6, "cause": "hurricane", "paid": 20_000, "policy_id": "P2"},
    )
    review = book.open()
    found = review.table("record_experience").row(0, named=True)
    wind = 3000 * 1.5 + (10_000 - 400) + 20_000 * 2
    assert (found["wind_losses"], found["water_losses"], found["losses"]) == (wind, 300, wind + 370)
    rejected = review.table("rejected_records")["policy_id", "column", "value"]
    assert rejected.rows() == [("P3", "wind_deductible_share", "0.01")]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("wind,2,1.5", "it is neither a percentage nor dollars"),
        ("wind,0.02,1.4", "another row has the same deductible"),
        ("wind,3%,0.8", "it cannot be below 1"),
        ("fire,3%,1.2", "use one of: wind, hurricane"),
    ],
)
def test_a_doubtful_factor_is_refused(book, row, message):
    book.write("peril_deductible_factors", f"{BY_PERIL}owners,{row}\n")
    assert message in book.refusal("record_experience")
