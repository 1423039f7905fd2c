"""Triangles as people keep them, in every line."""

from datetime import date

import polars as pl
import pytest

from ratemaking_assets import InputError
from ratemaking_assets.analysis.triangle_preview import for_preview
from ratemaking_assets.lines.common.inputs.triangles import TRIANGLE_WARNING
from ratemaking_assets.methods.periods import month_end
from ratemaking_assets.readers.cells.periods import read_valuation
from ratemaking_assets.readers.grid import EPOCH
from support.reviews import ReviewCopy, example, row

LINES = ["homeowners", "commercial_property", "personal_auto"]
YEAR, AGE, LOSSES = ["segment", "accident_year"], pl.col("age"), pl.col("losses")


@pytest.fixture(params=LINES)
def review(request, tmp_path):
    return ReviewCopy.of(request.param, tmp_path)


def cells_of(review):
    return example(review.path.parents[1].name).table("triangles")


def wide(cells, blank=None):
    table = cells.pivot("age", index=YEAR, values="losses").cast(pl.String)
    return table.fill_null(blank) if blank else table


def increments(cells):
    return cells.with_columns(LOSSES.diff().over(YEAR).fill_null(LOSSES))


def by_valuation(review, heading):
    month, cells = date.fromisoformat(review.path.parent.name).month, cells_of(review)
    ends = [month_end(date(year - 1, month, 1), age) for _, year, age, _ in cells.rows()]
    return cells.with_columns(age=pl.Series(map(heading, ends)))


def gives_the_example(review, table):
    review.write("triangles", table)
    return review.table("triangles").equals(cells_of(review))


def refusal(review, table):
    review.write("triangles", table)
    return review.refusal("development_factors")


def test_cells_after_the_evaluation_date_are_refused(review):
    assert "is not reached by development.eval" in refusal(review, wide(cells_of(review), "9e8"))


@pytest.mark.parametrize("rectangle", [False, True])
def test_ages_in_years_are_refused(review, rectangle):
    cells = cells_of(review).with_columns(AGE // 12)
    if rectangle:
        cells = cells.filter(AGE <= 3).filter(pl.len().over(YEAR) == 3)
    assert "Give ages in months" in refusal(review, wide(cells))


def test_increments_are_refused_until_a_setting_says_so(review):
    table = wide(increments(cells_of(review)))
    assert "looks incremental" in refusal(review, table)
    review.setting("triangles.incremental", True)
    assert gives_the_example(review, table)
    assert review.open().flagged(TRIANGLE_WARNING).is_empty()


@pytest.mark.parametrize("incremental", [False, ["triangles"]])
def test_the_wrong_setting_is_warned_of(homeowners, incremental):
    cells = cells_of(homeowners)
    homeowners.write("triangles", cells if incremental else increments(cells))
    homeowners.setting("triangles.incremental", incremental)
    assert len(homeowners.open().flagged(TRIANGLE_WARNING)) == 3


@pytest.mark.parametrize("blank", ["NA", "-", "#N/A"])
def test_placeholders_below_the_diagonal_are_blanks(review, blank):
    assert gives_the_example(review, wide(cells_of(review), blank))


def test_a_placeholder_within_the_triangle_is_refused(homeowners):
    homeowners.set("triangles", "losses", "-", segment="owners", accident_year=2013, age=15)
    assert "'-' is not a number. Write the number, 0 for zero" in homeowners.refusal()


@pytest.mark.parametrize("form", ["%Y", "%m/%d/%Y", "As of %d-%b-%y"])
def test_valuations_across_the_top(review, form):
    assert gives_the_example(review, wide(by_valuation(review, lambda day: f"{day:{form}}")))


def test_zeros_before_an_accident_year_begins_are_blanks(homeowners):
    cells = by_valuation(homeowners, str)
    first = cells.filter(age=cells["age"].min(), accident_year=2002)
    zero = first.with_columns(accident_year=pl.lit(2010, pl.Int64), losses=0.0)
    assert gives_the_example(homeowners, wide(pl.concat([cells, zero])))
    early = wide(pl.concat([cells, zero.with_columns(losses=5.0)]))
    assert "2010 has an amount at a valuation before it begins" in refusal(homeowners, early)


def test_valuation_years_of_an_unknown_month_are_refused(personal_auto):
    cells = by_valuation(personal_auto, lambda day: day.year - 1)
    assert "their month is ambiguous" in refusal(personal_auto, wide(cells))


@pytest.mark.parametrize(
    "heading",
    ["2024-06-30", "30/06/2024", "Jun-24", "6/2024", "202406", "2024Q2", "2Q2024", "45473"],
)
def test_spellings_of_a_valuation(heading):
    assert read_valuation(heading, EPOCH) == date(2024, 6, 30)


def test_only_the_latest_valuations(homeowners):
    cells = cells_of(homeowners).filter(12 * pl.col("accident_year") + AGE >= 12 * 2005)
    homeowners.write("triangles", cells)
    assert homeowners.table("triangles").equals(cells)
    assert homeowners.table()["indicated_change"][-1] == pytest.approx(0.07, abs=0.01)
    homeowners.setting("triangles.incremental", True)
    assert "so it cannot be cumulated" in homeowners.refusal()


@pytest.mark.parametrize("ages", [range(3, 40, 3), [3, 6, 9, 12, 15, 27, 39]])
@pytest.mark.parametrize("heading", [str, lambda age: f"Q{age // 3}"])
def test_quarterly_ages(homeowners, ages, heading):
    rows = [
        ("owners", year, heading(age), 1000 * age)
        for year in range(2011, 2016)
        for age in ages
        if age <= 15 + 12 * (2014 - year)
    ]
    cells = pl.DataFrame(rows, schema=[*YEAR, "age", "losses"], orient="row")
    homeowners.write("triangles", wide(cells))
    homeowners.setting("rounding", "none")
    homeowners.file("selections").unlink()
    factors = homeowners.table("development_factors")
    assert factors["to_ultimate"].to_list() == pytest.approx([39 / age for age in ages])


def test_amounts_in_thousands(homeowners):
    text = "Incurred ($000s)\n" + cells_of(homeowners).with_columns(LOSSES / 1000).write_csv()
    assert "set thousands = true under [triangles]" in refusal(homeowners, text)
    homeowners.setting("triangles.thousands", True)
    assert gives_the_example(homeowners, text)
    assert "amounts are scaled" in refusal(homeowners, text.replace("$000s", "in millions"))


def test_a_net_negative_cell(homeowners):
    homeowners.set("triangles", "losses", -500, segment="owners", accident_year=2002, age=15)
    review = homeowners.open()
    link = row(review.table("link_ratios"), segment="owners", accident_year=2002, age=15)
    assert (link["losses"], link["link_ratio"]) == (-500, None)
    assert review.table("summary")["indicated_change"][0] == pytest.approx(0.071, abs=0.005)


def test_a_triangle_is_previewed_with_only_its_own_settings(review):
    full = example(review.path.parents[1].name)
    for name in {*type(full.settings).model_fields} & full.settings.model_fields_set:
        if name not in ("development", "review_date", "rounding"):
            review.setting(name, None)
    for table in ("triangles", "link_ratios", "development_factors"):
        assert for_preview(review.open(), table).table(table).equals(full.table(table))
    assert for_preview(review.open(), "summary").problems(["summary"])
    review.setting("development", None)
    with pytest.raises(InputError, match="evaluation_date is missing") as refused:
        for_preview(review.open(), "link_ratios")
    assert len(refused.value.problems) == 1
