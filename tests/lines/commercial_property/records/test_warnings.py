"""An optional rating table that is absent moves the result, so it is pointed out."""

import pytest

from ratemaking_assets.lines.commercial_property.records import warnings
from support.property_records import G1, opened
from support.records import record_warnings, sample

VARIED = [{}, {"territory": "02", "construction": "fire_resistive", "protection_class": "9"}]


def test_the_sample_raises_no_warning(tmp_path):
    review = sample("commercial_property", tmp_path, 50_000)
    assert record_warnings(review) == []
    assert review.open().flagged(warnings.amounts_are_not_rated).is_empty()


@pytest.mark.parametrize(
    ("absent", "columns"),
    [
        ([], []),
        (["territories"], ["territory"]),
        (["rating_factors"], ["construction", "protection_class"]),
        (["rating_factors", "class_loss_costs"], []),
    ],
)
def test_codes_that_policies_differ_in_and_no_table_rates_are_named(state, absent, columns):
    for table in absent:
        state.file(table).unlink()
    found = opened(state, VARIED).flagged(warnings.codes_are_not_rated)
    assert found.rows() == [(G1, column, 2) for column in columns]


def test_a_coverage_that_is_extended_without_limit_factors_is_named(state):
    state.write("limit_factors", f"segment,coverage,amount,factor\n{G1},buildings,1000,1\n")
    policies = [{}, {"coverage": "contents"}, {"coverage": "time_element"}]
    found = opened(state, policies).flagged(warnings.amounts_are_not_rated)
    assert found.rows() == [(G1, "contents")]
