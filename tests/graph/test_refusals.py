"""What the computation refuses in any line, and how it names the place."""

import polars as pl
import pytest

from ratemaking_assets import InputError
from ratemaking_assets.graph.validation import schema_problems
from ratemaking_assets.lines import line_names
from ratemaking_assets.schemas.homeowners.exhibits.territories import HurricaneLossCosts
from support.reviews import ReviewCopy, example


def test_a_negative_exposure_is_refused_from_a_file(homeowners):
    homeowners.set("experience", "house_years", -5, segment="owners", year=2012)
    message = homeowners.refusal()
    assert "experience.csv, row 4 (segment owners, year 2012), column house_years: -5" in message


@pytest.mark.parametrize("value", [-5.0, float("inf"), float("nan")])
def test_a_bad_exposure_is_refused_from_a_frame(value):
    review = example("homeowners")
    experience = review.table("experience").with_columns(house_years=value)
    with pytest.raises(InputError, match="column house_years"):
        review.replacing({"experience": experience}).table("summary")


def test_duplicate_keys_name_both_rows(homeowners):
    homeowners.set("experience", "year", 2010, segment="owners", year=2011)
    assert "rows 2, 3 (segment owners, year 2010): these rows have the same" in homeowners.refusal()


def test_only_a_total_row_may_be_partly_blank():
    frame = example("homeowners").table("hurricane_loss_costs")

    def problems(territory):
        blanked = pl.when(pl.col("territory") != territory).then("average_loss_cost")
        return schema_problems(frame.with_columns(blanked), HurricaneLossCosts, "hurricane")

    assert problems("total") == []
    assert {(p.column, p.cause) for p in problems("04")} == {("average_loss_cost", "it is blank")}


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        ("triangles", {"accident_year": 2005, "age": 39}, "accident_year 2005, age 39"),
        ("triangles", {"age": 39}, "not evenly spaced"),
        ("experience", {"year": 2012}, "no row for segment owners, year 2012"),
        ("expenses", {"year": 2011}, "no row for group homeowners, year 2011"),
        ("indices", {"period_end": "2013-12-31"}, "period_end 2013-12-31"),
        ("indices", {"period_end": "2011-09-30"}, "no average for the year ending 2011-09-30"),
        ("territory_experience", {"territory": "04"}, "no row for segment owners, territory 04"),
        ("territories", {"territory": "04"}, "territories has no such row"),
    ],
)
def test_a_missing_row_is_refused(homeowners, table, keys, message):
    homeowners.drop(table, **keys)
    assert message in homeowners.refusal()


@pytest.mark.parametrize(
    ("selection", "message"),
    [
        (("lae_ratio", "homeowners", None, 14.5), "For 14.5%, write 0.145"),
        (("lae_ration", "homeowners", None, 0.1), "Did you mean lae_ratio?"),
        (("link_ratio", "owners", 16, 1.1), "Its key must be one of: 15, 27"),
        (("filed_change", "owner", None, 0.1), "Its segment must be one of"),
        (("filed_change", "owners", "04", 0.1), "Leave its key blank"),
        (("excluded_link_ratio", "owners", "2008|27", 0.5), "not a whole number"),
        (("relative_factor", "condominium", "030", 1.0), "selected twice"),
    ],
)
def test_a_bad_selection_is_refused_with_its_row(homeowners, selection, message):
    homeowners.select(*selection)
    refusal = homeowners.refusal()
    assert message in refusal
    assert "selections.csv, row " in refusal


def test_a_setting_for_an_unknown_segment_is_refused(homeowners):
    homeowners.setting("development.average_years", {"ownres": 3})
    assert "Did you mean owners?" in homeowners.refusal()


def test_problems_of_several_tables_are_listed_together(homeowners):
    homeowners.set("expenses", "lae", -1, group="homeowners", year=2009)
    homeowners.drop("triangles", segment="owners", accident_year=2005, age=39)
    homeowners.file("segments").unlink()
    tables = {problem.table for problem in homeowners.open().problems()}
    assert tables == {"expenses", "triangles", "segments"}


def test_only_what_an_exhibit_needs_is_read(homeowners):
    homeowners.write("triangles", "nonsense")
    assert homeowners.table("lae_factors")["factor"][0] == 1.145


def test_a_table_is_held_against_others_that_the_exhibit_does_not_read(homeowners):
    homeowners.drop("territory_experience", segment="owners", territory="04")
    assert "no row for segment owners, territory 04" in homeowners.refusal("hurricane_loss_costs")
    homeowners.file("territories").unlink()
    assert len(homeowners.table("hurricane_loss_costs")) == 65


@pytest.mark.parametrize("line", line_names())
def test_one_triangle_can_be_developed_alone(line, tmp_path):
    review = ReviewCopy.of(line, tmp_path)
    cells = review.read("triangles")
    review.write("triangles", cells.filter(segment=cells["segment"][0]))
    for table in ("selections", "paid_triangles", "alae_triangles", "claim_triangles"):
        review.file(table).unlink(missing_ok=True)
    assert review.table("development_factors")["segment"].n_unique() == 1
    assert ("Supply its triangle" if line == "rate_review" else "triangles") in review.refusal()
