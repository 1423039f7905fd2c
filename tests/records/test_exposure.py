"""Exposure and premium, earned by day."""

import random
from collections import Counter
from datetime import date, timedelta

import pytest

from support.reviews import row


def term(effective, expiration, **others):
    return {"effective_date": effective, "expiration_date": expiration, **others}


@pytest.mark.parametrize(
    ("policy", "earned"),
    [
        (term("2013-01-01", "2014-01-01"), {2013: 273 / 365, 2014: 92 / 365}),
        (term("2012-01-01", "2013-01-01"), {2012: 274 / 366, 2013: 92 / 366}),
        (term("2012-02-29", "2013-02-28"), {2012: 215 / 365, 2013: 150 / 365}),
        (term("2013-08-31", "2014-02-28"), {2013: 0.5 * 31 / 181, 2014: 0.5 * 150 / 181}),
        (term("2014-01-01", "2014-02-15"), {2014: 45 / 365.25}),
        (term("2014-09-30", "2015-09-30"), {2014: 1 / 365}),
        (term("2013-01-01", "2014-01-01", end_date="2013-03-01"), {2013: 59 / 365}),
        (
            term("2010-04-01", "2013-04-01"),
            {2010: 549 / 1096, 2011: 1095 / 1096, 2012: 1098 / 1096, 2013: 546 / 1096},
        ),
    ],
    ids=["annual", "leap", "leap day", "six months", "odd", "last day", "cancelled", "three years"],
)
def test_a_term_is_earned_evenly_over_its_days(book, policy, earned):
    book.policies(policy)
    assert book.by_year("house_years") == pytest.approx(earned, abs=1e-6)


def test_an_endorsement_is_rated_from_its_day_and_a_flat_cancellation_earns_nothing(book):
    book.policies(
        {"end_date": "2013-12-13"},
        {"start_date": "2013-12-13", "form": "5"},
        {"policy_id": "P2", "end_date": "2013-10-01"},
    )
    assert book.only("house_years") == pytest.approx(1)
    assert book.only("aggregate_loss_costs") == pytest.approx(95.23 * (0.2 + 0.8 * 1.25))


@pytest.mark.parametrize("review_date", ["2014-03-31", "2014-06-30", "2014-12-31"])
def test_years_end_on_any_quarter_and_agree_with_a_count_of_days(book, review_date):
    book.path = book.path.parent.rename(book.path.parent.with_name(review_date)) / "PA"
    last, chance = date.fromisoformat(review_date), random.Random(review_date)
    policies, expected = [], Counter()
    for number in range(60):
        first = date(chance.randint(2010, 2014), chance.randint(1, 12), chance.randint(1, 28))
        years = chance.randint(1, 3)
        expiration = first.replace(year=first.year + years)
        days = (expiration - first).days
        start, end = sorted(first + timedelta(chance.randint(0, days)) for _ in range(2))
        policies.append(term(first, expiration, policy_id=number, start_date=start, end_date=end))
        for day in (start + timedelta(n) for n in range((end - start).days)):
            if day <= last:
                expected[day.year + (day.month > last.month)] += years / days
    book.policies(*policies)
    assert book.by_year("house_years") == pytest.approx(dict(expected), abs=1e-5)


def test_premiums_are_brought_to_the_present_level_policy_by_policy(book):
    book.write(
        "rate_changes",
        "segment,effective_date,change\nowners,2013-10-01,0.10\nowners,2014-04-01,0.05\n",
    )
    book.policies(
        {"premium": 1000},
        term("2013-09-30", "2014-09-30", policy_id="P2", premium=365),
        term("2014-04-01", "2014-10-01", policy_id="P3", premium=200),
    )
    year = row(book.table("on_level_premiums"), year=2014)
    assert year["earned_premium"] == pytest.approx(1000 + 364 + 200)
    assert year["on_level_premium"] == pytest.approx(1000 * 1.05 + 364 * 1.10 * 1.05 + 200)
    assert year["parallelogram_factor"] == pytest.approx(
        1.155 / (0.5 + 0.375 * 1.1 + 0.125 * 1.155)
    )
