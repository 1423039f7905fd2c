"""An optional table or a peril that is absent moves the result, so it is pointed out."""

import pytest

from ratemaking_assets.lines.homeowners.records import warnings

CAUSES = ["fire", "wind", "water", "liability"]


def test_a_variable_that_policies_differ_in_and_no_factor_rates_is_named(book):
    book.policies({}, {"policy_id": "P2", "form": "2"}, {"policy_id": "P3", "form": None})
    assert book.open().flagged(warnings.codes_are_not_rated).is_empty()
    book.file("class_factors").unlink()
    found = book.open().flagged(warnings.codes_are_not_rated)
    assert found.rows() == [("owners", "form", 2)]


def test_weights_for_a_hurricane_model_without_its_output_are_pointed_out(synthetic):
    synthetic.file("damage_ratios").unlink()
    found = synthetic.open().flagged(warnings.hurricanes_are_not_modeled)
    assert set(found["segment"]) == {"owners", "tenants", "condominium"}


@pytest.mark.parametrize(
    ("causes", "count", "absent"),
    [
        (CAUSES, 1000, []),
        (["theft", "hurricane", "freezing", "medical_payments"], 1000, ["wind", "fire"]),
        (["lightning", "hail"], 1000, ["water", "liability"]),
        (["fire"], 999, []),
    ],
)
def test_a_common_peril_without_any_of_many_claims_is_named(book, causes, count, absent):
    book.claims(*({"claim_id": n, "cause": causes[n % len(causes)]} for n in range(count)))
    assert book.open().flagged(warnings.perils_have_no_claims)["peril"].to_list() == absent


@pytest.mark.parametrize("amount", [250, 999, 15_000_001, 999_999_999])
def test_an_amount_far_outside_the_key_factors_is_named_with_its_place(book, amount):
    amounts = [1000, 15_000_000, amount, amount]  # the table runs from 10,000 to 300,000
    book.policies(*({"policy_id": n, "amount_of_insurance": of} for n, of in enumerate(amounts)))
    found = book.open().flagged(warnings.amounts_are_unlikely)
    assert found.rows() == [("policies.csv", "owners", 4, amount, 2)]
