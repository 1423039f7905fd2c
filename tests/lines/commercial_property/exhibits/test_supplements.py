"""Optional tables, real data at the edges, and what the rate pages show."""

from datetime import date

import polars as pl
import pytest

from ratemaking_assets.lines.commercial_property.roll_forward import PLAN
from ratemaking_assets.lines.common.roll_forward import Roll
from support.calculator import to
from support.cells import disagreements, live_columns
from support.property_records import G1, G2, SC
from support.property_tables import ZIP_CODES, B, yearly_cells
from support.reviews import example, row

EXAMPLE = "commercial_property"


def all_formulas_hold(review, *names):
    return not [text for name in names for text in disagreements(review.rows(name))]


def test_nine_columns_in_ten_are_live():
    live = live_columns(example(EXAMPLE))
    assert sum(live.values()) >= 0.9 * len(live)
    assert [key for key, is_live in live.items() if key[0] == "relativities" and not is_live] == [
        ("relativities", "fitted_relativity")
    ]


def test_the_manual_takes_the_base_territory_and_the_multiplier_the_rest():
    review = example(EXAMPLE)
    manual = row(review.table("manual_changes"), segment=G1, **{"class": "01"})
    city = row(review.table("territory_multipliers"), territory="04")
    both = row(review.table("class_changes"), segment=G1, territory="04", **{"class": "01"})
    assert (manual["class_name"], manual["change"]) == ("Apartments", -0.008)
    assert city["multiplier_change"] == to(3, 1.443 / 1.453 - 1)
    combined = manual["factor"] * (1 + city["multiplier_change"])
    assert combined == pytest.approx(both["factor"], abs=0.001)


def test_class_loss_costs_are_filed(commercial_property):
    rows = f"segment,class,coverage,present_loss_cost\n{G1},01,buildings,0.5\n{SC},04,contents,2"
    commercial_property.write("class_loss_costs", rows)
    filed = commercial_property.table("filed_class_loss_costs")["filed_loss_cost"]
    assert filed.to_list() == pytest.approx([0.5 * 0.992, 2 * 1.185], abs=0.001)


def test_the_circulars_own_special_causes_k_has_the_effect_that_the_guide_states(
    commercial_property,
):
    commercial_property.setting("relativities.credibility_k.special_causes.policy_type", 15e6)
    assert commercial_property.table()["indicated_change"].to_list()[2:] == [0.113, 0.027]


def test_hurricane_loss_costs_by_zip_code(commercial_property):
    commercial_property.write("hurricane_zip_codes", ZIP_CODES)
    message = commercial_property.refusal()
    assert "hurricane_zip_codes also gives it" in message
    assert "needs hurricane.adjustment_factors" in message
    commercial_property.set("present_loss_costs", "modeled_hurricane_loss_cost", None, **B)
    commercial_property.setting("hurricane.adjustment_factors", {"buildings": 1.25})
    review = commercial_property.open()
    modeled = to(3, (0.75 * 0.010 + 0.25 * 0.002) * 1.25 * 1.125)
    assert row(review.table("filed_loss_costs"), **B)["filed_loss_cost"] == to(3, 0.033 + modeled)
    assert all_formulas_hold(review, "hurricane_loss_costs", "indicated_loss_costs")
    commercial_property.file("hurricane_zip_codes").unlink()
    assert "Fill it in, or add rows to hurricane_zip_codes" in commercial_property.refusal()


def test_k_is_estimated_from_yearly_cells(commercial_property):
    cells = example(EXAMPLE).table("cell_experience").filter(segment=SC)
    years = yearly_cells()
    commercial_property.write("yearly_cell_experience", years)
    review = commercial_property.open()
    pool = cells.filter(policy_type="10")
    weights, ratios = pool["period_loss_costs"], pool["experience_ratio"]
    within = 0.2**2 * weights.mean()
    spread = weights.dot((ratios - weights.dot(ratios) / weights.sum()) ** 2)
    between = (spread - 13 * within) / (weights.sum() - weights.dot(weights) / weights.sum())
    constants = review.table("credibility_constants")
    assert row(constants, segment=SC, policy_group="monoline")["k"] == pytest.approx(
        within / between
    )
    assert len(constants.filter(segment=G1)) == 18
    cell = row(review.table("cell_relativities"), segment=SC, policy_type="10", **{"class": "02"})
    assert cell["credibility"] == pytest.approx(3 / 14 + 11 / 14 / (1 + within / between / 131_706))
    assert all_formulas_hold(review, "credibility_constants")
    commercial_property.write("yearly_cell_experience", years.remove(pl.col("class") == "02"))
    assert "class 02. Add it: it is in cell_experience" in commercial_property.refusal()


@pytest.mark.parametrize("has_cells", [False, True])
def test_a_territory_without_exposure_takes_about_the_average(commercial_property, has_cells):
    if has_cells:
        for column in ("latest_loss_costs", "period_loss_costs", "experience_ratio"):
            commercial_property.set("cell_experience", column, 0, territory="05")
    else:
        commercial_property.drop("cell_experience", territory="05")
    review = commercial_property.open()
    level = row(review.table("relativities"), variable="territory", level="05")
    assert (level["credibility"], level["weighted_relativity"]) == (0, 1)
    change = row(review.table("territory_multipliers"), territory="05")["change"]
    assert change == pytest.approx(review.table("summary")["filed_change"][0], abs=0.02)
    assert not review.problems(["cell_relativities", "package_indications"])
    assert all_formulas_hold(review, "relativities", "class_changes")


def test_net_negative_years_and_cells(commercial_property):
    for column in ("incurred_losses", "trended_losses", "normal_losses", "smoothed_losses"):
        commercial_property.set("experience", column, -688_680, segment=G1, year=2013)
    for table, column in (("excess_history", "losses"), ("experience", "trended_losses")):
        commercial_property.set(table, column, -1000, segment=G2, year=2008)
    for segment, keys in ((SC, {"policy_type": "10", "class": "02"}), (G2, {"policy_type": "31"})):
        commercial_property.set(
            "cell_experience", "experience_ratio", -0.1, segment=segment, **keys
        )
    review = commercial_property.open()
    assert not review.problems(["summary", "cell_relativities", "prior_comparison"])
    assert (
        row(review.table("experience_ratios"), segment=G1, year=2013)["experience_ratio"] == -0.01
    )
    assert (
        row(review.table("statewide_indications"), segment=G1)["weighted_experience_ratio"] == 0.85
    )


def test_years_of_weight_0_earn_no_credibility(commercial_property):
    commercial_property.setting("experience.year_weights.basic_group_1", [0, 0, 0.2, 0.3, 0.5])
    found = row(commercial_property.table("statewide_credibility"), segment=G1)
    volume = 78_813_502 + 79_760_911 + 71_411_593
    assert found["credibility"] == to(3, (volume / found["loss_costs_standard"]) ** 0.5) == 0.467


def test_a_roll_forward_keeps_the_reported_loss_costs_of_overlapping_years():
    last = example(EXAMPLE)
    rows = PLAN.carry("experience")(Roll(last, date(2018, 6, 30)), "experience").rows.filter(
        segment=G1
    )
    old = last.table("experience").filter(segment=G1)["unadjusted_loss_costs"].to_list()
    assert rows["unadjusted_loss_costs"].to_list() == [*old[1:], None]
    assert rows["loss_costs"].is_null().all()
