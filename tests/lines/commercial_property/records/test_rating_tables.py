"""Rating tables that the records need, or may take."""

import pytest

from support.property_records import G1, G2, opened


def test_premium_from_before_the_limit_curves_is_converted(state):
    state.write("limit_factors", f"segment,coverage,amount,factor\n{G1},buildings,100000,1.2")
    header = "segment,coverage,effective_date,factor"
    for effective_date, factor in (("2023-07-01", 1), ("2023-07-02", 0.9 * 1.2)):
        state.write("limit_off_balance_factors", f"{header}\n{G1},buildings,{effective_date},0.9")
        edit = opened(state, [{"rating_method": "specific"}]).table("exposure_edit")
        assert edit["manual_loss_costs"].item() == pytest.approx(540 * factor, rel=0.003)


def test_a_segment_without_classes_names_the_missing_tables(state):
    for table in ("classes", "class_codes", "class_loss_costs"):
        state.file(table).unlink()
    problems = opened(state, [{}]).problems(["record_reconciliation"])
    assert f"the policies of {G1} need rows in classes and class_codes" in str(problems[0])
    state.setting("experience.year_weights", [0.5, 0.5])
    review = opened(state, [{}, {"segment": G2, "territory": "coast"}])
    [check] = [check for check in review.line.warnings if check.name == "segment_cannot_be_rated"]
    assert review.flagged(check).rows() == [(G1, "classes and class_codes")]
