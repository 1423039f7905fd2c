"""How auto policies are rated and counted, on small cases worked out apart from the code."""

from datetime import date

import polars as pl
import pytest

from support.auto_records import (
    BI,
    COLLISION,
    COMPREHENSIVE,
    DAMAGE,
    FPB,
    PD,
    UIM,
    UM,
    YEAR_2023,
    latest,
)
from support.calculator import to
from support.reviews import row


@pytest.mark.parametrize(
    ("policy", "loss_costs"),
    [
        ({}, 105),
        ({"rating_class": "youthful", "tort": "limited"}, 63 * 2),
        ({"segment": PD, "tort": "limited"}, 105),
        ({"end_date": "2024-04-01"}, 105 * 91 / 366),
        ({"segment": UM, "tort": "limited", "cars": "multi_car", "limit": "100/300"}, 12 * 0.8),
        # Loss costs are stated for the filed base year, one newer than the present base.
        ({**DAMAGE, "symbol": "20", "deductible": 1000}, 105 / 1.05 * 1.4),
        ({**DAMAGE, "model_year": 2022}, 100 * 0.91),
        ({**DAMAGE, "model_year": 2025}, 100),
        ({**DAMAGE, "model_year": 1995}, 100 * 0.58),
        # The next model year starts in October.
        ({**DAMAGE, "effective_date": "2024-10-01", "expiration_date": "2025-01-01"}, 95 / 4),
    ],
)
def test_extension_of_exposures(book, policy, loss_costs):
    found = latest(book([policy]), policy.get("segment", BI))
    assert found["loss_costs"] == pytest.approx(loss_costs)


def test_a_six_month_loss_cost_counts_twice_a_year(book):
    review = book([{"expiration_date": "2024-07-01"}])
    review.setting("policy_months", 6)
    found = latest(review)
    assert (found["exposures"], found["loss_costs"]) == pytest.approx((0.5, 105))


@pytest.mark.parametrize(
    ("policy", "column"),
    [
        ({"segment": "towing"}, "segment"),
        ({"territory": "09"}, "territory"),
        ({"tort": None}, "tort"),
        ({"rating_class": "pilot"}, "rating_class"),
        ({"limit_type": "combined"}, "limit_type"),
        ({"segment": FPB}, "limit"),
        ({"segment": "work_loss", "limit": 5}, "limit"),
        ({"segment": UM, "limit": "high"}, "limit"),
        ({"segment": UM, "cars": None}, "cars"),
        ({"segment": UIM, "stacking": None}, "stacking"),
        ({**DAMAGE, "deductible": 750}, "deductible"),
        ({**DAMAGE, "model_year": 1985}, "model_year"),
        ({**DAMAGE, "model_year": None}, "model_year"),
        ({**DAMAGE, "symbol": "99"}, "symbol"),
    ],
)
def test_a_row_that_cannot_be_rated_is_rejected(book, policy, column):
    rejected = book([{"policy_id": "Q"}, policy]).table("rejected_records")
    assert rejected["row", "outcome", "column"].rows() == [(3, "unknown_code", column)]


def test_provisions_and_aggregates(book):
    single = {"policy_id": "Q", "limit_type": "single", "rating_class": "youthful"}
    limited = {"policy_id": "Q", "tort": "limited", "cars": "multi_car"}
    policies = [
        *({"segment": segment} for segment in (BI, PD, UM, UIM)),
        *({"segment": segment, **single} for segment in (BI, PD)),
        {"segment": FPB, "limit": 5_000},
        {**limited, "segment": FPB, "limit": 10_000},
        {**limited, "segment": "work_loss", "limit": 1_000_000},
        {**limited, "segment": UM, "limit": "50/100", "stacking": "stacked"},
        {"policy_id": "R", "segment": UIM, "limit": "250/500"},
        {"segment": UM, **YEAR_2023},
    ]
    review = book(policies).open()
    factors = review.table("increased_limits")

    def factor(segment, limit):
        return row(factors, segment=segment, limit=limit)["present_factor"]

    two, three = (to(2, to(2, 20 * factor(UM, limit)) * 0.8) for limit in ("100/200", "150/300"))
    stacked = to(2, 0.6 * two + 0.4 * three)
    benefit = 10 * 0.6 * 0.8
    assert {
        (s, basis): (p, total) for s, basis, p, total in review.table("present_level").rows()
    } == {
        ("single_limit", "basic_limits"): (
            None,
            to(0, 210 * factor(BI, "100000") + 210 * 1.1 * 0.9),
        ),
        (BI, "basic_limits"): (157.5, 105),
        (PD, "basic_limits"): (157.5, 105),
        (FPB, "basic_limits"): (84, 168),
        (FPB, "excess"): (to(2, benefit / 2), None),
        (FPB, "total_limits"): (None, to(0, 105 + to(0, 63 * 1.25) + benefit)),
        (UM, "basic_limits"): (14.8, 30),
        (UM, "basic_limits_all_years"): (to(2, 49.6 / 3), None),
        (UM, "total_limits"): (None, to(0, 20 + stacked * 0.6)),
        (UIM, "total_limits"): (None, 60),
    }


def test_exposures_by_tier_and_car_months_by_limit(book):
    policies = [
        {"segment": UM, "effective_date": "2023-07-01", "expiration_date": "2024-07-01"},
        {"segment": UM, "effective_date": "2024-07-01", "expiration_date": "2025-07-01"},
        {
            "policy_id": "Q",
            "segment": UM,
            "territory": "02",
            "limit": "250/500",
            "end_date": "2024-07-02",
        },
        {
            "segment": UIM,
            "territory": "03",
            "tort": "limited",
            "stacking": "stacked",
            "limit": 100_000,
        },
    ]
    review = book(policies).open()
    earned = review.table("tier_exposures").filter(pl.col("exposures") > 0)
    assert earned.rows() == [
        (UM, "1", "full", pytest.approx(182 / 366 + 184 / 365 + 0.5)),
        (UIM, "2", "limited", pytest.approx(1)),
    ]
    assert review.table("written_limits").rows() == [
        (UM, "1", "full", "non_stacked", "25/50", pytest.approx(12)),
        (UM, "1", "full", "non_stacked", "other_split", pytest.approx(6)),
        (UIM, "2", "limited", "stacked", "100000", pytest.approx(12)),
    ]


def test_vehicle_ages_and_deductibles(book):
    cars = [
        {"policy_id": "P"},
        {"policy_id": "Q", "model_year": 2022, "deductible": 250},
        {
            "policy_id": "R",
            "model_year": 2023,
            "effective_date": "2023-07-02",
            "expiration_date": "2024-07-02",
        },
    ]
    review = book(
        [{**car, "segment": s} for car in cars for s in (COMPREHENSIVE, COLLISION)]
    ).open()
    ages = review.table("vehicle_ages").filter(**DAMAGE)
    assert ages.filter(basis="earned")["share"].to_list() == pytest.approx([0.6, 0, 0.4])
    ahead = ages.filter(period_end=date(2027, 6, 30))
    assert ahead["share"].to_list() == pytest.approx([0.5, 0, 0.5])
    bought = review.table("deductibles").filter(**DAMAGE)["aggregate_loss_costs"]
    assert bought.to_list() == pytest.approx([91, 150, 0])


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda review: review.setting("basic_limits", None), "need basic_limits.bodily_injury"),
        (lambda review: review.setting("basic_limits.added_medical", None), "added_medical"),
        (lambda review: review.drop("present_loss_costs", territory="03"), "territory 03"),
        (lambda review: review.drop("present_uninsured_loss_costs", tier=2), "no row for tier 2"),
        (
            lambda review: review.drop("deductible_factors", deductible=500),
            "must have relativity 1",
        ),
        (lambda review: review.set("deductible_factors", "relativity", 1), "only the base"),
    ],
)
def test_what_rating_needs_is_asked_for(book, spoil, message):
    review = book([{}])
    spoil(review)
    assert message in review.refusal("record_experience")
