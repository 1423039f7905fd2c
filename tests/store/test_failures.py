"""Whatever happens to a writer, a reader finds one whole version."""

import errno
import itertools
import os
import shutil

import pytest

from ratemaking_assets.store import Snapshot, Store, StoreError
from support.reviews import ReviewCopy
from support.storing import commit, rows, writer

# Three tables, from the first to be written to the last.
FIGURES = """
    select
        (select max(value) from homeowners.selections where name = 'lae_ratio'),
        (select selected_ratio from homeowners.lae_factors where "group" = 'homeowners'),
        (select filed_change > 0.069 from homeowners.summary where is_total)
"""
OLD, NEW = (0.145, 0.145, False), (0.2, 0.2, True)


def figures():
    [row] = rows(FIGURES)
    return tuple(row.values())


@pytest.fixture
def revised(homeowners, tmp_path):
    """Another draft of a review that is already stored."""
    commit(homeowners.path)
    draft = ReviewCopy.of("homeowners", tmp_path / "draft")
    draft.select("lae_ratio", "homeowners", None, 0.2)
    return draft


@pytest.mark.slow
@pytest.mark.parametrize(
    "moment",
    [("open", "summary.parquet"), ("os.rename", "manifest.json"), ("os.rename", "current.json")],
    ids=["among the tables", "before the manifest", "before the pointer"],
)
def test_a_killed_writer_leaves_the_last_version(revised, moment):
    process = writer(revised.path, killed_at=moment)
    assert process.communicate(timeout=120)[1] == ""
    assert process.returncode != 0
    assert figures() == OLD
    assert rows("select count(*) n from history.homeowners.summary where is_current") == [{"n": 4}]
    assert Store().unchanged(Snapshot.of(revised.open().folder)) is None
    commit(revised.path)
    assert figures() == NEW


def test_what_a_killed_writer_left_is_removed_once_it_is_old(homeowners, home):
    whole = home / "store" / commit(homeowners.path).key
    kept = shutil.copytree(whole, whole.with_name("20200101T000000Z-aaaaaaaaaaaa-000000"))
    part = shutil.ignore_patterns("manifest.json")
    old = shutil.copytree(whole, whole.with_name(f"{kept.name[:-1]}1"), ignore=part)
    being_written = shutil.copytree(whole, whole.with_name(f"{whole.name[:-6]}000000"), ignore=part)
    foreign = shutil.copytree(whole, whole.with_name("1999 backup"), ignore=part)
    commit(homeowners.path)
    assert [path.exists() for path in (old, kept, being_written, foreign)] == [False, *[True] * 3]


@pytest.mark.slow
def test_a_reader_beside_two_writers_never_sees_a_mix(homeowners, revised):
    writers = [writer(copy.path, times=15) for copy in (homeowners, revised)]
    seen = set()
    while any(process.poll() is None for process in writers):
        seen.add(figures())
    assert [process.communicate()[1] for process in writers] == ["", ""]
    assert seen <= {OLD, NEW}
    counts = rows("select count(*) n from history.homeowners.summary group by version")
    assert counts == [{"n": 4}] * 31


def test_a_commit_in_the_middle_of_a_query_is_not_seen(revised, monkeypatch):
    tables, review = Store.tables, revised.open()

    def tables_then_commit(*arguments):
        frames = tables(*arguments)
        Store().commit(Snapshot.of(review.folder), review)
        return frames

    monkeypatch.setattr(Store, "tables", tables_then_commit)
    assert figures() == OLD
    assert figures() == NEW


def test_a_disk_that_fills_at_any_write_leaves_the_last_version(revised, home, monkeypatch):
    review, store = revised.open(), Store()
    snapshot, before = Snapshot.of(review.folder), store.current(review.folder)
    files = len(before.files)

    def full_after(room):
        writes = itertools.count()

        def fsync(descriptor):
            if os.path.isfile(descriptor) and next(writes) >= room:  # noqa: PTH113
                raise OSError(errno.ENOSPC, "No space left on device")

        return fsync

    for room in [0, files // 2, files, files + 1]:  # the last two: at the manifest, the pointer
        monkeypatch.setattr(os, "fsync", full_after(room))
        with pytest.raises(StoreError, match=r"cannot write to the store at .* No space left"):
            store.commit(snapshot, review)
        assert figures() == OLD
        assert not list(home.rglob("*.tmp"))
        assert all((file.parent / "manifest.json").exists() for file in home.rglob("*.parquet"))


@pytest.mark.slow
def test_a_write_that_the_system_cuts_short_leaves_nothing_behind(revised, home):
    pytest.importorskip("resource")
    before = set(home.rglob("*"))
    process = writer(revised.path, largest_file=100_000)
    assert "StoreError: cannot write to the store" in process.communicate(timeout=120)[1]
    assert set(home.rglob("*")) == before
    assert figures() == OLD
