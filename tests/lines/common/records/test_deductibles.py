"""A deductible is in dollars, and its factor is of losses and not of rates."""

import pytest


def test_a_percentage_is_rejected_with_its_claims_and_not_taken_for_dollars(book):
    deductibles = [0, 0.02, 2, 24, 25]
    book.policies(*({"policy_id": f"P{n}", "deductible": d} for n, d in enumerate(deductibles)))
    book.claims(*({"claim_id": n, "policy_id": f"P{n}"} for n in range(5)))
    rejected = book.table("rejected_records").filter(column="deductible")
    assert rejected["policy_id"].to_list() == ["P1", "P2", "P3"] * 2
    assert book.only("losses") == 500 + 525


@pytest.mark.parametrize(
    ("factors", "cause"),
    [
        ("owners,2,1.3", "column deductible: it is too small for dollars (it is 2)"),
        ("owners,1000,0.9", "column factor: it cannot be below 1 above the base deductible"),
    ],
)
def test_a_percentage_or_a_rating_relativity_among_the_factors_is_refused(book, factors, cause):
    book.write("deductible_factors", f"segment,deductible,factor\nowners,0,1.2\n{factors}")
    assert book.only("losses") == 0  # while no policy has that deductible
    book.policies({"deductible": 0}, {"policy_id": "P2", "deductible": factors.split(",")[1]})
    refusal = book.refusal("record_experience")
    assert "deductible_factors.csv, row 3" in refusal
    assert cause in refusal
    assert "row 2" not in refusal
