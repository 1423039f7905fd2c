"""Every way in which the commercial property inputs can disagree is refused, by name."""

from datetime import date

import polars as pl
import pytest

from support.property_records import G1, G2, SC

CELL = {"segment": G1, "territory": "01", "policy_type": "10", "class": "01"}


def problems(copy):
    return "\n".join(map(str, copy.open().problems()))


@pytest.mark.parametrize(
    ("table", "keys", "words"),
    [
        (
            "experience",
            {"segment": G2, "year": 2010},
            "no row for segment basic_group_2, year 2010",
        ),
        ("excess_history", {"segment": SC, "year": 2015}, "special_causes, year 2015"),
        ("risk_counts", {"segment": SC}, "no row for segment special_causes"),
        ("triangles", {"segment": G2}, "no row for segment basic_group_2"),
        ("coverage_losses", {"segment": G2}, "no row for segment basic_group_2"),
        ("coverage_losses", {"segment": G2, "coverage": "contents"}, "coverage contents"),
        ("written_changes", {"series": G1, "year": 2010}, "a series cannot skip a year"),
        ("written_changes", {"series": "exposure", "year": 2017}, "year 2017"),
        ("written_changes", {"coverage": "time_element"}, "the net trend needs it"),
        ("indices", {"series": "retail_sales", "period_end": "2016-06-30"}, "2016-06-30"),
        ("indices", {"series": "contents", "period_end": "2009-12-31"}, "no average for 2009"),
        ("cell_experience", {"segment": SC}, "no row for segment special_causes"),
        ("cell_experience", {"segment": G2, "policy_type": "10"}, "monoline_policy_type"),
        ("territories", {"territory": "04"}, "territories has no such row"),
        ("classes", {"segment": SC, "class": "03"}, "classes has no such row"),
        ("package_factors", {"segment": SC, "policy_type": "33"}, "policy_type 33"),
        ("cell_credibility", {"territory": "02", "policy_group": "premises"}, "group premises"),
        ("present_loss_costs", {"territory": "statewide"}, "needs present_loss_costs"),
        ("selections", {"name": "severity_trend", "segment": G2}, "indicates a severity_trend"),
    ],
)
def test_a_missing_row_is_refused(commercial_property, table, keys, words):
    commercial_property.drop(table, **keys)
    assert words in commercial_property.refusal()


@pytest.mark.parametrize(
    ("table", "column", "value", "keys", "words"),
    [
        ("experience", "smoothed_losses", None, {"segment": G1}, "basic_group_1 needs it"),
        ("experience", "normal_losses", 1, {"segment": SC}, "only basic_group_1 has it"),
        ("experience", "normal_losses", 1e9, {"segment": G1}, "exceeds trended_losses"),
        ("experience", "trended_losses", 0, {"segment": SC}, "the year has losses"),
        ("experience", "contents_share", 0.9, {"year": 2017}, "add to over 1"),
        ("experience", "buildings_share", 67.8, {"year": 2017}, "write 0.678"),
        ("experience", "non_hurricane_loss_costs", None, {"year": 2009}, "has a hurricane part"),
        ("experience", "non_hurricane_loss_costs", 9e9, {"year": 2009}, "exceeds loss_costs"),
        ("excess_history", "normal_losses", None, {"year": 1990}, "has no normal losses"),
        ("excess_history", "normal_losses", 9e9, {"segment": SC}, "exceeds losses"),
        ("excess_history", "year", 2050, {"year": 1950}, "after the review"),
        ("cell_experience", "class", "16", CELL, "classes has no such row"),
        ("cell_experience", "class", None, CELL, "split by class"),
        ("cell_experience", "territory", None, CELL, "other cells have one"),
        ("cell_experience", "territory", "01", {"segment": SC}, "only basic_group_1 is split"),
        ("cell_experience", "latest_loss_costs", 9e6, CELL, "exceeds the whole period's"),
        ("cell_experience", "implied_period_loss_costs", None, {}, "credibility needs it"),
        ("cell_experience", "experience_ratio", 0, {"segment": G2}, "has no losses"),
        ("cell_credibility", "implied_k", None, {"territory": "03"}, "the pool needs it"),
        ("cell_credibility", "territory", "09", {"territory": "03"}, "has no such row"),
        ("present_loss_costs", "non_hurricane_loss_cost", 0.3, {}, "exceeds present_loss_cost"),
        ("class_codes", "class", "99", {"class_code": "0311"}, "classes has no such row"),
        ("prior_review", "coverage", "contents", {"measure": "credibility"}, "no such figure"),
    ],
)
def test_a_wrong_value_is_refused(commercial_property, table, column, value, keys, words):
    commercial_property.set(table, column, value, **keys)
    [line, *_] = [line for line in problems(commercial_property).splitlines() if words in line]
    assert f"{table}.csv" in line


@pytest.mark.parametrize(
    ("setting", "value", "words"),
    [
        ("relativities.base_territory", "09", "must be in territories"),
        ("relativities.monoline_policy_type", "11", "policy_type 11"),
        ("relativities.package_factor_limits", [1.5, 0.5], "lower limit first"),
        ("relativities.policy_groups.operations", ["36", "37"], "no group for policy type 38"),
        ("relativities.policy_groups.monoline", ["10", "31"], "31 more than once"),
        (
            "relativities.credibility_k.special_causes",
            {"class": 1},
            "no value for special_causes, policy_type",
        ),
        ("relativities.credibility_k.special_causes", {"clas": 1}, "Did you mean class?"),
        ("excess.normal_loss_ratio", None, "has no normal losses"),
        ("credibility.tolerance", None, "claims_standard has no value for basic_group_1"),
        ("credibility.claims_standard.group_2", 1, "Did you mean basic_group_2?"),
        ("trend.index_weights.contents", None, "must have buildings, contents, time_element"),
        ("trend.study.latest_quarter_end", date(2014, 12, 31), "study.latest_quarter_end"),
        ("experience.year_weights.special_causes", None, "no value for special_causes"),
    ],
)
def test_a_setting_that_disagrees_is_refused(commercial_property, setting, value, words):
    commercial_property.setting(setting, value)
    assert words in commercial_property.refusal()


@pytest.mark.parametrize("rounding", ["filing", "none"])
@pytest.mark.parametrize(
    ("table", "part", "whole", "keys"),
    [
        ("excess_history", "normal_losses", "losses", {"segment": SC, "year": 2016}),
        ("experience", "normal_losses", "trended_losses", {"segment": G1, "year": 2016}),
        ("experience", "normal_losses", "smoothed_losses", {"segment": G1, "year": 2016}),
        ("experience", "non_hurricane_loss_costs", "loss_costs", {"segment": G2, "year": 2016}),
        ("cell_experience", "latest_loss_costs", "period_loss_costs", CELL),
    ],
)
def test_a_part_may_be_the_whole_and_the_noise_of_a_sum(
    commercial_property, table, part, whole, keys, rounding
):
    commercial_property.setting("rounding", rounding)
    changes = []
    for noise in (1, 1 + 4e-16):
        commercial_property.set(table, whole, pl.col(part).cast(pl.Float64) / noise, **keys)
        changes.append(commercial_property.table()["indicated_change"].to_list())
    assert changes[1] == pytest.approx(changes[0])
