"""A user's own variables, and percentage deductibles."""

import pytest

from support.property_records import G1, opened, set_indices


def test_a_users_variable_joins_construction_and_protection(state):
    added = f"{G1},sprinklers,yes,0.75\n{G1},sprinklers,no,1\n{G1},construction,Steel (Type 3),1\n"
    state.write("rating_factors", state.read("rating_factors").write_csv() + added)
    policies = [{"sprinklers": "Y"}, {"sprinklers": "N", "construction": "steel type 3"}]
    loss_costs = opened(state, policies).table("record_experience")["loss_costs"].sum()
    assert loss_costs == pytest.approx(540 * 0.75 + 450)


def test_a_percentage_deductible_is_trended_as_its_dollars(state):
    set_indices(state, 1.1)
    header = "segment,deductible,factor\n"
    state.write("deductible_factors", f"{header}{G1},2000,1.3\n")
    state.write("peril_deductible_factors", f"{header}{G1},2%,1.3\n")
    share, dollars, base = (
        opened(state, [policy], [{"paid": 5000}]).table("record_experience")["trended_losses"].sum()
        for policy in ({"deductible_share": "2%"}, {"deductible": 2000}, {})
    )
    assert share == dollars > 1.3 * base
