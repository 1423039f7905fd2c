"""`ratemaking check`, on the faults that every line must refuse."""

import json
from itertools import product

import polars as pl
import pytest

from ratemaking_assets.lines import line_names
from support.reviews import ReviewCopy, example, ratemaking

BY_TERRITORY = {"commercial_property": "cell_experience"}
WEIGHTS = {
    "personal_auto": ("stacking.policy_shares", {"2": 0.5, "3": 0.6}),
}


def first(review, table, *columns):
    return {column: review.read(table)[column][0] for column in columns}


def edit_first(review, table, column, value):
    rows = review.read(table)
    review.write(table, rows.with_columns(rows[column].scatter(0, value)))


def add_selection(review, text):
    review.write("selections", review.file("selections").read_text() + text + "\n")


def duplicate(review, line):
    rows = review.read("experience")
    review.write("experience", pl.concat([rows[0], rows]))
    return "experience.csv, rows 2, 3 (segment"


def missing_table(review, line):
    review.file("triangles").unlink()
    return "the table triangles is missing"


def missing_year(review, line):
    keys = first(review, "experience", "segment", "year")
    review.drop("experience", **keys)
    return f"no row for segment {keys['segment']}, year {keys['year']}"


def missing_middle_year(review, line):
    review.drop("experience", segment="dwelling", year=2023)
    return "no row for segment dwelling, year 2023"


def missing_quarter(review, line):
    table = "trend_data" if line == "personal_auto" else "indices"
    quarter = str(example(line).folder.review_date.replace(month=3, day=31))
    review.drop(table, period_end=quarter)
    return f"period_end {quarter}"


def missing_territory(review, line):
    keys = first(review, "territory_experience", "segment", "territory")
    review.drop("territory_experience", **keys)
    return f"territory {keys['territory']}"


def unknown_territory(review, line):
    edit_first(review, BY_TERRITORY.get(line, "territory_experience"), "territory", "99")
    return "territory 99"


def hole(review, line):
    review.drop("triangles", **first(review, "triangles", "segment", "accident_year"), age=27)
    return "age 27. Add it: a triangle cannot have a hole"


def spreadsheet_error(review, line):
    edit_first(review, "triangles", "losses", "#REF!")
    return "triangles.csv, row 2, column losses: '#REF!'"


def percentage(review, line):
    edit_first(review, "selections", "value", "14.5")
    return "For 14.5%, write 0.145"


def weights(review, line):
    review.setting(*WEIGHTS.get(line, ("experience.year_weights", [0.2, 0.2, 0.2, 0.2, 0.3])))
    return "add to 1.1"


def unknown_setting(review, line):
    review.setting("expenses.groop", "all")
    return "Did you mean group?"


def unknown_selection(review, line):
    add_selection(review, "tail_facter,,,1.01,A test.")
    return "Did you mean tail_factor?"


def unmatched_selection(review, line):
    add_selection(review, "tail_factor,boats,,1.01,A test.")
    return "the selection matches nothing"


def no_reason(review, line):
    edit_first(review, "selections", "reason", " ")
    return "column reason: it is blank"


def two_files(review, line):
    review.read("experience").write_parquet(review.path / "Experience.parquet")
    return "experience is also in"


IN_EVERY_LINE = [
    *(duplicate, hole, spreadsheet_error, percentage, weights, unknown_setting),
    *(unknown_selection, unmatched_selection, no_reason, two_files),
]
BUREAU_LINES = ["commercial_property", "homeowners", "personal_auto"]


@pytest.mark.parametrize(
    ("line", "spoil"),
    [
        *product(line_names(), IN_EVERY_LINE),
        *product(BUREAU_LINES, [missing_table, missing_year, missing_quarter, unknown_territory]),
        *product(["homeowners", "personal_auto"], [missing_territory]),  # property only warns
        ("rate_review", missing_middle_year),
    ],
)
def test_every_line_refuses(tmp_path, line, spoil):
    review = ReviewCopy.of(line, tmp_path)
    message = spoil(review, line)
    assert message in review.refusal()


def test_all_problems_are_listed_at_once(homeowners):
    faults = [
        duplicate,
        spreadsheet_error,
        percentage,
        unknown_setting,
        unknown_selection,
        no_reason,
    ]
    messages = [spoil(homeowners, "homeowners") for spoil in faults]
    homeowners.set("experience", "losses", "about 5", segment="tenants", year=2011)
    homeowners.set("experience", "house_years", -1, segment="tenants", year=2012)
    result = ratemaking("check", homeowners.path)
    assert result.exit_code == 1
    for message in [*messages, "'about 5' is not a number", "-1 is not above 0"]:
        assert message in result.stdout
    assert "8 errors" in result.stdout


def test_warnings_do_not_fail_the_check(homeowners):
    homeowners.write("segments", homeowners.read("segments").with_columns(source=pl.lit("ledger")))
    (homeowners.path / "scratch.csv").touch()
    (homeowners.path / "published").mkdir()
    (homeowners.path / "published" / "summary.csv").write_text("segment,filed_change\na,x\n")
    result = ratemaking("check", homeowners.path, "--format", "json")
    causes = " ".join(
        row["cause"] for row in json.loads(result.stdout) if row["severity"] == "warning"
    )
    assert result.exit_code == 0
    for cause in ("name source", "no table has this name", "A link ratio", "'x' is not a number"):
        assert cause in causes


def test_one_bad_folder_does_not_hide_the_other_reviews(tmp_path, homeowners):
    (stray := tmp_path / "reviews" / "drafts" / "PA").mkdir(parents=True)
    (stray / "review.toml").touch()
    result = ratemaking("check", tmp_path / "reviews")
    assert result.exit_code == 1
    assert "PA homeowners 2014-09-30: no errors" in result.output


def test_zeros_below_the_diagonal_of_a_wide_triangle_are_refused(homeowners):
    wide = homeowners.read("triangles").pivot("age", index=["segment", "accident_year"])
    homeowners.write("triangles", wide)
    assert homeowners.table().equals(example("homeowners").table("summary"))
    homeowners.write("triangles", wide.fill_null("0"))
    assert "Leave the cells below the latest diagonal blank" in homeowners.refusal()
