import polars as pl
import pytest

from ratemaking_assets.methods import MethodError
from ratemaking_assets.methods.development import (
    average_link_ratios,
    factors_at_ages,
    link_ratios,
    to_ultimate,
)
from support.reviews import ROOT


def triangle(*years, ages=(15, 27, 39)):
    cells = [
        ("fire", 2010 + offset, age, float(losses))
        for offset, row in enumerate(years)
        for age, losses in zip(ages, row, strict=False)
    ]
    return pl.DataFrame(cells, schema=["segment", "accident_year", "age", "losses"], orient="row")


def first_average(cells, *options, **named):
    return average_link_ratios(link_ratios(cells), *options, **named).row(0, named=True)


def test_a_link_from_nothing_counts_by_volume():
    assert first_average(triangle((0, 50), (100, 150)), "volume")["average"] == 2.0


def test_a_simple_average_leaves_out_a_link_from_nothing_and_says_so():
    cells = triangle((0, 50), (100, 150))
    assert link_ratios(cells)["link_ratio"].to_list() == [None, 1.5]
    average = first_average(cells)
    assert average["average"] == 1.5
    assert average["note"] == "Left out, as links from no losses: 2010"


@pytest.mark.parametrize("average", ["simple", "volume"])
def test_links_from_nothing_alone_give_no_average(average):
    assert first_average(triangle((0, 50), (0, 0)), average)["average"] is None


def test_ages_stay_as_they_are():
    links = link_ratios(triangle((100, 110, 121), (100, 120)))
    assert links.select("age", "next_age").rows() == [(15, 27), (27, 39), (15, 27)]


def test_a_hole_is_not_bridged():
    cells = triangle((100, 110, 121), (100, 120, 130)).remove(accident_year=2010, age=27)
    assert link_ratios(cells)["accident_year"].to_list() == [2011, 2011]


def test_the_latest_years_are_averaged():
    cells = triangle((100, 200), (100, 110), (300, 390))
    assert first_average(cells, years=2)["average"] == 1.2
    assert first_average(cells, "volume", years=2)["average"] == 1.25


def test_the_high_and_the_low_go_only_where_three_stand():
    cells = triangle((100, 200), (100, 110), (100, 130), (100, 110))
    assert first_average(cells, exclude_high_low=True)["average"] == 1.2
    assert first_average(cells, years=2, exclude_high_low=True)["average"] == 1.2
    assert first_average(cells, years=3, exclude_high_low=True)["average"] == 1.1


def test_factors_to_ultimate_are_rounded_once_or_at_each_age():
    factors = pl.DataFrame({"segment": "fire", "age": [15, 27, 39], "average": [2.0, 1.02, 1.02]})
    assert to_ultimate(factors)["to_ultimate"].to_list() == [2.081, 1.04, 1.02]
    assert to_ultimate(factors, round_each_age=True)["to_ultimate"].to_list() == [2.08, 1.04, 1.02]


def test_a_year_past_the_last_age_takes_the_tail_and_one_between_ages_is_refused():
    factors = pl.DataFrame({"segment": "fire", "age": [15, 27], "to_ultimate": [1.3, 1.05]})
    years = pl.DataFrame({"segment": "fire", "age": [15, 63]})
    assert factors_at_ages(years, factors)["to_ultimate"].to_list() == [1.3, 1.05]
    with pytest.raises(MethodError, match="fire at age 18"):
        factors_at_ages(years.with_columns(age=pl.col("age") + 3), factors)


def test_the_example_in_the_guide_runs():
    page = (ROOT / "docs" / "guide" / "methods.md").read_text(encoding="utf-8")
    names = {}
    exec(page.split("```python")[1].split("```")[0], names)
    assert names["factors"]["to_ultimate"].item() == 2.0
