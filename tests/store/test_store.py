import hashlib
import json
import os
import shutil
from pathlib import Path

import pytest
from polars.testing import assert_frame_equal

from ratemaking_assets import InputError, __version__
from ratemaking_assets.store import Snapshot, Store, StoreError
from support.reviews import ReviewCopy, ratemaking
from support.storing import commit, rows

# Written by the first release. Never rewrite it: a new format gets a folder of its own.
FORMAT_1 = Path(__file__).parents[1] / "released" / "store_1"


def snapshot_of(copy):
    return Snapshot.of(copy.open().folder)


def test_every_table_and_attachment_reads_back_as_it_was(homeowners):
    version, review = commit(homeowners.path, {"report.pdf": b"%PDF"}), homeowners.open()
    assert Store().current(review.folder) == version
    assert set(version.tables) == set(review.line.nodes) - set(review.line.records)
    for name in version.tables:
        assert_frame_equal(Store().table(version, name), review.table(name), check_exact=True)
    assert Store().attachment(version, "report.pdf") == b"%PDF"


def test_the_manifest_is_the_audit_trail(homeowners, home):
    homeowners.select("lae_ratio", "homeowners", None, 0.2)
    version = commit(homeowners.path)
    folder = home / "store/homeowners/PA/2014-09-30" / version.version
    manifest = json.loads((folder / "manifest.json").read_bytes())
    assert (manifest["format_version"], manifest["product_version"]) == (1, __version__)
    digest = hashlib.sha256(homeowners.file("expenses").read_bytes()).hexdigest()
    assert {"table": "expenses", "file": "expenses.csv", "sha256": digest} in manifest["inputs"]
    selected = {"name": "lae_ratio", "segment": "homeowners", "key": None, "value": 0.2}
    assert {**selected, "reason": "A test."} in manifest["selections"]


def test_the_same_files_are_unchanged_in_any_folder(homeowners, tmp_path):
    assert Store().unchanged(snapshot_of(homeowners)) is None
    version = commit(homeowners.path)
    os.utime(homeowners.file("experience"), (0, 0))
    (homeowners.path / "notes.txt").write_text("Not an input.")
    assert Store().unchanged(snapshot_of(homeowners)) == version
    assert Store().unchanged(snapshot_of(ReviewCopy.of("homeowners", tmp_path / "b"))) == version


@pytest.mark.parametrize(
    "change",
    [
        lambda copy: copy.scale("experience", "losses", 1.01),
        lambda copy: copy.scale("expenses", "lae", 1.01),
        lambda copy: copy.setting("rounding", "none"),
        lambda copy: copy.file("selections").unlink(),
        lambda copy: (copy.path / "memorandum.md").write_text("Our reasons."),
        lambda copy: shutil.copy(copy.file("expenses"), copy.path),
        lambda copy: shutil.copy(copy.file("expenses"), copy.path / "expense.csv"),
    ],
    ids=[
        "own table",
        "multistate table",
        "setting",
        "file removed",
        "text",
        "file added",
        "misnamed",
    ],
)
def test_any_change_of_input_is_seen(homeowners, change):
    commit(homeowners.path)
    change(homeowners)
    assert Store().unchanged(snapshot_of(homeowners)) is None


@pytest.mark.parametrize("is_put_back", [False, True])
def test_a_file_that_changes_during_a_run_stops_the_commit(homeowners, home, is_put_back):
    first, file = commit(homeowners.path), homeowners.file("experience")
    original, snapshot, review = file.read_bytes(), snapshot_of(homeowners), homeowners.open()
    homeowners.scale("experience", "losses", 1.1)
    review.tables()
    if is_put_back:
        file.write_bytes(original)
    with pytest.raises(InputError, match=r"experience\.csv: it changed while"):
        Store().commit(snapshot, review)
    left = {path.name for path in (home / "store" / first.key).parent.iterdir()}
    assert left == {first.version, "current.json"}
    assert Store().current(review.folder) == first


def test_a_review_with_a_problem_stores_nothing(homeowners):
    first = commit(homeowners.path)
    homeowners.set("experience", "house_years", -1, segment="owners", year=2012)
    with pytest.raises(InputError, match="house_years"):
        commit(homeowners.path)
    assert Store().history("homeowners") == [first]


@pytest.mark.parametrize("name", ["../current.json", "summary.parquet"])
def test_damage_is_named_and_a_run_repairs_it(homeowners, home, name):
    file = home / "store" / commit(homeowners.path).key / name
    file.write_bytes(file.read_bytes()[:100])
    result = ratemaking("sql", "from homeowners.summary")
    assert result.exit_code == 1
    assert f"{file.name} is missing or damaged" in result.stderr
    assert Store().unchanged(snapshot_of(homeowners)) is None
    commit(homeowners.path)
    assert len(rows("from homeowners.summary")) == 4


def test_a_newer_format_is_neither_read_nor_written_over(homeowners, home):
    pointer = (home / "store" / commit(homeowners.path).key).with_name("current.json")
    pointer.write_text('{"format_version": 2}')
    result = ratemaking("sql", "from homeowners.summary")
    assert result.exit_code == 1
    assert "store format 2" in result.stderr
    with pytest.raises(StoreError, match="Upgrade ratemaking-assets"):
        commit(homeowners.path)
    assert pointer.read_text() == '{"format_version": 2}'


def test_a_store_of_format_1_is_read_and_added_to(homeowners, home):
    shutil.copytree(FORMAT_1, home / "store")
    totals = "select is_current, filed_change from history.homeowners.summary where is_total"
    assert [tuple(row.values()) for row in rows(totals)] == [(True, 0.206), (False, 0.069)]
    old = Store().current(homeowners.open().folder)
    assert Store().attachment(old, "note.txt") == b"An attached file."
    assert (old.product_version, len(old.selections)) == ("0.1.0", 12)
    commit(homeowners.path)
    assert [row["filed_change"] for row in rows(totals)] == [0.069, 0.206, 0.069]


def test_only_a_plain_key_finds_a_version(homeowners):
    version = commit(homeowners.path)
    assert Store().version(version.key) == version
    for key in ["", "homeowners/PA", f"../store/{version.key}", version.key.replace("PA", "..")]:
        assert Store().version(key) is None


def test_the_store_may_be_outside_the_home(homeowners, home, tmp_path, monkeypatch):
    monkeypatch.setenv("RATEMAKING_STORE", str(tmp_path / "Q3 [shared] é"))
    assert (tmp_path / "Q3 [shared] é" / commit(homeowners.path).key).is_dir()
    assert len(rows("from homeowners.summary")) == 4
    assert not home.exists()


def test_other_kinds_of_address_are_refused():
    with pytest.raises(StoreError, match="Give a folder or an s3:// address"):
        Store("ftp://results")
