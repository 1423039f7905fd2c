"""Which files are a review's tables, and what its folders may be called."""

import os
from datetime import date

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from ratemaking_assets import InputError
from ratemaking_assets.folders.folder import find_review
from ratemaking_assets.lines import line_names, open_review
from support.reading import save_workbook
from support.reviews import ReviewCopy, example

SELECTIONS = [["name", "segment", "value", "reason"], ["lae_ratio", "homeowners", 0.2, "A test."]]


@pytest.mark.parametrize("dated", ["2014-09-30", "20140930", "9-30-2014", "2014_9_30", "2014 Q3"])
def test_folders_in_any_spelling(tmp_path, dated):
    path = tmp_path / "Home Owners" / dated / "new york"
    path.mkdir(parents=True)
    (path / "Review.TOML").touch()
    folder = find_review(tmp_path)
    assert (folder.line, folder.review_date, folder.state) == (
        "homeowners",
        date(2014, 9, 30),
        "NY",
    )
    assert folder.settings_file.name == "Review.TOML"


@pytest.mark.parametrize("dated", ["2014-09-29", "2014 Q5", "latest", "2014-09-30 copy"])
def test_a_folder_that_is_no_review_date_is_refused(homeowners, dated):
    moved = homeowners.path.parent.rename(homeowners.path.parent.with_name(dated))
    with pytest.raises(InputError, match="is not the last day of a quarter"):
        find_review(moved)


@pytest.mark.parametrize("line", line_names())
@pytest.mark.parametrize("form", ["workbook", "tsv", "semicolons", "parquet"])
def test_a_whole_review_in_another_format_has_the_same_inputs(tmp_path, line, form):
    copy, sheets = ReviewCopy.of(line, tmp_path), {}
    tables = {name: example(line).table(name) for name in example(line).line.inputs}
    for name, frame in tables.items():
        if not (file := copy.file(name)).exists():
            continue
        file.unlink()
        file, rows = file.with_stem(name.replace("_", " ").title()), frame.reverse()
        if form == "workbook":
            sheets[file.stem[:31]] = [rows.columns, *rows.rows()]
        elif form == "tsv":
            text = rows.write_csv(separator="\t", date_format="%-m/%-d/%Y")
            file.with_suffix(".txt").write_text(text, encoding="utf-16")
        elif form == "semicolons":
            rows.write_csv(file, separator=";", decimal_comma=True)
        else:
            rows.write_parquet(file.with_suffix(".parquet"))
    if sheets:
        save_workbook(copy.path / "All tables.xlsx", sheets)
    for name, frame in copy.open().tables(tables).items():
        assert_frame_equal(frame, tables[name], check_exact=True)


def test_zeros_that_excel_dropped_in_one_table_come_from_the_others(homeowners):
    for table in ("territories", "territory_definitions"):
        homeowners.set(table, "territory", pl.col("territory").str.zfill(3))
    homeowners.set("territory_experience", "territory", pl.col("territory").cast(pl.Int64))
    expected = example("homeowners").table("filed_loss_costs")
    expected = expected.with_columns(pl.col("territory").str.zfill(3))
    assert_frame_equal(homeowners.table("filed_loss_costs"), expected)


def test_a_code_in_another_case_takes_its_usual_spelling(homeowners):
    homeowners.set("territories", "protection_group", "b", segment="owners", territory="04")
    assert_frame_equal(homeowners.table("territories"), example("homeowners").table("territories"))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("selection.csv", "Rename it to selections"),
        ("Selectons.CSV", "Rename it to selections"),
        ("PA selections v2.csv", "Rename it to selections"),
        ("selections.ods", ".ods files are not read"),
        ("tables.xlsx", "cannot be opened as a workbook, and may hold tables"),
    ],
)
def test_an_optional_table_is_not_lost_to_its_file_name(homeowners, name, message):
    homeowners.file("selections").rename(homeowners.path / name)
    assert message in homeowners.refusal()


def test_a_misspelt_file_of_the_state_does_not_give_way_to_the_shared_one(homeowners):
    (homeowners.path / "expense.csv").write_bytes(homeowners.file("expenses").read_bytes())
    assert "Rename it to expenses" in homeowners.refusal()


def test_hidden_files_lock_files_and_copies_are_not_read(homeowners):
    for name in ("~$experience.xlsx", "._experience.csv", ".~lock.a.csv#", "experience (old).csv"):
        (homeowners.path / name).write_bytes(b"\0")
    homeowners.file("selections").rename(homeowners.path / "selections.csv.txt")
    assert_frame_equal(homeowners.table(), example("homeowners").table("summary"))


def test_a_table_in_a_file_and_in_a_workbook_is_refused(homeowners):
    save_workbook(homeowners.path / "tables.xlsx", {"Selections": SELECTIONS})
    assert "selections.csv: selections is also in tables.xlsx" in homeowners.refusal()


def test_the_files_of_a_table_are_never_stale(homeowners):
    folder, book = open_review(homeowners.path).folder, homeowners.path / "tables.xlsx"
    save_workbook(book, {"Notes": []})
    assert folder.files_of("claims") == []
    modified = book.stat().st_mtime_ns
    save_workbook(book, {"Claims": [["a"]]})
    os.utime(book, ns=(modified, modified))
    assert folder.files_of("claims") == [book]
    book.unlink()
    parts = [homeowners.path / "Claims" / name for name in ("2013/a.parquet", "b.csv")]
    for file in (*parts, parts[1].with_name("_SUCCESS")):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch()
    assert folder.files_of("claims") == parts
