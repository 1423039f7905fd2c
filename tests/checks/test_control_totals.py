"""Totals from an independent source."""

import pytest

from support.warnings import place, raised

CHECK = "control_total_differs"


def controlled(review, *rows):
    review.write("control_totals", "\n".join(["table,column,segment,year,total,tolerance", *rows]))
    return raised(review, CHECK)


def test_totals_of_a_table(texas):
    agreeing = (
        "experience,house_years,,2025,73000,",
        "experience,losses,HO-3,2025,75000000,1%",
        "territories,rows,,,18,",
        "triangles,rows,HO-4,2025,1,",
    )
    [warning] = controlled(texas, *agreeing, "experience,losses,HO-4,2025,678400,")
    assert place(warning) == ("experience.csv", (11,), "losses")
    assert "678,400 in control_totals.csv, row 6: a difference of -161" in str(warning)


def test_totals_of_records(book):
    book.claims(
        {"paid": 1000},
        {"claim_id": "C2", "paid": 250.25, "accident_date": "2013-10-01"},
        {"claim_id": "C3", "paid": 70, "accident_date": "2013-09-30"},
    )
    agreeing = ("claims,paid,owners,2014,1250.25,", "claims,rows,,,3,", "policies,rows,,2014,1,")
    [warning] = controlled(book, *agreeing, "claims,paid,,2013,700,")
    assert "claims (year 2013), column paid: the total is 70, but" in str(warning)


@pytest.mark.parametrize(
    ("control", "message"),
    [
        ("experiance,losses,,,1,", "Did you mean experience?"),
        ("experience,loses,,,1,", "Did you mean losses?"),
        ("territories,rows,,2025,1,", "territories has no year"),
        ("claims,paid,,,1,", "no dated records in claims"),
    ],
)
def test_a_total_that_cannot_be_checked_says_so(texas, control, message):
    [warning] = controlled(texas, control)
    assert place(warning) == ("control_totals.csv", (2,), None)
    assert message in str(warning)
