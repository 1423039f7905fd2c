"""The commercial property example, and changes to it checked against separate arithmetic."""

from datetime import date

import polars as pl
import pytest

from ratemaking_assets.analysis.reconciliation import reconcile
from support.calculator import to
from support.property_records import G1, G2, SC
from support.reviews import example, row

WEIGHTS = [0.10, 0.15, 0.20, 0.25, 0.30]
# Basic Group I: smoothed losses, loss costs, the two shares and the mix factor.
YEARS = [
    (59_587_994, 68_867_978, 0.315, 0.587, 1.006673),
    (83_876_695, 75_112_525, 0.691, 0.245, 0.999614),
    (85_720_372, 78_813_502, 0.773, 0.179, 1.000282),
    (70_042_974, 79_760_911, 0.481, 0.386, 0.999771),
    (54_601_063, 71_411_593, 0.678, 0.223, 0.999179),
]


def group_1_ratio(lae=1.1, to_ultimate=(1, 0.993, 0.982, 0.965, 0.951), years=3, buildings=-0.01):
    """Table 5's weighted ratio on a calculator. `years` is the latest year's trend period."""
    total = 0
    for index, (losses, loss_costs, on_buildings, on_contents, mix) in enumerate(YEARS):
        span = years + 4 - index
        frequency = on_buildings * (1 + buildings) ** span + on_contents * 0.985**span
        frequency += 1 - on_buildings - on_contents
        adjusted = to(0, losses * frequency * mix * to_ultimate[index] * lae)
        total += to(3, WEIGHTS[index] * to(3, adjusted / loss_costs))
    return to(3, total)


def group_1(review):
    return row(review.table("statewide_indications"), segment=G1)


def test_the_example_gives_the_filed_changes():
    review = example("commercial_property")
    assert review.table("summary")["filed_change"].to_list() == [-0.010, -0.022, 0.061, 0.011]
    assert group_1(review)["weighted_experience_ratio"] == group_1_ratio() == 0.939
    assert all(review.flagged(warning).is_empty() for warning in review.line.warnings)


def test_the_known_differences_are_exactly_those_that_remain():
    review = example("commercial_property")
    result = reconcile(review)
    known = pl.read_csv(review.folder.published / "known_differences.csv")
    assert (result.exact, len(result.figures)) == (3857, 4020)
    assert len(known) == len(result.differences)


def test_a_selected_lae_ratio_reaches_the_summary(commercial_property):
    commercial_property.select("lae_ratio", "fire", None, 0.2)
    review = commercial_property.open()
    level = to(3, 0.596 * group_1_ratio(lae=1.2) + 0.404 * 1.002)
    assert group_1(review)["credibility_weighted_ratio"] == level
    change = row(review.table("summary"), segment=G1)["indicated_change"]
    assert change == pytest.approx(0.990 * level / 0.964 - 1, abs=0.001)


def test_a_selected_link_ratio_develops_the_latest_year(commercial_property):
    commercial_property.select("link_ratio", G1, 15, 1.2)
    latest = to(3, 1.2 * 0.983 * 0.989 * 0.993)
    expected = group_1_ratio(to_ultimate=(1, 0.993, 0.982, 0.965, latest))
    assert group_1(commercial_property)["weighted_experience_ratio"] == expected


def test_frequency_trend_moves_the_losses_and_the_complement(commercial_property):
    commercial_property.select("frequency_trend", G1, "buildings", 0.02)
    found = group_1(commercial_property)
    assert found["weighted_experience_ratio"] == group_1_ratio(buildings=0.02)
    time_element = 335_351_732 / (2_963_900_922 + 930_719_601 + 335_351_732)
    property_damage = 0.7 * 1.025 * 1.026 / 1.02 + 0.3 * 1.0125 * 1.005 / 1.017
    net = (1 - time_element) * property_damage + time_element * 0.9992 * 1.025 / 1.01
    assert found["expected_experience_ratio"] == to(3, net)


def test_severity_index_and_amount_selections_reach_the_net_trend(commercial_property):
    commercial_property.select("severity_trend", G1, "buildings", 0.10)
    commercial_property.select("annual_change", None, "buildings", 0.05)
    commercial_property.select("written_change", "exposure", "buildings", 0.04)
    adjustment = to(3, (1 + to(3, (1.10 / 1.028 - 1) / 2)) * 0.99)
    found = row(commercial_property.table("net_trends"), segment=G1, coverage="buildings")
    assert found["net_trend_change"] == pytest.approx(1.05 * adjustment / 1.04 - 1)


@pytest.mark.parametrize(
    ("setting", "value", "years"),
    [("effective_date", date(2020, 7, 1), 4.5), ("policy_months", 6, 2.75)],
)
def test_other_dates_and_terms_move_the_trend_period(commercial_property, setting, value, years):
    commercial_property.setting(setting, value)
    review = commercial_property.open()
    assert group_1(review)["weighted_experience_ratio"] == group_1_ratio(years=years)
    buildings = row(review.table("loss_projection_factors"), index="buildings")
    assert buildings["factor"] == to(4, 1.025 ** (years - 13.5 / 12))


def test_years_that_end_in_december_earn_half_from_each_year(commercial_property):
    dated = commercial_property.path.parent
    commercial_property.setting("development.evaluation_date", date(2018, 3, 31))
    commercial_property.path = dated.rename(dated.with_name("2017-12-31")) / "PA"
    review = commercial_property.open()
    assert group_1(review)["weighted_experience_ratio"] == group_1_ratio(years=2.5)
    keys = {"series": "exposure", "coverage": "buildings", "year": 2014}
    assert row(review.table("amount_trend_factors"), **keys)["earned_factor"] == 1.122


def test_a_study_with_all_its_quarters_fits_its_own_trend(commercial_property):
    commercial_property.drop("selections", name="study_annual_change")
    assert "nothing indicates a study_annual_change" in commercial_property.refusal()
    commercial_property.setting("trend.study.latest_quarter_end", date(2018, 3, 31))
    buildings = row(commercial_property.table("study_projection_factors"), index="buildings")
    assert (buildings["annual_change"], buildings["months"]) == (0.025, 16.5)


def test_a_catastrophe_is_spread_over_the_history(commercial_property):
    keys = {"segment": G2, "year": 1950}
    commercial_property.set("excess_history", "losses", 3 * 3_890_117, **keys)
    factor = row(commercial_property.table("excess_factors"), segment=G2)["factor"]
    assert factor == to(3, 1 + (5.431 + 2.5) / (24.263 - 0.185 + 0.5))


@pytest.mark.parametrize(("risks", "credibility"), [(1_000, 0.25), (1_074_225, 0.5), (9e6, 1)])
def test_credibility_is_held_between_its_minimum_and_one(commercial_property, risks, credibility):
    commercial_property.set("risk_counts", "earned_risks", risks, segment=SC)
    found = row(commercial_property.table("statewide_indications"), segment=SC)
    assert found["credibility"] == credibility
    expected = to(3, credibility * 0.952 + (1 - credibility) * 1.005)
    assert found["credibility_weighted_ratio"] == expected


def test_a_year_without_losses_counts_as_none(commercial_property):
    for column in ("incurred_losses", "trended_losses", "normal_losses", "smoothed_losses"):
        commercial_property.set("experience", column, 0, segment=G1, year=2013)
    assert group_1(commercial_property)["weighted_experience_ratio"] == 0.851  # less 0.088


def test_without_rounding_only_the_filed_loss_costs_are_rounded(commercial_property):
    commercial_property.setting("rounding", "none")
    tables = commercial_property.open().tables()
    changes = tables["summary"]["indicated_change"].to_list()
    assert changes == pytest.approx([-0.010, -0.022, 0.061, 0.011], abs=0.002)
    assert all(change != to(3, change) for change in changes)
    found = row(tables["filed_loss_costs"], coverage="buildings", symbol="B")
    assert found["indicated_loss_cost"] != found["filed_loss_cost"] == 0.037


@pytest.mark.parametrize("kept", [G1, G2, SC])
def test_one_segment_can_be_reviewed_alone(commercial_property, kept):
    own = pl.col("segment") == kept
    tables = ["experience", "excess_history", "risk_counts", "cell_experience", "cell_credibility"]
    for table in [*tables, "prior_review"]:
        commercial_property.write(table, commercial_property.read(table).filter(own))
    for table, segment in (("territories", G1), ("present_loss_costs", G2)):
        if segment != kept:
            commercial_property.file(table).unlink()
    review = commercial_property.open()
    whole = row(example("commercial_property").table("summary"), segment=kept)
    assert review.tables()["summary"].to_dicts() == [whole, {**whole, "segment": "total"}]
    assert all(review.flagged(warning).is_empty() for warning in review.line.warnings)


def test_row_order_changes_nothing(commercial_property):
    for file in commercial_property.path.parent.rglob("*.csv"):
        commercial_property.write(file.stem, commercial_property.read(file.stem).reverse())
    for name in ("class_changes", "package_indications", "amount_trend_factors", "summary"):
        assert commercial_property.table(name).equals(example("commercial_property").table(name))
