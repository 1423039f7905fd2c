"""Personal auto inputs that disagree are refused, with the place and the cause."""

from datetime import date

import pytest

from support.auto_records import BI, FPB, PD, UIM, UM

PAGE = {"segment": UM, "tier": 1, "tort": "full", "stacking": "stacked"}


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        ("experience", {"segment": PD, "year": 2013}, f"no row for segment {PD}, year 2013"),
        ("experience", {"segment": UM, "year": 2012}, f"no row for segment {UM}, year 2012"),
        ("experience", {"segment": FPB}, f"no row for segment {FPB}, year 2013, 2014"),
        ("triangles", {"segment": f"{FPB}_total_limits"}, f"no row for segment {FPB}_total_limits"),
        (
            "triangles",
            {"segment": UM, "accident_year": 2012, "age": 39},
            "accident_year 2012, age 39",
        ),
        ("excess_history", {"year": 2001}, "no row for year 2001"),
        ("excess_history", {"year": 2014}, "no row for year 2014"),
        ("present_level", {"basis": "basic_limits_all_years"}, "basis basic_limits_all_years"),
        ("present_level", {"segment": UIM}, f"no row for segment {UIM}, basis total_limits"),
        ("deductibles", {"segment": "collision"}, "no row for segment collision"),
        (
            "territories",
            {"territory": "05"},
            "(territory 05), column territory: territories has no",
        ),
        ("territory_experience", {"segment": PD, "territory": "05"}, f"{PD}, territory 05"),
        ("trend_data", {"segment": BI, "period_end": "2010-06-30"}, "period_end 2010-06-30"),
        ("trend_data", {"segment": PD, "period_end": "2015-03-31"}, "12 quarters up to 2015-03-31"),
        (
            "regional_trend_data",
            {"segment": PD, "period_end": "2015-03-31"},
            "period_end 2015-03-31",
        ),
        ("car_prices", {"period_end": "2001-03-31"}, "period_end 2001-03-31"),
        ("symbols", {"segment": "collision", "first_model_year": 1990}, "first_model_year 1990"),
        ("model_years", {"segment": "collision", "vehicle_age": 14}, "collision, vehicle_age 14"),
        ("vehicle_ages", {"basis": "earned"}, "basis earned"),
        ("vehicle_ages", {"period_end": "2017-06-30"}, "period_end 2017-06-30"),
        ("vehicle_ages", {"period_end": "2014-06-30", "vehicle_age": 7}, "vehicle_age 7"),
        ("increased_limits", {"segment": PD}, f"no row for segment {PD}, limit 35000"),
        ("increased_limits", {"segment": UM, "limit": "45/90"}, f"segment {UM}, limit 45/90"),
        ("increased_limits", {"segment": BI, "limit": "100/300"}, "add to 0.628"),
        ("tiers", {"tier": 2}, "no row for tier 2"),
        ("tier_exposures", {"segment": UIM, "tier": 3, "tort": "full"}, "tier 3, tort full"),
        ("written_limits", {"segment": UM, "tier": 2, "tort": "full"}, "tier 2, tort full"),
        ("present_underinsured_loss_costs", {"tier": 1, "limit": "25/50"}, "limit 25/50"),
        ("first_party_experience", {"layer": "basic_medical"}, "layer basic_medical"),
    ],
)
def test_a_missing_row(personal_auto, table, keys, message):
    personal_auto.drop(table, **keys)
    assert message in personal_auto.refusal()


@pytest.mark.parametrize(
    ("table", "column", "value", "keys", "message"),
    [
        ("expenses", "allocated_lae", None, {"group": BI, "year": 2012}, "require it"),
        ("expenses", "allocated_lae", 9e9, {"group": BI, "year": 2012}, "exceeds lae"),
        ("expenses", "allocated_lae", 5, {"group": "physical_damage"}, "one or the other"),
        (
            "expenses",
            "paid_losses",
            None,
            {"group": "physical_damage", "year": 2012},
            "require it",
        ),
        ("experience", "losses", None, {"segment": "collision"}, "no triangle"),
        ("experience", "year", 2012, {"segment": BI, "year": 2013}, "has no weight"),
        ("triangles", "segment", "collision", {"segment": PD}, "not a liability coverage"),
        ("excess_history", "paid_losses", 100, {"year": 1999}, "must exceed wind and water"),
        ("present_level", "provision", None, {"segment": BI}, "the review uses it"),
        ("present_level", "provision", 30, {"basis": "excess"}, "less than its basic and excess"),
        ("deductibles", "relativity", 1.5, {"deductible": 1000}, "above that of a lower"),
        ("territories", "tier", 4, {"territory": "05"}, "no row for tier 4"),
        ("territories", "territory", "total", {"territory": "05"}, "marks a total"),
        ("territory_experience", "exposures", 0, {"segment": PD}, "no territory has both"),
        ("territory_experience", "exposures", 0, {"segment": BI}, "no territory of its tier"),
        ("trend_data", "claim_cost", None, {"period_end": "2013-03-31"}, "the trend needs it"),
        ("trend_data", "claims", None, {"segment": BI}, "column claims: the trend needs it"),
        ("symbols", "average_price", None, {"symbol": "05"}, "top symbols may lack a price"),
        ("model_years", "relativity", 1.05, {"vehicle_age": 1}, "must be 1"),
        ("vehicle_ages", "share", 0.2, {"vehicle_age": 1, "basis": "earned"}, "add to 1.14"),
        ("increased_limits", "limit", "300/100", {"limit": "115/330"}, "it is not a limit"),
        ("increased_limits", "limit", "35000", {"limit": "115/330"}, "same as its equal split"),
        ("increased_limits", "filed_factor", 1.5, {"limit": "115/330"}, "below the factor of"),
        ("increased_limits", "present_factor", None, {"limit": "35/35"}, "require it"),
        ("increased_limits", "filed_factor", 1.1, {"limit": "15/30"}, "its factor must be 1"),
        ("tiers", "experience_loss_cost", 0, {}, "have no losses in total"),
        ("tiers", "insured_share", 82.5, {"tier": 1}, "write 0.825"),
        ("tier_exposures", "tort", "all", {"tort": "full"}, "into full and limited"),
        ("written_limits", "limit", "10/20", {**PAGE, "limit": "20/40"}, "prices no such limit"),
        ("underinsured_layer_factors", "tier", 9, {"tier": 3}, "tiers has no such row"),
        ("first_party_experience", "losses", 5, {"layer": "total_limits"}, "that of a lower layer"),
        ("first_party_experience", "exposures", 2e6, {"layer": "total_limits"}, "it differs"),
    ],
)
def test_a_wrong_value(personal_auto, table, column, value, keys, message):
    personal_auto.set(table, column, value, **keys)
    assert message in personal_auto.refusal()


@pytest.mark.parametrize(
    ("setting", "value", "message"),
    [
        ("trend.region", "eest", "Did you mean east?"),
        ("trend.fit_quarters", 16, "the trend needs it"),
        ("effective_date", date(2018, 5, 1), "no row for period_end 2019-03-31, 2019-06-30"),
        ("prior_effective_date", date(2016, 5, 1), "must be before effective_date"),
        ("credibility.year_weights", [[2400, 0.6]], "must start at 0"),
        ("model_year.filed_base", 2015, "must be present_base"),
        ("single_limit.limit", 60000, f"no row for segment {BI}, limit 60000"),
        ("uninsured.split_limits", ["15-30"], "write one in thousands"),
        ("uninsured.split_limits", ["25/50", "15/30"], "the lowest first"),
        ("stacking.policy_shares", {"2": 0.5, "3": 0.4}, "add to 0.9"),
        ("stacking.policy_shares", {"2": 0.5, "4": 0.5}, "alone or stacked, require it"),
        ("development.average_years.bodily_injuri", 3, f"Did you mean {BI}?"),
        (FPB, None, "the selection matches nothing"),
    ],
)
def test_a_wrong_setting(personal_auto, setting, value, message):
    personal_auto.setting(setting, value)
    assert message in personal_auto.refusal()


@pytest.mark.parametrize(
    "selection",
    [
        ("filed_change", UIM, "", 0.1),
        ("filed_change", "single_limit", "", 0.1),
        ("filed_loss_cost", BI, "02", 9),
    ],
)
def test_a_selection_of_what_is_not_selected(personal_auto, selection):
    personal_auto.select(*selection)
    assert "the selection matches nothing" in personal_auto.refusal()


def test_other_limits_need_a_priced_one_of_their_kind(personal_auto):
    for limit in (35000, 50000, 75000, 100000, 200000, 300000, 500000, 1000000):
        personal_auto.set("written_limits", "car_months", 0, **PAGE, limit=limit)
    assert "no priced limit of its kind" in personal_auto.refusal()


def test_total_limits_cannot_project_below_added_medical(personal_auto):
    personal_auto.select("loss_trend", f"{FPB}_total_limits", "", -0.3)
    assert "lower at total limits than at added medical" in personal_auto.refusal()
