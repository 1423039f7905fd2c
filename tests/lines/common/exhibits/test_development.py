"""Averages of link ratios, against the public method and against plain arithmetic."""

import statistics

import pytest

from ratemaking_assets.methods.development import average_link_ratios
from support.calculator import to
from support.cells import disagreements
from support.reviews import row


def test_the_usual_averages_stand_beside_the_prior_and_present_selections(homeowners):
    homeowners.write("prior_link_ratios", "segment,age,link_ratio\nowners,15,1.03\n")
    homeowners.select("link_ratio", "owners", 15, 1.04)
    review = homeowners.open()
    links = review.table("link_ratios").filter(segment="owners", age=15)
    ratios = links["link_ratio"].to_list()
    assert row(review.table("link_ratio_averages"), segment="owners", age=15) == {
        "segment": "owners",
        "age": 15,
        "latest_3": to(3, statistics.mean(ratios[-3:])),
        "latest_5": to(3, statistics.mean(ratios[-5:])),
        "all_years": to(3, statistics.mean(ratios)),
        "volume_weighted": to(3, links["next_losses"].sum() / links["losses"].sum()),
        "excluding_high_low": to(3, statistics.mean(sorted(ratios)[1:-1])),
        "prior": 1.03,
        "selected": 1.04,
    }


@pytest.mark.parametrize("average", ["simple", "volume"])
@pytest.mark.parametrize(("years", "exclude_high_low"), [(None, True), (4, True), (3, False)])
def test_each_average_is_that_of_the_public_method(homeowners, average, years, exclude_high_low):
    homeowners.set("triangles", "losses", 0, segment="owners", accident_year=2011, age=15)
    homeowners.select("excluded_link_ratio", "owners", "2012|15", 1)
    homeowners.setting("development.average", average)
    homeowners.setting("development.exclude_high_low", exclude_high_low)
    homeowners.setting("development.average_years", years or {})
    review = homeowners.open()
    links, factors = review.table("link_ratios"), review.table("development_factors")
    factors = factors.drop_nulls("selected").sort("segment", "age")
    for column, used in (("average", links), ("indicated", links.filter(excluded=0))):
        expected = average_link_ratios(used, average, years, exclude_high_low)
        assert factors[column].to_list() == expected["average"].to_list()
    for table in ("link_ratios", "development_factors"):
        assert list(disagreements(review.rows(table))) == []


def test_an_outlier_outside_the_years_averaged_is_no_warning(homeowners):
    homeowners.scale("triangles", "losses", 0.5, segment="owners", accident_year=2002, age=15)

    def flagged():
        review = homeowners.open()
        [check] = [each for each in review.line.warnings if each.name == "outlying_link_ratio"]
        return review.flagged(check).filter(segment="owners", accident_year=2002, age=15)

    assert len(flagged()) == 1
    homeowners.setting("development.average_years", 5)
    assert flagged().is_empty()


def test_a_triangle_of_one_age_has_no_links_and_is_not_developed(homeowners):
    homeowners.write("triangles", homeowners.read("triangles").filter(age="15"))
    homeowners.drop("selections", name="excluded_link_ratio")
    assert homeowners.table("link_ratios").is_empty()
    assert "triangle" in homeowners.refusal()
