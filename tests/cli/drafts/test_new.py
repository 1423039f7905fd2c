"""`ratemaking new`: blank reviews and copies of the examples."""

import re
import shutil
import tomllib

import openpyxl
import pytest
from polars.testing import assert_frame_equal

from ratemaking_assets.cli.drafts.settings_text import stated_values
from ratemaking_assets.lines import get_line, line_names, open_review
from support.reviews import example, ratemaking

every_line = pytest.mark.parametrize("line", line_names())
both_forms = pytest.mark.parametrize("form", [[], ["--xlsx"]])


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def new(*arguments):
    result = ratemaking("new", *arguments)
    assert result.exit_code == 0, result.output
    return open_review(result.stdout.strip())


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


@every_line
@both_forms
def test_check_says_what_a_blank_review_lacks(line, form):
    review = new(line, "2025-12-31", "Ohio", *form)
    assert review.folder.path.parts[-4:] == ("reviews", line, "2025-12-31", "OH")
    problems = review.problems()
    required = {name for name, node in get_line(line).inputs.items() if not node.optional}
    assert {problem.table for problem in problems} == {*required, "settings"}
    assert all(re.search("has no rows|is missing", problem.cause) for problem in problems)


@every_line
def test_the_commented_settings_are_sound_once_uncommented(line):
    review = new(line, example(line).folder.review_date, "OH")
    file = review.folder.settings_file
    file.write_text(re.sub(r"(?m)^# (\[|\w+ = )", r"\1", file.read_text()))
    stated, expected = stated_values(review.settings), stated_values(example(line).settings)
    assert stated.keys() >= expected.keys()
    assert stated["development.evaluation_date"] == expected["development.evaluation_date"]


@pytest.mark.parametrize(
    ("arguments", "line", "title"),
    [
        (["BOP Liability"], "bop_liability", "BOP Liability"),
        (["homeowners", "--kind", "rate_review"], "homeowners", None),
    ],
)
def test_a_line_of_any_name_starts_from_five_tables(arguments, line, title):
    folder = new(arguments[0], "2025-12-31", "TX", *arguments[1:]).folder
    assert (folder.line, folder.kind) == (line, "rate_review")
    assert len(list(folder.path.glob("*.csv"))) == 5
    assert tomllib.loads(folder.settings_file.read_text()).get("title") == title


def test_a_workbook_has_a_note_on_each_column_and_keeps_codes_as_text():
    folder = new("homeowners", "2025Q4", "OH", "--xlsx").folder.path
    book = openpyxl.load_workbook(folder / "tables.xlsx")
    assert all(cell.comment.text for sheet in book for cell in sheet[1])
    assert "leading zeros" in book["territories"]["B1"].comment.text
    assert book["territories"].column_dimensions["B"].number_format == "@"


@every_line
@both_forms
def test_a_copy_of_the_example_has_its_inputs(line, form):
    review = new(line, "--example", *form)
    for name, frame in review.tables(get_line(line).inputs).items():
        assert_frame_equal(frame, example(line).table(name), check_exact=True)
    assert review.folder.published.is_dir() == example(line).folder.published.is_dir()


def test_nothing_is_overwritten_and_no_other_state_changes(tmp_path, homeowners):
    homeowners.scale("expenses", "lae", 2)
    homeowners.file("water_backup_trend_series").unlink()
    before = contents(tmp_path)
    assert ratemaking("new", "Homeowners", "9/30/2014", "pennsylvania").exit_code == 1
    assert contents(tmp_path) == before
    new("homeowners", "2014-09-30", "NJ")
    copy = new("homeowners", "2014-09-30", "OH", "--example")
    added = {file: content for file, content in contents(tmp_path).items() if file not in before}
    assert contents(tmp_path) == before | added
    assert {file.parent.name for file in added} == {"NJ", "OH"}
    assert_frame_equal(copy.table("lae_factors"), example("homeowners").table("lae_factors"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["homeownrs", "2025-12-31", "OH"], "Did you mean homeowners?"),
        (["homeowners", "2025-12-30", "OH"], "not the last day of a quarter"),
        (["homeowners", "2025-12-31", ".."], "is not a name"),
        (["cyber", "2025-12-31", "OH", "--kind", "review"], "there is no kind named review"),
        (["homeowners"], "Give a DATE and a STATE"),
        (["homeowners", "2025-12-31", "OH", "--example"], "the example's is 2014-09-30"),
    ],
)
def test_a_wrong_call_writes_nothing(tmp_path, arguments, message):
    result = ratemaking("new", *arguments)
    assert (result.exit_code, contents(tmp_path)) == (2, {})
    assert message in result.output


def test_empty_tables_do_not_stand_in_the_way_of_records(tmp_path):
    ratemaking("sample", "homeowners", "--policies", 2000, "--out", tmp_path / "sample")
    sample = open_review(tmp_path / "sample").folder
    expected = open_review(sample).table("excess_history")
    review = new("homeowners", sample.review_date, sample.state)
    shutil.copytree(sample.path.parent, review.folder.path.parent, dirs_exist_ok=True)
    assert not expected.is_empty()
    assert_frame_equal(review.table("excess_history"), expected)
