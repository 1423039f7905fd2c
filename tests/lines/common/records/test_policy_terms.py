"""An expiration date that is not the first day without cover is pointed out."""

from datetime import date

import pytest

from ratemaking_assets.lines.common.records import policy_terms


def policies(*terms):
    return [
        {"policy_id": f"{last}-{number}", "effective_date": first, "expiration_date": last}
        for first, last, count in terms
        for number in range(count)
    ]


def test_a_placeholder_for_an_open_term_is_named_and_five_years_are_not(book):
    ends = {"2018-10-01": 3, "2018-10-02": 1, "2099-12-31": 2}
    book.policies(*policies(*(("2013-10-01", last, count) for last, count in ends.items())))
    found = book.open().flagged(policy_terms.terms_are_long)
    assert found.rows() == [(date(2099, 12, 31), 2), (date(2018, 10, 2), 1)]


@pytest.mark.parametrize(
    ("short", "whole", "is_named"), [(19, 180, True), (18, 0, False), (19, 181, False)]
)
def test_terms_that_end_on_their_last_day_of_cover_are_pointed_out(book, short, whole, is_named):
    inclusive = ("2013-10-01", "2014-09-30", short), ("2014-03-15", "2014-09-14", 1)
    book.policies(*policies(*inclusive, ("2013-08-31", "2014-02-28", whole)))
    found = book.open().flagged(policy_terms.terms_end_a_day_early)
    assert found.rows() == [(date(2014, 3, 15), date(2014, 9, 14), 20)] * is_named
