"""States that differ from Pennsylvania in their territories, options and limits."""

import math
import statistics
from itertools import product

import polars as pl
import pytest

from support.auto_records import BI, FPB, UIM, UM
from support.calculator import to
from support.cells import disagreements
from support.reviews import example, row

BY_TIER = ("tiers", "tier_exposures", "written_limits", "present_underinsured_loss_costs")
FIRST_PARTY_EXHIBITS = (
    "pure_premiums",
    "first_party_layers",
    "first_party_indications",
    "added_medical_loss_costs",
    "added_benefit_loss_costs",
)


def keep(review, tables, condition):
    for table in tables:
        review.write(table, review.read(table).filter(condition))


def warned(review, name):
    [warning] = [warning for warning in review.line.warnings if warning.name == name]
    return review.flagged(warning)


def without_tort(review):
    review.setting("tort", None)
    for table, volume in (("tier_exposures", "exposures"), ("written_limits", "car_months")):
        rows = review.read(table).with_columns(pl.col(volume).cast(pl.Int64), tort=pl.lit("all"))
        review.write(table, rows.group_by(pl.exclude(volume)).sum())


def without_stacking(review):
    review.setting("stacking", None)
    tables = ["written_limits", "present_underinsured_loss_costs"]
    keep(review, tables, pl.col("stacking") == "non_stacked")


def without_first_party(review):
    review.setting(FPB, None)
    tables = ["experience", "triangles", "present_level", "territory_experience", "trend_data"]
    keep(review, [*tables, "selections"], ~pl.col("segment").str.starts_with(FPB))
    review.file("first_party_experience").unlink()
    review.file("added_benefits").unlink()


@pytest.mark.parametrize(
    ("tort", "stacking", "first_party"), list(product([True, False], repeat=3))
)
def test_every_combination_of_options(personal_auto, tort, stacking, first_party):
    for has, remove in (
        (tort, without_tort),
        (stacking, without_stacking),
        (first_party, without_first_party),
    ):
        if not has:
            remove(personal_auto)
    review = personal_auto.open()
    names = [
        n for n, each in review.line.exhibits.items() if each.stage not in ("records", "judgment")
    ]
    tables = review.tables(names)
    assert [not tables[name].is_empty() for name in FIRST_PARTY_EXHIBITS] == [first_party] * 5
    assert tables["stacked_policy_loss_costs"].is_empty() != stacking
    options = 2 if tort else 1
    assert len(tables["filed_loss_costs"]) == 40 * (3 + options * (3 if first_party else 2))
    assert len(tables["motorist_loss_costs"]) == 240 * options * (2 if stacking else 1)
    full = {"tort": "full" if tort else "all"}
    filed = row(tables["filed_loss_costs"], segment="single_limit", territory="01", **full)
    assert filed["filed_loss_cost"] == 257
    keys = {"tier": "1", "stacking": "non_stacked", "limit": "100/300", "cars": "single_car"}
    page = row(tables["motorist_loss_costs"], segment=UIM, **keys, **full)
    assert page["filed_loss_cost"] == to(2, to(2, 67.32 * 1.107) * (1.1 if stacking else 1))
    summary = tables["summary"]
    coverages = summary.filter(~pl.col("segment").is_in(["liability", "physical_damage", "total"]))
    assert (FPB in coverages["segment"]) == first_party
    mean = statistics.fmean(coverages["filed_change"], coverages["aggregate_loss_costs"].to_list())
    assert row(summary, segment="total")["filed_change"] == to(3, mean)
    assert warned(review, "option_is_not_offered").is_empty()
    if not (tort or stacking or first_party):
        assert [text for name in names for text in disagreements(review.rows(name))] == []


def test_cars_with_an_option_that_is_withdrawn_are_pooled_with_a_warning(personal_auto):
    personal_auto.setting("tort", None)
    personal_auto.setting("stacking", None)
    review = personal_auto.open()
    totals = {"tier": "total", "tort": "total", "stacking": "total", "basis": "total_limits"}
    assert row(review.table("motorist_changes"), segment=UM, **totals)["exposures"] == 1_577_103
    assert len(warned(review, "option_is_not_offered")) == 8


def test_first_party_benefits_at_one_limit(personal_auto):
    personal_auto.setting(FPB, None)
    personal_auto.drop("selections", name="added_medical_factor")
    personal_auto.drop("selections", name="total_limits_change")
    assert row(personal_auto.table(), segment=FPB)["filed_change"] == -0.032
    assert personal_auto.table("added_medical_loss_costs").is_empty()


def test_a_state_with_one_territory(personal_auto):
    personal_auto.drop("selections", name="filed_loss_cost")
    keep(personal_auto, ["territories", "territory_experience"], pl.col("territory") == "01")
    keep(personal_auto, [*BY_TIER, "underinsured_layer_factors"], pl.col("tier") == "1")
    personal_auto.set("experience", "claims", 9000)
    review = personal_auto.open()
    assert review.table("relativities")["relativity"].drop_nulls().to_list() == [1] * 5
    filed = row(review.table("filed_loss_costs"), segment=BI, tort="full")
    assert filed["filed_loss_cost"] == to(0, 127 * 0.969)
    assert row(review.table("uninsured_tiers"), tier="1")["relativity"] == 1
    assert row(review.table("summary"), segment=BI)["filed_change"] == -0.031


def test_other_codes_for_territories_and_tiers(personal_auto):
    personal_auto.drop("selections", name="filed_loss_cost")
    before = personal_auto.table("summary")
    for table in ("territories", "territory_experience"):
        personal_auto.set(table, "territory", "T" + pl.col("territory"))
    names = {"1": "city", "2": "suburbs", "3": "rest"}
    for table in ("territories", *BY_TIER, "underinsured_layer_factors"):
        personal_auto.set(table, "tier", pl.col("tier").replace(names))
    review = personal_auto.open()
    assert review.table("summary").equals(before)
    assert row(review.table("uninsured_tiers"), tier="city")["filed_loss_cost"] == 25.49


@pytest.mark.parametrize(("scale", "bound"), [(3, 1.25), (0.1, 0.8)])
def test_a_territory_that_reaches_a_bound(personal_auto, scale, bound):
    personal_auto.scale(
        "territory_experience", "experience_loss_cost", scale, segment="collision", territory="03"
    )
    review = personal_auto.open()
    rows = review.table("relativities").filter(segment="collision").drop_nulls("relativity")
    cells = {
        cell["territory"]: (cell["indicated_relativity"], cell["exposures"] * cell["provision"])
        for cell in rows.to_dicts()
    }
    held, weight = cells.pop("03")
    rest = sum(relativity * volume for relativity, volume in cells.values())
    scaled = 1 + (held - bound) * weight / rest
    expected = {code: to(3, relativity * scaled) for code, (relativity, _) in cells.items()}
    assert dict(rows["territory", "relativity"].rows()) == {"03": bound, **expected}
    assert "03" in warned(review, "territory_reaches_a_bound")["territory"]


def test_a_missing_limit_factor_is_interpolated_in_the_log_and_flagged(personal_auto):
    personal_auto.drop("increased_limits", segment=UM, limit="120/340")
    review = personal_auto.open()
    layer = row(review.table("underinsured_layers"), tier="1", at_fault_limit="20/40")
    factor = 2.69 + (2.77 - 2.69) * math.log(120 / 115) / math.log(125 / 115)
    assert (layer["combined_factor"], layer["interpolated"]) == (pytest.approx(factor), True)
    assert (
        row(review.table("underinsured_model"), tier="1", limit="100/300")["source"]
        == "interpolated"
    )
    flagged = warned(review, "interpolated_limit_factor")
    assert flagged.rows() == [("100/300", 0.009, "120/340")]
    assert warned(example("personal_auto"), "interpolated_limit_factor").is_empty()


def test_without_layer_factors_interpolation_comes_near_the_filing(personal_auto):
    personal_auto.file("underinsured_layer_factors").unlink()
    review = personal_auto.open()
    filed = example("personal_auto").table("underinsured_model")["layer_loss_cost"].to_list()
    assert review.table("underinsured_model")["layer_loss_cost"].to_list() == pytest.approx(
        filed, rel=0.015
    )
    assert len(warned(review, "interpolated_limit_factor")) == 38


def test_another_basic_limit_and_no_single_limits(personal_auto):
    limits = ["25/50", "50/100", "100/300"]
    personal_auto.setting("uninsured.split_limits", limits)
    personal_auto.setting("uninsured.single_limits", [])
    keep(personal_auto, ["written_limits"], pl.col("limit").is_in(limits))
    for column in ("present_factor", "filed_factor"):
        personal_auto.scale("increased_limits", column, 1 / 1.35, segment=UM)
        personal_auto.set("increased_limits", column, 1, segment=UM, limit="25/50")
    pages = personal_auto.table("motorist_loss_costs").filter(
        segment=UM, tier="1", tort="full", stacking="non_stacked", cars="single_car"
    )
    increments = [to(2, 25.49 * factor / 1.35 - 25.49) for factor in (1.91, 2.56)]
    assert pages["filed_loss_cost"].to_list() == [25.49, *increments]
    assert row(personal_auto.table(), segment=UM)["filed_change"] == pytest.approx(0.15, abs=0.002)


def test_a_tier_without_limited_tort_cars(personal_auto):
    personal_auto.set("tier_exposures", "exposures", 0, tier=2, tort="limited")
    personal_auto.drop("written_limits", tier=2, tort="limited")
    changes = personal_auto.table("motorist_changes").filter(
        segment=UM, basis="total_limits", tier="2", stacking="total"
    )
    assert changes["tort", "present_loss_cost"].rows() == [("full", 14.34), ("total", 14.34)]


@pytest.mark.parametrize(
    ("warning", "table", "column", "scale", "keys"),
    [
        (
            "poor_trend_fit",
            "trend_data",
            "claim_cost",
            1.5,
            {"segment": BI, "period_end": "2014-06-30"},
        ),
        ("large_territory_change", "present_level", "provision", 0.7, {"segment": BI}),
        ("large_tier_change", "tiers", "experience_loss_cost", 2, {"tier": 2}),
    ],
)
def test_a_warning_is_raised_only_when_due(personal_auto, warning, table, column, scale, keys):
    assert warned(example("personal_auto"), warning).is_empty()
    personal_auto.scale(table, column, scale, **keys)
    assert not warned(personal_auto.open(), warning).is_empty()


def test_a_short_excess_history_raises_a_warning(personal_auto):
    keep(personal_auto, ["excess_history"], pl.col("year") > "2009")
    assert len(warned(personal_auto.open(), "short_excess_history")) == 1
    assert warned(example("personal_auto"), "short_excess_history").is_empty()
