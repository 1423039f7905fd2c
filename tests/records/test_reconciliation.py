"""Nothing vanishes: each record is used, left out for a reason, or refused by its place."""

import polars as pl
import pytest

from ratemaking_assets.lines.common.records.claim_exports import claims_stop_early
from ratemaking_assets.lines.common.records.reconciliation import every_record_is_accounted_for
from ratemaking_assets.records import overlaps
from support.reviews import ratemaking, row


@pytest.fixture
def mixed(book):
    book.policies(
        {"premium": 400},
        {"policy_id": "P2", "county": "Atlantis"},
        {"policy_id": "P3", "end_date": "2015-01-01"},
        {"policy_id": "P4", "effective_date": "2014-10-01", "expiration_date": "2015-10-01"},
    )
    book.claims(
        {"paid": 1},
        {"paid": 2, "transaction_date": "2015-01-01"},
        {"claim_id": "C2", "paid": 4, "policy_id": "nobody"},
        {"claim_id": "C3", "paid": 8, "accident_date": "2013-09-30"},
        {"claim_id": "C4", "paid": 16, "cause": "meteor"},
        {"claim_id": "C5", "paid": 32, "policy_id": "P2"},
        {"claim_id": "C6", "paid": 64, "transaction_date": "2014-01-14"},
        {"claim_id": "C7", "paid": 128, "policy_id": "old", "accident_date": "2009-09-30"},
        {"claim_id": "C8", "paid": 256, "accident_date": "2014-10-01"}
        | {"transaction_date": "2014-10-02"},
        *[{"claim_id": "C9", "paid": 256}] * 2,
    )
    return book


def test_every_record_has_one_outcome(mixed):
    found = mixed.table("record_reconciliation")
    policies = found.filter(records="policies").select("outcome", "detail", "rows", "exposure")
    assert policies.rows() == [
        ("used", None, 1, 1),
        ("after_review", None, 1, 0),
        ("impossible_dates", "end_date", 1, 0),
        ("unknown_code", "county", 1, 1),
        ("read", None, 4, 2),
    ]
    assert found.filter(records="claims").select("outcome", "detail", "rows", "losses").rows() == [
        ("used", None, 1, 1),
        ("used_without_policy", None, 1, 128),
        ("after_review", None, 1, 256),
        ("after_evaluation", None, 1, 2),
        ("impossible_dates", "transaction_date", 1, 64),
        ("repeated", None, 2, 512),
        ("no_policy", None, 1, 4),
        ("outside_term", None, 1, 8),
        ("unknown_code", "cause", 1, 16),
        ("unknown_code", "county", 1, 32),
        ("read", None, 11, 1023),
    ]
    assert row(found, records="policies", outcome="used")["premium"] == 400
    assert row(found, outcome="no_policy")["rejected_share"] == pytest.approx(4 / 637)


def test_much_rejected_stops_the_review_and_the_rows_still_open(mixed):
    mixed.setting("records.maximum_rejected_share", 0.9)
    mixed.file("triangles").unlink()
    result = ratemaking("preview", mixed.path)
    assert result.exit_code == 1
    assert "99.84% of the losses are rejected" in result.stderr
    assert mixed.table("rejected_records").select("file", "row", "column", "value").rows() == [
        ("policies.csv", 3, "county", "Atlantis"),
        ("policies.csv", 4, "end_date", "2015-01-01"),
        ("claims.csv", 4, "policy_id", "nobody"),
        ("claims.csv", 5, "accident_date", "2013-09-30"),
        ("claims.csv", 6, "cause", "meteor"),
        ("claims.csv", 7, "county", "Atlantis"),
        ("claims.csv", 8, "transaction_date", "2014-01-14"),
        ("claims.csv", 11, "claim_id", "C9"),
    ]


def test_rejected_policy_rows_stop_it_too(book):
    book.policies({}, {"policy_id": "P2", "form": "9"})
    book.setting("records.maximum_rejected_share", 0.5)
    assert book.only("house_years") == 1
    book.setting("records.maximum_rejected_share", 0.49)
    assert "50.00% of the rows are rejected (unknown code in form)" in book.refusal(
        "record_experience"
    )


def test_a_claim_finds_the_row_of_its_unit_and_day(book):
    book.policies(
        {"unit": "1", "end_date": "2014-01-15"},
        {"unit": "1", "start_date": "2014-01-15", "county": "Bucks"},
        {"unit": "2", "county": "Erie"},
    )
    book.claims({"unit": "1"}, {"claim_id": "C2", "unit": "2", "paid": 7})
    losses = book.table("record_experience").select("territory", "losses")
    assert losses.rows() == [("33", 0), ("37", 7), ("44", 1000)]


@pytest.mark.parametrize("rows_at_once", [2, 1000])
def test_days_that_are_covered_twice_are_refused(book, monkeypatch, rows_at_once):
    monkeypatch.setattr(overlaps, "ROWS_AT_ONCE", rows_at_once)
    renewal = {"effective_date": "2014-10-01", "expiration_date": "2015-10-01"}
    book.policies({}, renewal, {"policy_id": "P2"}, {"start_date": "2014-09-30"}, {"unit": "2"})
    [message] = book.refusal("policies").splitlines()
    assert "policies.csv, row 5 (policy_id P1, segment owners)" in message
    assert "it covers 2014-09-30, as row 2 does" in message


def test_an_overlap_is_found_whatever_its_policy_hashes_to(book, monkeypatch):
    monkeypatch.setattr(overlaps, "ROWS_SHOWN", 100)
    monkeypatch.setattr(overlaps, "ROWS_AT_ONCE", 30)
    late = {"effective_date": "2199-12-31", "expiration_date": "2200-12-31"}
    book.policies(*({"policy_id": n, **term} for n in range(20) for term in ({}, {}, late, late)))
    assert len(book.open().problems(["policies"])) == 40


def test_a_claim_that_is_described_in_two_ways_is_refused(book):
    book.claims({}, {"cause": "wind", "paid": 5})
    message = book.refusal("record_reconciliation")
    assert "claims.csv, row 3 (claim_id C1), column cause: it is wind, and fire in row 2" in message


def test_outcomes_that_do_not_add_up_are_caught(mixed):
    sound = mixed.table("record_reconciliation")
    check = every_record_is_accounted_for.function
    assert not list(check(sound))
    causes = [problem.cause for problem in check(sound.filter(pl.col("outcome") != "no_policy"))]
    assert causes == [
        "the claims have 11 rows, and their outcomes 10",
        "the claims have 1,023 losses, and their outcomes 1,019",
    ]


@pytest.mark.parametrize(("day", "warnings"), [("2014-11-30", 1), ("2014-12-01", 0)])
def test_claims_that_stop_before_the_evaluation_are_pointed_out(book, day, warnings):
    book.claims({"transaction_date": day})
    assert len(book.open().flagged(claims_stop_early)) == warnings
