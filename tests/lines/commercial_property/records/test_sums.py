"""Each rule for commercial property records, on small cases worked out apart from the code."""

from datetime import date

import polars as pl
import pytest

from support.property_records import COVERAGES, G1, G2, SC, opened, set_indices
from support.records import write_records
from support.reviews import row

WIND = {"segment": G2, "territory": "coast", "premium": 560}  # 0.2, and 0.08 for hurricane
SPECIFIC = {"rating_method": "specific"}


def total(review, column, **keys):
    return review.table("record_experience").filter(True, **keys)[column].sum()


def outcomes(review, records):
    rows = review.table("record_reconciliation").filter(records=records).drop_nulls("detail")
    return {(outcome, detail): n for outcome, detail, n in rows["outcome", "detail", "rows"].rows()}


def test_what_is_excluded_takes_its_claims_with_it(state):
    policies = [{"subline": "015"}, {"program": "farm"}, {"subline": "060"}, {"deductible": 1e5}]
    claims = [{"policy_id": number, "paid": 100} for number in range(4)]
    review = opened(state, policies, [*claims, {"paid": 900, "cause": "terrorism"}])
    rules = {("excluded_by_rule", rule): 1 for rule in ("farm", "subline", "large_deductible")}
    assert outcomes(review, "policies") == rules
    assert outcomes(review, "claims") == {**rules, ("excluded_by_rule", "terrorism"): 1}
    assert (total(review, "loss_costs"), total(review, "incurred_losses")) == (540, 100)


def test_a_percentage_deductible_is_rejected_and_a_waiting_period_is_not(state):
    review = opened(state, [{}, {"deductible": 2}, {"deductible": 3, "coverage": "time_element"}])
    assert review.table("rejected_records")["row", "column"].rows() == [(3, "deductible")]


@pytest.mark.parametrize(
    ("deductible", "factor", "cause"), [(1000, 0.9, "below 1 above"), (250, 1.1, "above 1 below")]
)
def test_a_rating_relativity_is_no_loss_elimination_factor(state, deductible, factor, cause):
    opened(state, [{"deductible": deductible}])
    state.write("deductible_factors", f"segment,deductible,factor\n{G1},{deductible},{factor}")
    assert f"it cannot be {cause} the base deductible" in state.refusal("record_experience")


def test_an_unknown_code_is_named(state):
    faults = {
        "class_code": {"class_code": "9999"},
        "territory": {"territory": "09"},
        "policy_type": {"policy_type": "70"},
        "construction": {"construction": "straw"},
        "protection_class": {"protection_class": "11"},
        "deductible": {"deductible": 750},
        "subline": {"subline": "025"},
        "symbol": {**WIND, "symbol": "Z"},
        "occupancy": {"segment": SC, "coverage": "contents", "occupancy": "zoo"},
        "premium": {**SPECIFIC, "premium": 0},
    }
    review = opened(state, [{}, *faults.values()])
    rejected = review.table("rejected_records")
    assert rejected["column"].to_list() == list(faults)
    assert rejected["value"][:3].to_list() == ["9999", "09", "70"]


def test_codes_lead_to_rating_groups_and_categories(state):
    state.write("class_codes", state.read("class_codes").write_csv() + f"{SC},office,,04\n")
    contents = {"segment": SC, "coverage": "contents", "occupancy": "office"}
    policies = [
        {"class_code": "0702", "occupancy": "mercantile"},
        {"segment": SC},
        {"segment": SC, "coverage": "time_element"},
        {**contents, "class_code": "0702"},
        {**contents, "class_code": "1234"},
    ]
    found = opened(state, policies).table("record_experience")["class", "coverage"].rows()
    assert found == [
        ("08", "buildings"),
        ("01", "buildings"),
        ("01", "time_element"),
        ("03", "contents"),
        ("04", "contents"),
    ]


def test_exposures_are_extended_at_every_factor(state):
    curve = [(65_536, 1.0), (200_000, 0.8), (400_000, 0.7)]
    rows = "".join(f"{G1},buildings,{amount},{factor}\n" for amount, factor in curve)
    state.write("limit_factors", "segment,coverage,amount,factor\n" + rows)
    state.setting("rating.exposure_edit", [1e-6, 10])
    state.set("written_changes", "change", 0.1, series=G1, coverage="buildings", year=2024)
    state.select("written_change", G1, "buildings", 0)
    rated = {"territory": "03", "protection_class": "9", "policy_type": "32"}
    amounts = [50_000, 65_536, 250_000, 8_000_000]
    review = opened(state, [{**rated, "amount_of_insurance": amount} for amount in amounts])
    hundreds = 500 + 655.36 + 2500 * 0.775 + 80_000 * 0.7
    manual = hundreds * 0.45 * 1.3 * 1.2 * 1.4
    assert total(review, "manual_loss_costs") == pytest.approx(manual)
    # The year earns 7/8 from policies that were written before the growth of 10%.
    assert total(review, "loss_costs") == pytest.approx(manual * 0.8 * 1.088)


def test_premium_is_on_leveled_where_exposure_cannot_be_extended(state):
    state.write("level_history", f"segment,coverage,effective_date,change\n{G1},all,2024-01-01,0.1")
    policies = [
        {"premium": 1900},
        {"premium": 2000},  # on-leveled, it is over twice the extended 540
        {**SPECIFIC, "premium": 3000, "rating_modification": 0.75, "deductible": 1000},
        {"amount_of_insurance": None, "premium": 400},
    ]
    review = opened(state, policies)
    edit = dict(review.table("exposure_edit")["basis", "manual_loss_costs"].rows())
    expected = {"extended": 540, "failed_edit": 1100, "no_manual_loss_cost": 2000 * 1.21 + 220}
    assert edit == pytest.approx(expected)
    assert total(review, "unadjusted_loss_costs") == pytest.approx(7300 / 2)


def test_the_most_detailed_change_of_each_day_applies(state):
    statewide = [("all", "2023-07-01", 0.5), ("all", "2023-10-01", 0.1), ("all", "2024-02-01", 0.2)]
    rows = [(G1, *change) for change in [*statewide, ("time_element", "2024-02-01", -0.25)]]
    columns = ["segment", "coverage", "effective_date", "change"]
    state.write("level_history", pl.DataFrame(rows, schema=columns, orient="row"))
    state.write("classes", state.read("classes").with_columns(old_category=pl.lit("05")))
    state.write(
        "class_level_history",
        "segment,effective_date,territory,rating_method,class,change\n"
        f"{G1},2023-10-01,02,,,0.3\n{G1},2023-10-01,02,specific,04,0.4\n{SC},2023-10-01,,,old_05,0.6\n",
    )
    policies = [
        {},
        {"coverage": "time_element"},
        {"territory": "02"},
        {"territory": "02", "class_code": "0520"},
        {"segment": SC, "amount_of_insurance": None},
    ]
    review = opened(state, [{**SPECIFIC, "premium": 200, **policy} for policy in policies])
    found = review.table("record_experience")["manual_loss_costs"].to_list()
    assert found == pytest.approx([110 * 1.2, 110 * 1.2 * 0.75, 130 * 1.2, 140 * 1.2, 160])


def test_a_combined_coverage_is_shared_by_the_buildings_weight(state):
    review = opened(state, [{"coverage": "combined", "premium": 2000}], [{"paid": 100}])
    found = review.table("record_experience")["coverage", "loss_costs", "trended_losses"].rows()
    assert found == [("buildings", 700, 70), pytest.approx(("contents", 300, 30))]


def test_a_loss_is_trended_from_its_own_day_and_its_first_dollar(state):
    set_indices(state, 1.1)
    state.setting("rounding", "none")
    state.select("severity_trend", G1, "buildings", 0.21)
    policies = [{}, {"coverage": "time_element"}, {"deductible": 250}, {"deductible": 1000}]
    types = [
        {**policy, "policy_type": t}
        for policy, t in zip(policies, ["10", "32", "34", "37"], strict=True)
    ]
    claims = [{"policy_id": number, "paid": 1000} for number in range(4)]
    early = {"paid": 600, "accident_date": "2023-07-16"}
    review = opened(state, types, [*claims, early, {**early, "paid": 400}])
    adjustments = review.table("loss_trend_adjustments").filter(segment=G1)
    buildings, _, time_element = 1.1 * (1 + adjustments["severity_change"])
    assert buildings == pytest.approx(1.21, abs=0.003)
    # The middle of January 2024 is 35.5 months before the future accident date.
    trend, earlier = buildings ** (35.5 / 12), buildings ** (41.5 / 12)
    expected = [
        1500 * trend - 500 + 1500 * earlier - 500,  # two claims of one day share a deductible
        1000 * time_element ** (35.5 / 12),
        1250 * trend - 500,
        (2000 * trend - 1000) * 1.1,
    ]
    found = review.table("record_experience")["trended_losses"].to_list()
    assert found == pytest.approx(expected, rel=1e-5)


def test_an_index_runs_between_its_years_and_on_past_its_last_quarter(state):
    indices = state.read("indices").filter(pl.col("period_end") > "2019")
    years = [
        f"synthetic_{name},{year}-12-31,12,{value}\n"
        for name in COVERAGES
        for year, value in {2014: 50, 2015: 50, 2016: 64, 2017: 81, 2018: 100}.items()
    ]
    state.write("indices", indices.write_csv() + "".join(years))
    state.setting("trend.latest_quarter_end", date(2023, 12, 31))
    state.select("annual_change", None, "contents", 0.1)
    old = {"effective_date": "2016-07-01", "expiration_date": "2017-07-01"}
    factors = opened(state, [{}, old]).table("accident_cost_factors")
    assert row(factors, period_end=date(2016, 12, 31))["buildings"] == pytest.approx(100 / 72)
    assert factors["contents"][-1] == pytest.approx(1.1**2.5, abs=1e-4)
    state.drop("indices", period_end="2014-12-31")
    assert "buildings has no average for 2014" in state.refusal("accident_cost_factors")


def test_an_occurrence_is_cut_by_the_large_loss_formula(state):
    state.setting("excess.large_loss.breakpoint", 250_000)
    state.setting("excess.large_loss.maximum_normal", 1_250_000)
    state.write(
        "large_loss_factors",
        "construction,protection,amount_from,factor\ncombustible,protected,0,1.5",
    )
    fire = {"occurrence_id": "fire"}
    claims = [
        {**fire, "paid": 1_000_000},
        {**fire, "paid": 250_000, "policy_id": 1},
        {"paid": 250_000, "policy_id": 2},
    ]
    review = opened(state, [{}, {"policy_type": "32"}, {"policy_type": "34"}], claims)
    normal = 1_250_000 * (1 - 800_000 / (1_250_000 + 750_000))
    experience = review.table("record_experience")
    assert experience["normal_losses"].to_list() == [0.8 * normal, 0.2 * normal, 250_000]
    assert experience["smoothed_losses"].sum() == 1.5 * (normal + 250_000)
    opened(state, [{"amount_of_insurance": 300_000}])
    assert "amount_from 250000" in state.refusal("record_experience")


def test_the_large_loss_limits_are_trended_and_the_own_factors_balance(state):
    set_indices(state, 1.1)
    state.setting("trend.study.severity_tempering", 0)
    claims = [{"paid": 50_000}, {"paid": 2e6, "policy_id": 1}, {"paid": 9000, "policy_id": 2}]
    policies = [{}, {"amount_of_insurance": 3e6}, {"construction": "fire_resistive"}]
    review = opened(state, policies, claims)
    breakpoint_ = review.table("large_loss_limits")["breakpoint"].item()
    assert breakpoint_ == pytest.approx(100_000 * 1.1**3.5, rel=0.002)
    assert row(review.table("large_loss_factors"), construction="fire_resistive")["factor"] == 1
    assert total(review, "normal_losses") < total(review, "trended_losses") / 3
    smoothed = total(review, "smoothed_losses")
    assert smoothed == pytest.approx(total(review, "trended_losses"), rel=0.001)


def test_a_hurricane_month_is_replaced_by_an_average_one(state):
    state.write("hurricanes", "hurricane_date,territory\n2023-09-12,coast\n")
    before = {"effective_date": "2022-07-01", "expiration_date": "2023-07-01"}
    policies = [WIND, {**WIND, **before}, {**WIND, "territory": "inland", "premium": 420}]
    claims = [
        {"accident_date": "2023-09-12", "paid": 90_000, "cause": "hurricane"},
        {"accident_date": "2023-09-30", "paid": 5000},
        {"accident_date": "2023-10-01", "paid": 300},
        {"accident_date": "2022-09-12", "paid": 2000, "policy_id": 1},
        {"accident_date": "2023-09-12", "paid": 70, "policy_id": 2},
        {"accident_date": "2024-06-01", "paid": 4000, "cause": "hurricane"},
    ]
    state.setting("experience.year_weights.basic_group_2", [0.5, 0.5])
    review = opened(state, policies, [{**claim, "segment": G2} for claim in claims])
    left_out = {("excluded_by_rule", "hurricane_month"): 2, ("unknown_code", "cause"): 1}
    assert outcomes(review, "claims") == left_out
    latest = row(review.table("experience"), year=2024)
    assert latest["incurred_losses"] == latest["trended_losses"] == 300 + 70 + 2300 / 23
    assert (latest["loss_costs"], latest["non_hurricane_loss_costs"]) == (280 + 210, 400)
    state.write("triangles", f"segment,accident_year,age,losses\n{G2},2023,15,4\n{G2},2023,27,5")
    history = state.table("excess_history")["earned_premiums", "losses"].rows()
    assert history == [(560, 2000), (560 + 420, 470 * 1.25)]


def test_a_claim_without_a_policy_goes_once_with_a_hurricane_anywhere(state):
    state.write("hurricanes", "hurricane_date,territory\n2005-09-12,coast\n2005-09-13,inland\n")
    old = {"segment": G2, "policy_id": "gone", "paid": 10}
    claims = [{**old, "accident_date": day} for day in ("2005-09-01", "2005-10-01")]
    found = opened(state, [WIND], claims).table("record_reconciliation").filter(records="claims")
    assert found["outcome", "losses"].rows() == [
        ("used_without_policy", 10),
        ("excluded_by_rule", 10),
        ("read", 20),
    ]


def test_special_causes_are_cut_off_month_by_month(state):
    state.setting("experience.year_weights.special_causes", [1.0])
    state.write("triangles", f"segment,accident_year,age,losses\n{SC},2023,15,1\n{SC},2023,27,1")
    state.write(
        "earlier_excess_history",
        f"segment,year,earned_premiums,losses,normal_losses\n{SC},1990,100,80,50",
    )
    partial = {"effective_date": "2023-06-01", "expiration_date": "2023-07-01", "premium": 10}
    policies = [{"segment": SC, "premium": 3660}, {"segment": SC, **partial}]
    claims = [
        {"accident_date": "2024-02-03", "paid": 500},
        {"accident_date": "2024-02-29", "paid": 500},
        {"accident_date": "2024-03-01", "paid": 600},
    ]
    review = opened(state, policies, [{**claim, "segment": SC} for claim in claims])
    history = review.table("excess_history").drop("segment").rows()
    assert history == [(1990, 100, 80, 50), (2024, 3660, 1600, 2 * 290 + 600)]


def test_claims_alone_give_triangles_to_a_review_of_tables(commercial_property):
    commercial_property.file("triangles").unlink()
    claims = [
        {"claim_id": year, "segment": segment, "accident_date": f"{year}-01-01", **booking}
        for segment in (G1, G2, SC)
        for year in range(2008, 2018)
        for booking in (
            {"transaction_date": f"{year}-02-01", "paid": 100},
            {"transaction_date": f"{year + 1}-02-01", "paid": 10},
        )
    ]
    write_records(commercial_property, "claims", claims, policy_id="none")
    review = commercial_property.open()
    tables = review.tables(name for name in review.line.nodes if name != "sensitivity")
    assert row(tables["adjusted_losses"], segment=SC, year=2017)["to_ultimate"] == 1.1
    commercial_property.file("experience").unlink()
    assert "no policy earns in the experience period" in commercial_property.refusal()


@pytest.mark.parametrize(
    ("table", "text", "words"),
    [
        ("hurricanes", "hurricane_date,territory\n2020-01-01,gulf", "present_loss_costs has no"),
        (
            "class_level_history",
            f"segment,effective_date,class,change\n{G1},2020-01-01,77,0.1",
            "no policy can have it",
        ),
        (
            "class_loss_costs",
            f"segment,class,coverage,present_loss_cost\n{G1},77,contents,0.1",
            "classes has no such row",
        ),
    ],
)
def test_a_rating_table_that_names_nothing_is_refused(state, table, text, words):
    state.write(table, text)
    assert words in state.refusal("record_reconciliation")


def test_what_the_trend_of_records_lacks_is_named(state):
    opened(state, [{}])
    state.drop("written_changes", year=2024)
    assert "year 2024. Add it: it is a year of the experience" in state.refusal("record_experience")
    state.setting("excess.large_loss.cost_level_year", 2005)
    assert "cost_level_year is 2005, which indices lacks" in state.refusal("record_experience")
    state.setting("excess.large_loss.years", 20)
    opened(state, [{}, {"effective_date": "2008-01-01", "expiration_date": "2009-01-01"}])
    assert "does not go back to 2007-06-30" in state.refusal("record_experience")
