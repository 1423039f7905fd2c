"""The homeowners example, and changes to it held against arithmetic done apart from the code."""

import math
import statistics
from datetime import date

import polars as pl
import pytest

from ratemaking_assets.analysis.reconciliation import reconcile
from support.calculator import to
from support.cells import review_disagreements
from support.reviews import example, row

LOSSES = [5_805_557, 7_726_369, 7_025_880, 8_258_354, 7_927_790]
WEIGHTS = [0.10, 0.15, 0.20, 0.25, 0.30]


def tenants_loss_cost(
    lae=1.145,
    to_ultimate=(0.999, 0.995, 0.990, 0.967, 0.962),
    cost_factors=(1.015, 1.014, 0.999, 0.994, 0.997),
    projection=0.996,
    first_dollar=1.0,
    hurricane=0.63,
):
    """The tenants indication on a calculator. The defaults are the filing's printed factors."""
    composite = projection * first_dollar
    trended_classes = [1.871, 1.856, 1.849, 1.856, 1.858]
    house_years = [111_541, 116_320, 124_243, 127_126, 123_032]
    years = zip(LOSSES, to_ultimate, cost_factors, trended_classes, house_years, strict=True)
    costs = [
        to(2, to(0, to(0, losses * develop) * lae * cost * composite) / classes / exposure)
        for losses, develop, cost, classes, exposure in years
    ]
    weighted = to(2, sum(weight * cost for weight, cost in zip(WEIGHTS, costs, strict=True)))
    storm = to(2, hurricane * lae * cost_factors[-1] / 1.003 * projection / 1.003 / 1.847)
    return to(2, weighted + storm)


def assert_tenants(review, loss_cost):
    tenants = row(review.table("statewide_indications"), segment="tenants")
    assert tenants["total_loss_cost"] == loss_cost != 37.66
    change = row(review.table("summary"), segment="tenants")["filed_change"]
    assert change == to(3, loss_cost / 38.635 - 1)


def test_the_filing_is_reproduced():
    review = example("homeowners")
    assert review.table("summary")["filed_change"].to_list() == [0.071, -0.025, 0.071, 0.069]
    figures = reconcile(review).figures
    assert (figures["exact"].sum(), len(figures)) == (2037, 2053)
    filed = figures.filter(exhibit="filed_loss_costs", column="filed_loss_cost")
    assert filed["exact"].to_list() == [True] * 63


def test_the_calculator_gives_the_filed_figure():
    assert tenants_loss_cost() == 37.66


def test_the_lae_selection_flows_through(homeowners):
    homeowners.select("lae_ratio", "homeowners", None, 0.2)
    assert_tenants(homeowners, tenants_loss_cost(lae=1.2))


def test_an_index_flows_through(homeowners):
    series = "consumer_prices_contents"
    homeowners.set("indices", "value", 101.5, series=series, period_end="2015-03-31")
    quarters = [100.2, 100.0, 100.1, 100.3, 100.5, 100.2, 99.9, 100.0, 100.4, 99.8, 99.8, 101.5]
    slope = statistics.linear_regression(range(12), [math.log(q) for q in quarters]).slope
    projection = to(3, (1 + to(3, math.exp(4 * to(4, slope)) - 1)) ** (25.5 / 12))
    cost_factors = [to(3, 101.5 / average) for average in (98.2, 98.3, 99.8, 100.3, 100.0)]
    # The deductible's leverage, on 6,442 claims at $500 in $41,283,514 of losses, now shows.
    trend = to(3, sum(w * f for w, f in zip(WEIGHTS, cost_factors, strict=True)) * projection)
    first_dollar = to(3, 1 + (trend - 1) * 3_221_000 / (trend * 41_283_514))
    expected = tenants_loss_cost(
        cost_factors=cost_factors, projection=projection, first_dollar=first_dollar
    )
    assert_tenants(homeowners, expected)


def test_a_triangle_flows_through(homeowners):
    cell = {"segment": "tenants", "accident_year": 2012}
    cells = homeowners.read("triangles").filter(segment="tenants", accident_year="2012")
    homeowners.set("triangles", "losses", float(cells["losses"][0]) * 1.5, age=27, **cell)
    links = [1.062, 1.039, 0.989, 0.941, 0.974, 0.955, 0.987, 1.009, 1.010, 1.024, 1.5]
    latest = to(3, to(3, statistics.mean(links)) * 0.967)
    assert_tenants(homeowners, tenants_loss_cost(to_ultimate=(0.999, 0.995, 0.990, 0.967, latest)))


def test_hurricane_losses_flow_through(homeowners):
    homeowners.set("territory_experience", "hurricane_losses", 20_000, segment="tenants")
    assert_tenants(homeowners, tenants_loss_cost(hurricane=to(2, 21 * 20_000 / 123_032)))


def test_a_filed_change_reaches_the_territories(homeowners):
    homeowners.select("filed_change", "owners", None, 0.05)
    owners = row(homeowners.table(), segment="owners")
    assert (owners["indicated_change"], owners["filed_change"]) == (0.071, 0.05)
    filed = row(homeowners.table("filed_loss_costs"), segment="owners", territory="04")
    assert filed["filed_loss_cost"] == to(2, 207.08 * to(3, 1.082 / 1.0002 * 1.05))


def test_without_rounding_only_the_filed_loss_costs_are_rounded(homeowners):
    homeowners.setting("rounding", "none")
    tables = homeowners.open().tables(["lae_ratios", "summary", "filed_loss_costs"])
    ratio = row(tables["lae_ratios"], group="homeowners", year=2009)["ratio"]
    assert ratio == pytest.approx(2_573_418 / 17_618_960, rel=1e-14)
    change = row(tables["summary"], segment="owners")["indicated_change"]
    assert change == pytest.approx(0.071, abs=0.004)
    assert change != round(change, 6)
    filed = tables["filed_loss_costs"]["filed_loss_cost"]
    assert filed.to_list() == [round(cost, 2) for cost in filed]


def test_another_date_and_term_move_the_trend_periods(homeowners):
    homeowners.setting("effective_date", date(2016, 7, 15))
    homeowners.setting("policy_months", 6)
    owners = row(homeowners.table("loss_projection_factors"), index="owners")
    assert (owners["months"], owners["factor"]) == (26, to(3, 1.033 ** (26 / 12)))
    assert row(homeowners.table("amount_projection_factors"), segment="owners")["months"] == 23


def test_a_state_of_one_territory_takes_the_statewide_change(homeowners):
    for table in ("territories", "territory_experience"):
        homeowners.write(table, homeowners.read(table).filter(territory="33"))
    homeowners.drop("selections", name="relative_factor")
    homeowners.file("territory_definitions").unlink()
    tables = homeowners.open().tables()
    changes = tables["summary"]["filed_change"].head(3)
    assert tables["filed_loss_costs"]["filed_change"].to_list() == changes.to_list()


def test_a_review_without_the_optional_parts(homeowners):
    homeowners.setting("excess", None)
    homeowners.setting("water_backup", None)
    for table in ("excess_history", "pure_premiums", "water_backup", "water_backup_trend_series"):
        homeowners.file(table).unlink()
    assert "matches nothing" in homeowners.refusal("water_backup_loss_costs")
    kept = homeowners.read("selections").filter(~pl.col("name").str.starts_with("water_backup"))
    homeowners.write("selections", kept)
    tables = homeowners.open().tables()
    assert tables["water_backup_loss_costs"].is_empty()
    assert tables["excess_factors"]["factor"].to_list() == [1, 1, 1]
    assert row(tables["summary"], segment="tenants")["filed_change"] == -0.025


def test_an_exclusion_with_one_year_averaged_falls_back_to_the_year_before(homeowners):
    homeowners.setting("development.average_years", 1)
    homeowners.select("excluded_link_ratio", "owners", "2012|15", 1)
    first = row(homeowners.table("development_factors"), segment="owners", age=15)
    assert (first["average"], first["selected"]) == (1.025, 1.012)


def test_a_triangle_with_more_years_than_ages_takes_exclusions_and_a_tail(homeowners):
    cells = homeowners.read("triangles").filter(pl.col("age").is_in(["15", "27", "39"]))
    homeowners.write("triangles", cells)
    homeowners.setting("development.average_years", {"owners": 3})
    homeowners.select("excluded_link_ratio", "owners", "2011|15", 1)
    homeowners.select("link_ratio", "owners", 27, 1.01)
    homeowners.select("tail_factor", "owners", None, 1.1)
    factors = homeowners.table("development_factors").filter(segment="owners")
    assert factors["age"].to_list() == [15, 27, 39]
    selected = to(3, (1.017 + 1.025 + 1.025) / 3)
    assert factors["to_ultimate"].to_list() == [to(3, selected * 1.111), 1.111, 1.1]
    developed = homeowners.table("developed_losses").filter(segment="owners")
    assert developed["to_ultimate"].to_list()[:3] == [1.1, 1.1, 1.1]


def test_an_age_with_no_link_left_needs_a_selection(homeowners):
    for year in range(2002, 2008):
        homeowners.select("excluded_link_ratio", "owners", f"{year}|75", 1)
    assert "nothing indicates a link_ratio for segment owners, key 75" in homeowners.refusal()


def test_years_of_weight_0_earn_no_credibility(homeowners):
    homeowners.setting("experience.year_weights", [0, 0, 0, 0.5, 0.5])
    tenants = row(homeowners.table("statewide_indications"), segment="tenants")
    assert (tenants["house_years"], tenants["credibility"]) == (127_126 + 123_032, 0.9)
    with_zeros = homeowners.table("statewide_indications")
    homeowners.setting("experience.year_weights", [0.5, 0.5])
    homeowners.write("experience", homeowners.read("experience").filter(pl.col("year") > "2012"))
    assert homeowners.table("statewide_indications").equals(with_zeros)


def test_net_negative_amounts_are_used_as_they_are(homeowners):
    homeowners.set("experience", "losses", -1_000_000, segment="tenants", year=2010)
    for table in ("experience", "excess_history"):
        homeowners.set(table, "wind_losses", -5000, segment="owners", year=2011)
        homeowners.set(table, "water_losses", -5000, segment="owners", year=2012)
    homeowners.set("triangles", "losses", -9, segment="tenants", accident_year=2003, age=15)
    homeowners.set(
        "territory_experience", "five_year_loss_cost", -1, segment="tenants", territory=48
    )
    review = homeowners.open()
    assert (
        row(review.table("developed_losses"), segment="tenants", year=2010)["developed_losses"]
        == -999_000
    )
    assert (
        row(review.table("link_ratios"), segment="tenants", accident_year=2003, age=15)["counted"]
        == 0
    )
    assert row(review.table("summary"), segment="tenants")["indicated_change"] < -0.1
    assert review_disagreements(review) == []
