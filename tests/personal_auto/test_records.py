"""Small books of personal auto records, each worked out apart from the code."""

import shutil
from datetime import date

import polars as pl
import pytest
from calculator import to
from record_support import sample, write_records

from support import ReviewCopy, row

BI, PD, FPB = "bodily_injury", "property_damage", "first_party_benefits"
UM, UIM = "uninsured_motorists", "underinsured_motorists"
COMPREHENSIVE, COLLISION = "comprehensive", "collision"
POLICY = {
    "policy_id": "P",
    "segment": BI,
    "effective_date": "2024-01-01",
    "expiration_date": "2025-01-01",
    "territory": "01",
    "rating_class": "senior",
    "tort": "full",
    "limit": "25/50",
    "stacking": "non_stacked",
    "cars": "single_car",
    "deductible": 500,
    "model_year": 2024,
    "symbol": "11",
}
CLAIM = {
    "policy_id": "P",
    "segment": BI,
    "accident_date": "2024-03-01",
    "transaction_date": "2024-04-01",
}
YEAR_2023 = {"effective_date": "2023-01-01", "expiration_date": "2024-01-01"}
DAMAGE = {"segment": COLLISION}


@pytest.fixture(scope="module")
def manual(tmp_path_factory):
    """The sample's settings and tables, with round loss costs and no records."""
    review = sample("personal_auto", tmp_path_factory.mktemp("manual"), 100)
    review.set("present_loss_costs", "present_loss_cost", 105)
    review.set("present_uninsured_loss_costs", "present_loss_cost", 20)
    review.set("added_benefits", "present_loss_cost", 10)
    review.set("present_underinsured_loss_costs", "present_loss_cost", 30)
    review.file("rate_changes").unlink()
    for name in ("policies", "claims"):
        shutil.rmtree(review.path / name)
    return review.path


@pytest.fixture
def book(manual, tmp_path):
    review = ReviewCopy(shutil.copytree(manual, tmp_path.joinpath(*manual.parts[-3:])))

    def written(policies, claims=()):
        write_records(review, "policies", policies, **POLICY)
        if claims:
            numbered = [{"claim_id": number, **claim} for number, claim in enumerate(claims)]
            write_records(review, "claims", numbered, **CLAIM)
        return review

    return written


def latest(review, segment=BI, year=2024):
    return row(review.table("record_experience"), segment=segment, territory="01", year=year)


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


def comprehensive(territory, year, cause, paid):
    days = {"accident_date": f"{year}-03-01", "transaction_date": f"{year}-04-01"}
    return {
        "segment": COMPREHENSIVE,
        "policy_id": f"{territory}-0",
        "cause": cause,
        "paid": paid,
        **days,
    }


def test_the_filing_s_case_of_wind_and_water_by_territory(book):
    """The filing's table C6-3, built up from records."""
    cases = {
        "01": (0.25, 500_000, 14_000, 1_500, 500),
        "02": (0.75, 100_000, 5_000, 800, 400),
        "03": (0.2, 250_000, 10_000, 1_000, 400),
    }
    policies, claims = [], []
    for code, (_, losses, cars, count, wind_claim) in cases.items():
        policies += [
            {"policy_id": f"{code}-{car}", "segment": COMPREHENSIVE, "territory": code}
            for car in range(cars)
        ]
        amounts = [100] * (count - 1) + [losses - 100 * (count - 1)]
        claims += [comprehensive(code, 2024, "theft", paid) for paid in amounts]
        claims.append(comprehensive(code, 2024, "hail", wind_claim))
    review = book(policies, claims)
    review.setting("rounding", "none")
    ratios = "".join(f"{code},{case[0]}\n" for code, case in cases.items())
    review.write("territory_wind_ratios", f"territory,wind_ratio\n{ratios}")
    review.write(
        "excess_history", "year,wind_and_water_losses,paid_losses\n2023,400,1250\n2024,400,1250\n"
    )
    found = review.table("territory_wind_provisions")
    assert found["wind_provision"].to_list() == pytest.approx([200_000, 120_000, 80_000])
    assert found["loss_cost"].to_list() == pytest.approx([50, 44, 33])
    assert found["claims"].to_list() == pytest.approx([1_900, 1_100, 1_200])
    review.drop("territory_wind_ratios", territory="02")
    assert "no row for territory 02" in review.refusal("territory_wind_provisions")


@pytest.mark.parametrize(("state_wind", "cap"), [(100, 0.5), (10, 0.25)])
def test_a_territory_s_yearly_wind_ratios_are_capped(book, state_wind, cap):
    policies = [{"policy_id": "01-0", "segment": COMPREHENSIVE, **term} for term in ({}, YEAR_2023)]
    claims = [comprehensive("01", year, "glass", 1_000) for year in (2023, 2024)]
    claims += [comprehensive("01", 2023, "flood", 100), comprehensive("01", 2024, "wind", 9_000)]
    review = book(policies, claims)
    assert review.table("excess_history").rows() == [(2023, 100, 1_100), (2024, 9_000, 10_000)]
    years = "".join(f"{year},{state_wind},{1000 + state_wind}\n" for year in (2023, 2024))
    review.write("excess_history", f"year,wind_and_water_losses,paid_losses\n{years}")
    assert review.table("territory_wind_ratios").rows() == [("01", pytest.approx((0.1 + cap) / 2))]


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
