"""How auto claims are limited and summed, on small cases worked out apart from the code."""

from datetime import date

import polars as pl
import pytest

from support.auto_records import (
    BI,
    CLAIM,
    COLLISION,
    COMPREHENSIVE,
    DAMAGE,
    FPB,
    PD,
    UIM,
    YEAR_2023,
    latest,
)
from support.records import write_records


def test_basic_limits_cap_each_person_and_then_the_accident(book):
    claims = [
        {"paid": 40_000, "allocated_expense": 3_000},
        {"paid": 10_000, "reserve_change": 10_000},
        {"paid": 15_000},
        {"paid": 30_000, "accident_id": "that evening"},
        {"paid": 7_000, "recovered": 1_000, "accident_date": "2024-03-02"},
        {"allocated_expense": 500, "accident_date": "2024-03-03"},
    ]
    found = latest(book([{}], claims))
    assert (found["losses"], found["claims"]) == (50_000 + 3_000 + 25_000 + 6_000 + 500, 5)


def test_property_damage_is_capped_by_accident_and_medical_by_person(book):
    policies = [{"segment": PD}, {"segment": FPB, "limit": 10_000}]
    claims = [{"segment": segment, "paid": 7_000} for segment in (PD, FPB) for _ in range(2)]
    review = book(policies, claims).open()
    assert (latest(review, PD)["losses"], latest(review, FPB)["losses"]) == (10_000, 10_000)


def test_a_triangle_caps_what_was_booked_at_each_age(book):
    old = {"claim_id": "A", "accident_date": "2022-05-01"}
    claims = [
        {
            **old,
            "transaction_date": "2022-06-01",
            "reserve_change": 8_000,
            "allocated_expense": 100,
        },
        {**old, "transaction_date": "2023-04-01", "paid": 60_000, "reserve_change": -8_000},
        {**old, "transaction_date": "2025-03-31", "recovered": 40_000},
        {**old, "transaction_date": "2025-04-01", "paid": 9_999},
    ]
    policy = {"effective_date": "2022-01-01", "expiration_date": "2023-01-01"}
    cells = book([policy], claims).table("triangles").filter(accident_year=2022)
    assert cells["age", "losses"].rows() == [(15, 8_100), (27, 25_100), (39, 20_100)]


def test_claims_alone_give_triangles(book):
    review = book([{}], [{"paid": 40_000}, {"segment": "work_loss", "paid": 900}])
    review.file("policies").unlink()
    cells = review.table("triangles")["segment", "losses"].rows()
    assert cells == [(BI, 25_000), (f"{FPB}_total_limits", 900)]


def test_claims_that_are_left_out(book):
    policies = [{"segment": UIM}, {"segment": COMPREHENSIVE}]
    claims = [
        {"segment": UIM, "paid": 70},
        {"segment": COMPREHENSIVE, "paid": 9, "cause": "meteor"},
    ]
    outcomes = book(policies, claims).table("record_reconciliation").filter(records="claims")
    assert outcomes["outcome", "detail", "losses"].rows() == [
        ("excluded_by_rule", "priced_by_model", 70),
        ("unknown_code", "cause", 9),
        ("read", None, 79),
    ]


def test_physical_damage_is_paid_by_calendar_year_at_the_base_deductible(book):
    policies = [{**DAMAGE, **YEAR_2023, "deductible": 250}, {**DAMAGE, "deductible": 1000}]
    small = {**DAMAGE, "claim_id": "A", "accident_date": "2023-12-01"}
    claims = [
        {**small, "transaction_date": "2023-12-10", "paid": 200, "reserve_change": 5_000},
        {**small, "transaction_date": "2024-01-10", "paid": 1_000, "allocated_expense": 77},
        {**small, "transaction_date": "2024-08-10", "recovered": 300},
        {**small, "transaction_date": "2025-01-10", "paid": 4_000},
        {**DAMAGE, "paid": 2_000},
    ]
    review = book(policies, claims)
    review.set("deductible_factors", "relativity", 0.8, deductible=1000)
    before, found = latest(review, COLLISION, 2023), latest(review, COLLISION)
    assert (before["losses"], before["claims"]) == (0, 0)
    assert (found["losses"], found["claims"]) == (900 - 250 + 2_000 / 0.8, 2)
    factor = pl.when(pl.col("deductible") == "1000").then(1.5)
    review.write(
        "deductible_factors", review.read("deductible_factors").with_columns(factor=factor)
    )
    assert latest(review, COLLISION)["losses"] == 650 + 3_000


def test_claim_costs_and_frequencies_are_paid_and_year_ended(book):
    policies = [
        {
            "policy_id": car,
            "effective_date": f"{year}-01-01",
            "expiration_date": f"{year + 1}-01-01",
        }
        for car in "PQ"
        for year in (2022, 2023, 2024)
    ]
    first, second, third = ({"claim_id": name, "accident_date": "2023-02-01"} for name in "ABC")
    claims = [
        {**first, "transaction_date": "2023-03-01", "paid": 20_000, "allocated_expense": 900},
        {**first, "transaction_date": "2024-02-01", "paid": 20_000},
        {**second, "transaction_date": "2023-03-01", "reserve_change": 9_000},
        {**second, "transaction_date": "2023-11-01", "paid": 22_000},
        {**third, "transaction_date": "2024-05-01", "paid": 9_000},
    ]
    series = book(policies, claims).table("trend_data")
    assert series["period_end", "claims", "claim_cost", "frequency"].rows() == [
        (date(2023, 12, 31), 2, 21_000, 100),
        (date(2024, 3, 31), 1, 27_000, pytest.approx(50, rel=0.003)),
        # The accident's limit leaves 3,000 for the third claimant.
        (date(2024, 6, 30), 2, 15_000, pytest.approx(100, rel=0.003)),
        (date(2024, 9, 30), 2, 15_000, pytest.approx(100, rel=0.003)),
        (date(2024, 12, 31), 1, 8_000, 50),
    ]


def test_first_party_layers(book):
    policies = [
        {"segment": FPB, "limit": 5_000},
        {"policy_id": "Q", "segment": FPB, "limit": 50_000},
        {"policy_id": "Q", "segment": "work_loss", "limit": 1_000_000},
    ]
    claims = [
        {"segment": FPB, "paid": 4_000},
        {"policy_id": "Q", "segment": FPB, "paid": 30_000, "allocated_expense": 100},
        {"policy_id": "Q", "segment": "work_loss", "paid": 700},
    ]
    assert book(policies, claims).table("first_party_experience").rows() == [
        ("added_medical", "basic_medical", 1, 5_100),
        ("added_medical", "added_medical", 1, 10_100),
        ("all", "added_medical", 2, 14_100),
        ("all", "total_limits", 2, 34_800),
    ]


def test_supplied_tables_win_over_claims(personal_auto):
    before = personal_auto.table()
    personal_auto.setting(
        "basic_limits",
        {BI: "15/30", PD: 5_000, "basic_medical": 5_000, "added_medical": 10_000},
    )
    day = {"accident_date": "2014-03-01", "transaction_date": "2014-04-01"}
    write_records(personal_auto, "claims", [{"claim_id": 1, "paid": 5, **day}], **CLAIM)
    tables = personal_auto.open().tables()
    assert tables["summary"].equals(before)
    assert tables["record_mix"].is_empty()
