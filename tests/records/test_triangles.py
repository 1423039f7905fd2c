"""Triangles from claim transactions."""

import pytest

from support.reviews import example


@pytest.fixture(autouse=True)
def owners_only(book):
    for table in ("experience", "territories"):
        book.write(table, book.read(table).filter(segment="owners"))


@pytest.fixture
def claims_only(book):
    book.file("triangles").unlink()
    book.file("policies").unlink()
    return book


def booked(day, **amounts):
    return {"accident_date": "2010-10-01", "transaction_date": day, "paid": None, **amounts}


def cells(review):
    by_year = review.table("triangles").group_by("accident_year", maintain_order=True).all()
    return {year["accident_year"]: year["losses"] for year in by_year.to_dicts()}


def test_a_claim_is_reserved_paid_reopened_and_recovered(claims_only):
    claims_only.claims(
        booked("2011-12-31", reserve_change=1000),
        booked("2012-01-01", paid=1200, reserve_change=-1000),
        booked("2014-03-01", reserve_change=500),
        booked("2014-12-31", recovered=300),
        booked("2015-01-01", paid=99999),
        {"claim_id": "late", "accident_date": "2013-09-30", "transaction_date": "2014-01-01"},
    )
    assert cells(claims_only) == {
        2011: [1000, 1200, 1200, 1400],
        2012: [0, 0, 0],
        2013: [0, 1000],
        2014: [0],
    }
    assert claims_only.table("triangles")["age"].unique().sort().to_list() == [15, 27, 39, 51]


def test_ages_follow_the_evaluation_date_and_years_their_setting(claims_only):
    claims_only.setting("development.evaluation_date", "2014-09-30")
    claims_only.setting("records.triangle_years", 2)
    claims_only.claims(
        booked("2011-01-01", paid=5),
        {"claim_id": "C2", "accident_date": "2013-01-01", "transaction_date": "2013-09-30"},
        {"claim_id": "C2", "accident_date": "2013-01-01", "transaction_date": "2013-10-01"},
    )
    assert claims_only.table("triangles").drop("segment").rows() == [
        (2013, 12, 1000),
        (2013, 24, 2000),
        (2014, 12, 0),
    ]


def test_a_rejected_claim_is_in_no_triangle(book):
    book.file("triangles").unlink()
    stray = {"claim_id": "C3", "segment": "ownrs", "accident_date": "2008-01-01"}
    book.claims({}, {"claim_id": "C2", "policy_id": "nobody"}, stray)
    assert cells(book) == {2014: [1000]}


def test_a_supplied_table_wins(book):
    book.claims({})
    assert book.table("triangles").equals(example("homeowners").table("triangles"))


def test_policies_alone_cannot_give_triangles(book):
    book.file("triangles").unlink()
    assert "Supply claims, or triangles" in book.refusal()


def test_claims_alone_cannot_give_experience(claims_only):
    claims_only.claims({})
    claims_only.file("experience").unlink()
    assert "policies must give it exposure" in claims_only.refusal("experience")
