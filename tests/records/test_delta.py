"""A Delta table is read only while its files are what its log says."""

import json

import polars as pl
import pytest

from ratemaking_assets.store.snapshot import Snapshot

A, B = "a.parquet", "b%201.parquet"


@pytest.fixture
def table(book):
    """Claims of $1,000 in `a.parquet` and of $20 in `b 1.parquet`, without a log yet."""
    book.claims({}, {"claim_id": "C2", "paid": 20})
    rows = book.read("claims")
    book.file("claims").unlink()
    (folder := book.path / "claims").mkdir()
    rows[0].write_parquet(folder / A)
    rows[1].write_parquet(folder / "b 1.parquet")
    (folder / "_delta_log").mkdir()
    return folder


def commit(table, version, *actions):
    text = "\n".join(map(json.dumps, [{"commitInfo": {}}, *actions]))
    (table / "_delta_log" / f"{version:020}.json").write_text(text + "\n")


def checkpoint(table, version, *paths, part=""):
    rows = pl.DataFrame({"add": [None, *({"path": path} for path in paths)]})
    rows.write_parquet(table / "_delta_log" / f"{version:020}.checkpoint.{part}parquet")


def add(path, **more):
    return {"add": {"path": path, **more}}


def remove(path):
    return {"remove": {"path": path}}


def test_files_that_are_all_its_own_are_read(book, table):
    commit(table, 0, add("vacuumed.parquet"), add(A))
    commit(table, 1, add(B), remove("vacuumed.parquet"), remove(A))
    commit(table, 2, add(A))
    assert book.only("losses") == 1020


def test_a_checkpoint_and_the_feed_of_changes_are_no_records(book, table):
    checkpoint(table, 9, "vacuumed.parquet")
    checkpoint(table, 10, A, part="01.02.")
    checkpoint(table, 10, B, part="02.02.")
    commit(table, 10, add(B))
    (table / "_change_data").mkdir()
    pl.read_parquet(table / A).with_columns(paid=7).write_parquet(table / "_change_data" / A)
    assert book.only("losses") == 1020


def test_a_file_that_it_has_replaced_is_refused_and_the_run_is_not_skipped(book, table):
    commit(table, 0, add(A), add(B))
    before = Snapshot.of(book.open().folder).fingerprint
    commit(table, 1, remove(B))
    assert "b 1.parquet: the Delta table's log has replaced" in book.refusal("claims")
    assert Snapshot.of(book.open().folder).fingerprint != before


def test_so_is_one_whose_removal_the_log_has_forgotten(book, table):
    checkpoint(table, 10, A)
    assert "b 1.parquet: the Delta table's log has replaced" in book.refusal("claims")


def test_a_file_that_was_not_copied_is_missed(book, table):
    commit(table, 0, add(A), add(B), add("c.parquet"))
    assert "c.parquet: the Delta table's log lists this file" in book.refusal("claims")


def test_rows_that_are_deleted_in_place_are_refused(book, table):
    commit(table, 0, add(A), add(B))
    commit(table, 1, add(A, deletionVector={"cardinality": 1}), remove(A))
    assert "a.parquet: the Delta table's log has deleted rows" in book.refusal("claims")


@pytest.mark.parametrize("name", ["1.json", "1.checkpoint.parquet"])
@pytest.mark.parametrize("text", ['{"add": {"pa', "[1]", '{"add": {"size": 1}}'])
def test_a_damaged_log_is_refused(book, table, name, text):
    (table / "_delta_log" / name).write_text(text)
    assert "_delta_log: the Delta table's log cannot be read" in book.refusal("claims")
