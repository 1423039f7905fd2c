"""Relativities, caps and filed changes in other states, against the method in plain Python."""

import math
from collections import Counter, defaultdict

import polars as pl
import pytest

from support.calculator import to
from support.property_records import G1, G2, SC
from support.reviews import example, row

K = {G1: (100e6, 40e6, 55e6), SC: (40e6, 15e6)}
VARIABLES = ("policy_type", "class", "territory")


def by_hand(copy, segment, scales=None, power=2):
    """The balanced relativities of a segment without pools, with those packages capped."""
    cells = defaultdict(lambda: [0, 0, 0])
    for cell in copy.read("cell_experience").filter(segment=segment).to_dicts():
        scale = (scales or {}).get(cell["policy_type"])
        cell["policy_type"] = "10" if scale else cell["policy_type"]
        sums = cells[tuple((name, cell[name]) for name in VARIABLES if cell[name])]
        sums[0] += float(cell["latest_loss_costs"]) * (scale or 1)
        sums[1] += float(cell["period_loss_costs"]) * (scale or 1)
        sums[2] += float(cell["period_loss_costs"]) * float(cell["experience_ratio"])
    ratios = {key: to(3, losses / period) for key, (_, period, losses) in cells.items()}
    fit = defaultdict(lambda: 1.0)
    for position in list(range(len(next(iter(cells))))) * 400:
        above, below = Counter(), Counter()
        for key, (latest, _, _) in cells.items():
            others = math.prod(fit[level] for level in key if level != key[position])
            pull = latest**power * others ** (power - 1)
            above[key[position]] += pull * ratios[key]
            below[key[position]] += pull * others
        fit.update({level: above[level] / below[level] for level in above})

    def mean(values, *names):
        total = sum(
            latest * math.prod(values[level] for level in key if level[0] in names)
            for key, (latest, _, _) in cells.items()
        )
        return total / sum(latest for latest, _, _ in cells.values())

    weighted = {}
    for level in fit:
        period = sum(sums[1] for key, sums in cells.items() if level in key)
        credibility = to(3, period / (period + K[segment][VARIABLES.index(level[0])]))
        weighted[level] = to(3, fit[level] / mean(fit, level[0])) ** credibility
    normal = {level: value / mean(weighted, level[0]) for level, value in weighted.items()}
    root = mean(normal, *VARIABLES) ** (1 / len({name for name, _ in fit}))
    return {level: to(3, value / root) for level, value in normal.items()}


def computed(review, segment):
    fitted = review.table("relativities").filter(segment=segment).drop_nulls("formula_relativity")
    rows = fitted.select("variable", "level", "balanced_relativity").iter_rows()
    return {(variable, level): relativity for variable, level, relativity in rows}


def flagged(copy, name):
    review = copy.open()
    [warning] = [warning for warning in review.line.warnings if warning.name == name]
    return review.flagged(warning)


def keep_territory(copy, territory):
    for table in ("cell_experience", "cell_credibility", "territories"):
        kept = pl.col("territory").is_null() | (pl.col("territory") == territory)
        copy.write(table, copy.read(table).filter(kept))
    copy.setting("relativities.base_territory", territory)


@pytest.mark.parametrize(("fit", "power"), [("least_squares", 2), ("balance", 1)])
def test_either_fit_can_be_chosen(commercial_property, fit, power):
    commercial_property.setting("relativities.fit", fit)
    commercial_property.setting("relativities.package_factor_limits", [0.1, 5])
    assert computed(commercial_property, SC) == by_hand(commercial_property, SC, power=power)


def test_a_special_causes_package_is_capped_and_the_fit_run_again(commercial_property):
    commercial_property.set("package_factors", "factor", 0.52, segment=SC, policy_type="35")
    review, scale = commercial_property.open(), 0.5 / 0.52
    expected = by_hand(commercial_property, SC, {"35": scale})
    assert computed(review, SC) == expected
    cap = row(review.table("package_caps"), segment=SC)
    assert (cap["uncapped_factor"], cap["limit"]) == (to(3, 0.52 * 0.940 / 1.090), 0.5)
    package = row(review.table("package_indications"), segment=SC, policy_type="35")
    monoline = expected["policy_type", "10"]
    assert (package["capped"], package["indicated_factor"]) == (True, 0.5)
    assert package["relativity"] == to(3, monoline * scale)
    change = row(review.table("class_changes"), segment=SC, **{"class": "04"})["change"]
    assert change == to(3, 0.973 * monoline * expected["class", "04"] - 1)


def test_one_cap_can_push_another_package_over_the_upper_limit(commercial_property):
    commercial_property.set("package_factors", "factor", 0.52, segment=SC, policy_type="35")
    commercial_property.set("package_factors", "factor", 1.45, segment=SC, policy_type="37")
    review = commercial_property.open()
    caps = review.table("package_caps").filter(segment=SC).select("policy_type", "run", "limit")
    assert caps.rows() == [("35", 1, 0.5), ("37", 2, 1.5)]
    scales = {"35": 0.5 / 0.52, "37": 1.5 / 1.45}
    assert computed(review, SC) == by_hand(commercial_property, SC, scales)


def test_a_group_1_cap_merges_cells_within_each_territory(commercial_property):
    commercial_property.file("cell_credibility").unlink()
    commercial_property.setting("relativities.package_factor_limits", [0.1, 1.5])
    commercial_property.set("package_factors", "factor", 2.0, segment=G1, policy_type="34")
    review = commercial_property.open()
    assert review.table("package_caps").select("segment", "policy_type").rows() == [(G1, "34")]
    expected = by_hand(commercial_property, G1, {"34": 0.75})
    assert computed(review, G1) == pytest.approx(expected, abs=0.001)


def test_a_group_2_package_is_capped_and_joins_monoline(commercial_property):
    commercial_property.set("package_factors", "factor", 0.52, segment=G2, policy_type="37")
    scale = 0.5 / 0.52
    latest, period = 2_223_574 + scale * 2_349_345, 21_670_000 + scale * 24_770_000
    ratio = to(3, (0.889 * 21_670_000 + 0.722 * 24_770_000) / period)
    others = commercial_property.read("cell_experience").filter(
        pl.col("segment") == G2, ~pl.col("policy_type").is_in(["10", "37"])
    )
    volume, ratios = (others[n].cast(float) for n in ("latest_loss_costs", "experience_ratio"))
    multiline = to(3, volume.dot(ratios) / volume.sum())

    def mean(places, of_monoline, of_multiline):
        total = of_monoline * latest + of_multiline * volume.sum()
        return to(places, total / (latest + volume.sum()))

    def weighted(own, loss_costs):
        credibility = to(3, loss_costs / (loss_costs + 45e6))
        return to(3, credibility * to(3, own / mean(3, ratio, multiline)) + 1 - credibility)

    sides = weighted(ratio, period), weighted(multiline, 223_030_000 - 24_770_000)
    monoline = to(4, sides[0] / mean(4, *sides))
    review = commercial_property.open()
    types = review.table("policy_type_relativities")
    assert row(types, policy_type="10")["normalized_relativity"] == monoline < 1
    assert row(types, policy_type="37")["normalized_relativity"] == to(4, monoline * scale)
    filed = row(review.table("filed_loss_costs"), coverage="contents", symbol="B")
    assert filed["filed_loss_cost"] == to(3, 0.043 * to(3, 0.986 * monoline) + 0.004)


def test_every_package_can_be_capped(commercial_property):
    commercial_property.setting("relativities.package_factor_limits", [1, 1])
    tables = commercial_property.open().tables()
    assert tables["package_indications"]["indicated_factor"].to_list() == [1] * 24
    assert row(tables["monoline_changes"], segment=G2)["monoline_relativity"] == 1


def test_a_book_without_packages_takes_the_statewide_change(commercial_property):
    cells = commercial_property.read("cell_experience")
    commercial_property.write("cell_experience", cells.filter(policy_type="10"))
    commercial_property.file("package_factors").unlink()
    tables = commercial_property.open().tables()
    assert tables["package_indications"].is_empty()
    assert tables["monoline_changes"]["monoline_relativity"].to_list() == [1, 1, 1]
    change = row(tables["summary"], segment=SC)["indicated_change"]
    assert change == pytest.approx(-0.027, abs=0.001)


def test_a_cell_is_drawn_toward_its_pool(commercial_property):
    pool = {"territory": "01", "policy_group": "monoline"}
    commercial_property.set("cell_credibility", "implied_k", 1e6, **pool)
    keys = {"segment": G1, "territory": "01", "policy_type": "10"}
    cells = commercial_property.read("cell_experience").filter(**keys)
    period, ratios = (cells[name].cast(float) for name in ("period_loss_costs", "experience_ratio"))
    z = 3 / len(cells) + (1 - 3 / len(cells)) * 545_608 / 1_545_608
    found = row(commercial_property.table("cell_relativities"), **keys, **{"class": "01"})
    assert found["weighted_ratio"] == to(3, z * 3.202 + (1 - z) * period.dot(ratios) / period.sum())


def test_a_state_with_one_territory_equals_one_with_none(commercial_property):
    keep_territory(commercial_property, "05")
    one = commercial_property.open().tables()
    [multiplier] = one["territory_multipliers"].to_dicts()
    assert (multiplier["relativity"], multiplier["indicated_multiplier"]) == (
        1,
        multiplier["multiplier"],
    )
    commercial_property.file("territories").unlink()
    for table in ("cell_experience", "cell_credibility"):
        commercial_property.set(table, "territory", None)
    none = commercial_property.open().tables()
    assert none["territory_multipliers"].is_empty()
    assert none["summary"].equals(one["summary"])


def test_other_territories_and_another_base(commercial_property):
    for table in ("cell_experience", "cell_credibility", "territories"):
        commercial_property.set(table, "territory", "East", territory="01")
    commercial_property.setting("relativities.base_territory", "03")
    commercial_property.set("territories", "off_balance_factor", 1.05, territory="East")
    review = commercial_property.open()
    assert review.table("summary").equals(example("commercial_property").table("summary"))
    east = row(review.table("territory_multipliers"), territory="East")
    assert east["indicated_multiplier"] == to(3, 1.033 * 1.05 / 0.962)


def test_a_class_without_experience_has_no_credibility(commercial_property):
    commercial_property.drop("cell_experience", segment=G1, **{"class": "12"})
    review = commercial_property.open()
    found = row(review.table("relativities"), segment=G1, variable="class", level="12")
    assert (found["credibility"], found["weighted_relativity"]) == (0, 1)
    assert len(review.table("class_changes").filter(segment=G1, **{"class": "12"})) == 7


def test_a_class_without_losses_needs_a_floor(commercial_property):
    commercial_property.set("cell_experience", "experience_ratio", 0, segment=SC, **{"class": "07"})
    assert "special_causes, class 07 has no losses" in commercial_property.refusal()
    commercial_property.setting("relativities.minimum_formula_relativity", 0.25)
    found = row(commercial_property.table("relativities"), segment=SC, level="07")
    assert found["weighted_relativity"] == pytest.approx(0.25**0.075)


def test_a_fit_that_does_not_converge_is_refused(commercial_property):
    commercial_property.setting("relativities.max_iterations", 60)
    message = commercial_property.refusal()
    assert "in basic_group_1, the relativities do not converge in 60 iterations" in message


def test_a_selected_change_scales_every_class_and_loss_cost(commercial_property):
    commercial_property.select("filed_change", G1, None, 0.25)
    commercial_property.select("filed_change", G2, None, 0.10)
    review = commercial_property.open()
    changes = review.table("class_changes").filter(segment=G1)
    total = row(changes, territory="total", **{"class": "total"})
    assert (total["indicated_change"], total["change"]) == (-0.010, 0.25)
    first = row(changes, territory="01", **{"class": "01"})
    assert first["change"] == pytest.approx(0.992 * 1.25 / 0.990 - 1, abs=0.001)
    filed = row(review.table("filed_loss_costs"), coverage="buildings", symbol="B")
    assert filed["filed_loss_cost"] == to(3, 0.037 * 1.10 / 0.978)
    large = flagged(commercial_property, "large_territory_change")
    assert (G1, "06", "21") in large.drop("change").rows()
    assert flagged(commercial_property, "loss_costs_miss_the_filed_change").height == 1


def test_a_new_hurricane_model_moves_only_its_own_part(commercial_property):
    commercial_property.scale("present_loss_costs", "modeled_hurricane_loss_cost", 5)
    filed = row(commercial_property.table("filed_loss_costs"), coverage="buildings", symbol="B")
    assert (filed["filed_loss_cost"], filed["filed_change"]) == (0.053, to(3, 53 / 38 - 1))
    large = flagged(commercial_property, "large_loss_cost_change")
    assert large.filter(coverage="contents")["symbol"].to_list() == ["AA", "B", "OB"]


def test_confounded_levels_raise_a_warning(commercial_property):
    keep_territory(commercial_property, "04")
    confounded = flagged(commercial_property, "confounded_relativities")
    assert confounded.rows() == [(G1, "policy_type", "31"), (G1, "class", "10")]


def test_an_index_that_jumps_raises_a_warning(commercial_property):
    commercial_property.set("indices", "value", 150, series="contents", period_end="2017-09-30")
    assert flagged(commercial_property, "poor_trend_fit")["index"].to_list() == ["contents"]
