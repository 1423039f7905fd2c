"""A class plan, a peril or an expense that is absent moves the result, so it is pointed out."""

import pytest

from ratemaking_assets.lines.personal_auto.records import warnings
from support.auto_records import BI, COLLISION, COMPREHENSIVE, DAMAGE, UM
from support.records import record_warnings, sample


def test_the_sample_raises_no_warning(tmp_path):
    assert record_warnings(sample("personal_auto", tmp_path, 50_000)) == []


def test_a_coverage_that_the_class_plan_leaves_out_is_named(book):
    classes = [{"unit": name, "rating_class": name} for name in ("adult", "youthful")]
    review = book([{**car, "segment": name} for car in classes for name in (BI, UM, COLLISION)])
    review.drop("class_factors", segment=COLLISION)
    found = review.open().flagged(warnings.codes_are_not_rated)
    assert found.rows() == [(COLLISION, "rating_class", 2)]


@pytest.mark.parametrize(("cause", "is_named"), [("glass", True), ("flood", False)])
def test_comprehensive_claims_without_wind_or_water_are_pointed_out(book, cause, is_named):
    own = {"segment": COMPREHENSIVE, "paid": 100}
    claims = [{**own, "cause": cause}, *[{**own, "cause": "theft"}] * 999]
    review = book([{"segment": COMPREHENSIVE}, DAMAGE], [*claims, {**DAMAGE, "cause": "hail"}])
    found = review.open().flagged(warnings.perils_have_no_claims)
    assert found.rows() == [("wind_and_water",)] * is_named


@pytest.mark.parametrize(
    ("in_claims", "in_factor", "left_out", "twice"),
    [
        (30, False, [], []),
        (None, True, [], []),
        (None, False, [("liability", 20)], []),
        (30, True, [], [("liability", 600)]),
    ],
)
def test_allocated_expense_must_count_once(book, in_claims, in_factor, left_out, twice):
    claim = {"paid": 100, "allocated_expense": in_claims}
    review = book([{}, DAMAGE], [*[claim] * 20, {**DAMAGE, "paid": 100, "allocated_expense": 7}])
    if in_factor:
        review.write("expenses", review.read("expenses").drop("allocated_lae"))
    opened = review.open()
    assert opened.flagged(warnings.allocated_expense_is_left_out).rows() == left_out
    assert opened.flagged(warnings.allocated_expense_counts_twice).rows() == twice
