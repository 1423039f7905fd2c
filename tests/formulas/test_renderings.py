"""Footnotes, lineage and Excel formulas of the homeowners example."""

import pytest

from ratemaking_assets.formulas.cells import Apply, Cell, Literal, SelectionCell, cell
from ratemaking_assets.formulas.footnotes import as_text, footnotes
from ratemaking_assets.formulas.lineage import column_lineage
from ratemaking_assets.formulas.to_excel import Address, excel_formula
from support.reviews import example


def note(table, column, **options):
    return as_text(footnotes(example("homeowners").rows(table), **options)[column])


def locate(leaf):
    """A sheet for each table, with its columns from A and its rows from 1."""
    if isinstance(leaf, Cell):
        return Address(leaf.table, leaf.row, list(leaf.sheet.columns).index(leaf.column))
    return Address("Picks", 0, 0) if isinstance(leaf, SelectionCell) else None


def formula(table, row, column):
    return excel_formula(cell(example("homeowners").rows(table), row, column).term, locate, table)


def test_a_footnote_names_its_columns_and_their_exhibits():
    assert note("filed_loss_costs", "filed_change") == (
        "`filed_relative_factor` / `state_relative_factor` × (1 + `statewide_change`) − 1, "
        "to 3 places"
    )
    assert note("summary", "aggregate_loss_costs") == (
        "`statewide_indications.aggregate_loss_costs`; for total: the sum over the segments"
    )


def test_a_footnote_leaves_out_what_the_review_does_not_use():
    assert "loss trend" not in note("composite_projection_factors", "factor")
    assert "loss trend" in note("composite_projection_factors", "factor", in_full=True)


def test_lineage_looks_through_working_columns():
    lineage = column_lineage(example("homeowners").rows("first_dollar_factors"))
    assert lineage["weighted_cost_factor"] == [
        ("current_cost_factors", "factor"),
        ("settings", "experience.year_weights"),
    ]


@pytest.mark.parametrize(
    ("table", "row", "column", "expected"),
    [
        ("filed_loss_costs", 0, "filed_loss_cost", "=ROUND(C1*(1+G1),2)"),
        ("lae_factors", 0, "average_ratio", "=ROUND(AVERAGE('lae_ratios'!$E$1:$E$5),3)"),
        ("lae_factors", 0, "selected_ratio", "=IF(ISNUMBER(Picks!$A$1),Picks!$A$1,B1)"),
        ("summary", 3, "filed_change", "=ROUND(SUMPRODUCT(D1:D3,B1:B3)/SUM(B1:B3),3)"),
        ("experience_ratios", 5, "excess_losses", "=0"),
    ],
)
def test_an_excel_formula_is_as_a_person_would_write_it(table, row, column, expected):
    assert formula(table, row, column) == expected


def test_excel_keeps_the_meaning_of_signs_and_powers():
    minus = Apply("neg", (Apply("^", (Literal(-2), Literal(2))),))
    term = Apply("-", (minus, Apply("-", (Literal(1), Literal(3)))))
    assert excel_formula(term, locate, "") == "=-((-2)^2)-(1-3)"
