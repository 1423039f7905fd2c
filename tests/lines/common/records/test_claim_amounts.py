"""Amounts that are not what their heading says move the result, so they are pointed out."""

import pytest

from ratemaking_assets.lines.common.records import claim_amounts
from support.records import claims_of


def test_two_equal_payments_among_others_are_counted_and_pointed_out(book):
    later = {"transaction_date": "2015-01-01"}
    book.claims({}, {"paid": 40}, {"paid": 40}, {"paid": None, "reserve_change": 40}, later, later)
    assert book.only("losses") == 1120
    assert book.open().flagged(claim_amounts.transactions_are_repeated).rows() == [
        ("claims.csv", 4, 1, 40)
    ]


@pytest.mark.parametrize(("closing", "warnings"), [(0, [(20, 0)]), (-900, [])])
def test_reserve_balances_in_place_of_changes_are_pointed_out(book, closing, warnings):
    opened = claims_of(20, paid=None, reserve_change=900)
    book.claims(*opened, *claims_of(20, reserve_change=closing, transaction_date="2014-03-01"))
    assert book.open().flagged(claim_amounts.reserves_never_fall).rows() == warnings


@pytest.mark.parametrize(
    ("count", "day", "later", "smaller", "found"),
    [
        (50, "2014-03-01", 1200, 0, [(50, 0)]),
        (50, "2014-03-01", 1000, 2, [(50, 2)]),
        (50, "2014-03-01", 1200, 3, []),
        (49, "2014-03-01", 1200, 0, []),
        (50, "2014-02-01", 1200, 0, []),
    ],
    ids=["rising", "carried on", "some fall", "by chance", "on one day"],
)
def test_running_totals_in_place_of_payments_are_pointed_out(
    book, count, day, later, smaller, found
):
    again = claims_of(count, transaction_date=day, paid=later)
    book.claims(*claims_of(count), *({**c, "paid": 5} for c in again[:smaller]), *again[smaller:])
    assert book.open().flagged(claim_amounts.payments_never_fall).rows() == found


@pytest.mark.parametrize(
    ("equal", "others", "is_named"), [(20, 0, True), (19, 0, False), (20, 380, False)]
)
def test_incurred_losses_in_place_of_reserves_are_pointed_out(book, equal, others, is_named):
    claims = claims_of(equal + others)
    book.claims(*({**c, "reserve_change": 1000} for c in claims[:equal]), *claims[equal:])
    assert (
        book.open().flagged(claim_amounts.reserves_equal_payments).rows() == [(20, 20)] * is_named
    )


@pytest.mark.parametrize(
    ("others", "paid", "is_named"),
    [(600, 2e5, True), (601, 2e5, False), (3, 100_001, True), (3, 1e5, False), (0, 1e8, False)],
)
def test_a_claim_that_outweighs_its_year_is_named_with_its_place(book, others, paid, is_named):
    book.claims(*claims_of(others), {"claim_id": "X", "paid": paid})
    found = book.open().flagged(claim_amounts.claim_outweighs_its_year)
    assert found.rows() == [("claims.csv", others + 2, "X", paid, paid + 1000 * others)] * is_named
