"""A figure against the nearby periods, similar rows, and its own exposure."""

import polars as pl
import pytest

from ratemaking_assets.checks import review_warnings
from support.warnings import edited, place, raised, summarized

c = pl.col


def unusual(table, *changes, **keys):
    return raised(edited(summarized("texas"), table, *changes, **keys), "unusual_figure")


def blamed(warnings):
    return [
        (cell.table, cell.column, *cell.keys.values()) for each in warnings for cell in each.cells
    ]


def test_a_warning_has_its_place_size_and_effect(texas):
    texas.set("experience", "classification_factor", 17.23, segment="HO-3", year=2023)
    first, *_ = raised(texas, effects=True)
    assert place(first) == ("experience.csv", (4,), "classification_factor")
    assert "17.23 is unusual: expected about 1.72, from the nearby periods" in str(first)
    assert "the indicated change of ho_3 would be +14.3%" in str(first)


def test_the_most_material_comes_first(texas):
    texas.scale("pure_premiums", "pure_premium", 1000, segment="HO-3", period_end="2022-03-31")
    texas.scale("experience", "amount_relativity", 2, segment="HO-3", year=2021)
    texas.scale("experience", "classification_factor", 1.5, segment="HO-3", year=2024)
    warnings = raised(texas, "unusual_figure", effects=True)
    effects = [abs(each.effect) for each in warnings]
    assert effects == sorted(effects, reverse=True)
    assert (warnings[-1].problem.table, effects[-1]) == ("pure_premiums", 0)


@pytest.mark.parametrize("factor", [10, 0.1])
@pytest.mark.parametrize(
    ("year", "age"), [(2018, 15), (2018, 39), (2018, 87), (2024, 15), (2024, 27), (2025, 15)]
)
def test_any_cell_of_a_triangle(year, age, factor):
    found = unusual("triangles", c("losses") * factor, segment="ho_4", accident_year=year, age=age)
    assert blamed(found) == [("triangles", "losses", "ho_4", year, age)]


def test_a_late_large_claim_is_development():
    grown = c("losses") * pl.when(c("age") >= 39).then(2.5).otherwise(1)
    assert unusual("triangles", grown, segment="ho_4", accident_year=2018) == []


def test_a_storm_year_is_not_unusual():
    storm = [c("losses") + 9 * c("wind_losses"), c("wind_losses") * 10]
    assert unusual("excess_history", *storm, year=2010) == []


def test_a_thin_territory_may_scatter_more():
    def found(territory):
        keys = {"segment": "tenants", "territory": territory}
        loss_cost = c("five_year_loss_cost") * 3.5
        review = edited(summarized("homeowners"), "territory_experience", loss_cost, **keys)
        return len(raised(review, "unusual_figure"))

    assert (found("37"), found("33")) == (0, 1)


@pytest.mark.parametrize(
    ("table", "column"),
    [
        ("territory_experience", "aggregate_loss_costs"),
        ("territory_experience", "house_years"),
        ("territories", "present_loss_cost"),
    ],
)
def test_the_wrong_figure_of_a_ratio_is_the_one_named(table, column):
    found = unusual(table, c(column) / 10, segment="ho_3", territory="03")
    assert blamed(found) == [(table, column, "ho_3", "03")]


def test_two_years_of_five_in_thousands():
    factor = pl.when(c("year").is_in([2022, 2023])).then(0.001).otherwise(1)
    found = unusual("expenses", c("losses") * factor, c("lae") * factor)
    assert {cell.keys["year"] for each in found for cell in each.cells} == {2022, 2023}


def test_a_whole_column_in_thousands_is_one_warning():
    [warning] = unusual("expenses", c("lae") / 1000)
    assert len(warning.cells) == 5
    assert "a ratio to losses of 0.01 to 0.6" in str(warning)


@pytest.mark.parametrize(("factor", "count"), [(0.1, 1), (0.5, 0), (2, 0), (4, 1), (0, 1)])
def test_one_year_of_expense(factor, count):
    found = unusual("expenses", c("lae") * factor, year=2023)
    assert blamed(found) == [("expenses", "lae", "homeowners", 2023)] * count


def test_an_index_that_changes_its_base():
    rebased = c("value") * pl.when(c("period_end").dt.year() >= 2024).then(0.7).otherwise(1)
    [warning] = unusual("indices", rebased)
    assert "period_end 2024-03-31" in str(warning)
    assert "the series jumps here" in str(warning)


def test_of_two_years_the_wrong_one_is_named():
    keys = {"segment": "collision", "year": 2013}
    review = edited(summarized("personal_auto"), "experience", c("exposures") * 10, **keys)
    assert blamed(raised(review, "unusual_figure")) == [("experience", "exposures", *keys.values())]


def test_a_year_of_claim_records_in_cents(synthetic):
    in_2022 = c("accident_date").is_between(pl.date(2021, 10, 1), pl.date(2022, 9, 30))
    amounts = c("paid", "reserve_change", "recovered") * pl.when(in_2022).then(100).otherwise(1)
    for file in synthetic.open().folder.files_of("claims"):
        pl.read_parquet(file).with_columns(amounts).write_parquet(file)
    review = synthetic.open()
    review.table("experience")
    found = blamed(each for each in review_warnings(review) if each.check.name == "unusual_figure")
    assert ("experience", "losses", "owners", 2022) in found
    assert {cell[-1] for cell in found} == {2022}
