"""The rule: what the UI shows as fresh for a review is what `ratemaking sql` returns."""

import random
import shutil

import pytest

from ratemaking_assets.graph import Review
from ratemaking_assets.orchestration import step
from ratemaking_assets.orchestration.metadata.markdown import preview
from ratemaking_assets.orchestration.recording import Recorder
from ratemaking_assets.store import Store
from ratemaking_assets.store.query import query
from support.running import materialized, stored
from support.storing import commit
from support.tiny_line import LINE, TinyReview

pytestmark = pytest.mark.slow
ASSETS = [*LINE.nodes, "stored_review", "report"]
READERS_OF_EXPENSES = {"expenses", "costs", "summary", "stored_review"}


def assert_the_rule(project, review, in_our_ui):
    """Returns how many assets are fresh."""
    statuses, version = project.statuses(review.key, in_our_ui), stored(review)
    fresh = [asset for asset, status in statuses.items() if status == "FRESH"]
    for asset in fresh:
        shown = project.shown(review.key, asset)
        if asset in LINE.nodes:
            text = f"select * exclude (state, review_date, is_total) from tiny.{asset}"
            rows = query(Store(), f"{text} where state = '{review.path.name}'")
            assert shown["preview"] == preview(rows, LINE.nodes[asset].schema).value, asset
        else:
            assert version.fingerprint[:12] in shown["stored_version"], asset
    return len(fresh)


@pytest.mark.parametrize("seed", range(2))
def test_random_edits_and_subset_runs_never_break_the_rule(project, tiny, root, seed):
    draw, fresh = random.Random(seed), 0
    reviews = [tiny, TinyReview.write(root, "OH")]
    for _ in range(12):
        review = draw.choice([tiny, *reviews])
        for table in draw.sample(["losses", "expenses", "notes"], draw.randint(0, 2)):
            review.set(table, draw.choice([20, 91, 95, 100, 100, 140, 140, -1]))
        assets = draw.sample(ASSETS, draw.choice([0, 1, 1, 2, 4]))
        before, result = stored(review), project.materialize(review.key, *assets)
        if result.success:
            assert materialized(result) >= set(assets or ASSETS)
            assert project.stale(review.key) <= {"report"} - set(assets or ASSETS)
            assert project.stale(review.key, in_our_ui=True) == project.stale(review.key)
        else:
            assert stored(review) == before
        fresh += sum(assert_the_rule(project, each, in_our_ui=False) for each in reviews)
    assert fresh > 30


def test_an_edited_file_marks_its_readers_stale_and_no_other_branch(project, tiny, root):
    ohio = TinyReview.write(root, "OH")
    project.materialize(ohio.key)
    project.materialize(tiny.key)
    tiny.set("expenses", 30)
    assert project.stale(tiny.key, in_our_ui=True) == {*READERS_OF_EXPENSES, "report"}
    assert project.stale(None, in_our_ui=True) == {*READERS_OF_EXPENSES, "report"}
    assert project.stale(ohio.key, in_our_ui=True) == set()
    tiny.set("expenses", 20)
    assert project.stale(tiny.key, in_our_ui=True) == set()


def test_one_input_brings_its_readers_up_to_date_and_builds_no_package(project, tiny, monkeypatch):
    project.materialize(tiny.key)
    monkeypatch.setattr(step, "_package", lambda *_: 1 / 0)
    tiny.set("expenses", 60)
    assert materialized(project.materialize(tiny.key, "expenses")) == READERS_OF_EXPENSES
    assert project.shown(tiny.key, "summary")["headline"] == "Total filed change: -20.0%"
    assert project.stale(tiny.key) == project.stale(tiny.key, in_our_ui=True) == {"report"}
    checks = project.check_statuses(tiny.key)
    assert (checks["summary", "schema"], checks["costs", "high_costs"]) == ("SUCCEEDED", "FAILED")


def test_the_report_is_stale_even_if_no_last_table_changed(project, tiny):
    project.materialize(tiny.key)
    tiny.set("losses", 95)
    assert "summary" not in materialized(project.materialize(tiny.key, "losses"))
    assert project.stale(tiny.key) == {"report"}
    project.materialize(tiny.key, "report")
    assert project.stale(tiny.key) == set()
    assert stored(tiny).attachments == ["tiny.pdf"]


def test_an_unchanged_review_computes_only_what_is_selected(project, tiny, monkeypatch):
    project.materialize(tiny.key)
    first, asked, problems = stored(tiny), set(), Review.problems

    def spy(review, names=None):
        asked.update(names or LINE.nodes)
        return problems(review, names)

    monkeypatch.setattr(Review, "problems", spy)
    assert materialized(project.materialize(tiny.key, "developed")) == {"developed"}
    assert (stored(tiny), asked) == (first, {"developed"})


@pytest.mark.parametrize("how", ["another writer", "a crash after the commit", "a deleted store"])
def test_our_ui_sees_a_store_that_moved_without_an_event(project, tiny, home, monkeypatch, how):
    project.materialize(tiny.key)
    tiny.set("expenses", 30)
    if how == "another writer":
        commit(tiny.path)
    elif how == "a deleted store":
        shutil.rmtree(home / "store")
    else:
        monkeypatch.setattr(Recorder, "record", lambda *_: 1 / 0)
        assert not project.materialize(tiny.key, "notes").success
    assert project.stale(tiny.key, in_our_ui=True) >= READERS_OF_EXPENSES
    assert (assert_the_rule(project, tiny, in_our_ui=True) > 0) == (how != "a deleted store")


def test_a_run_that_was_overtaken_records_the_newer_version(project, tiny, monkeypatch):
    store_commit = Store.commit

    def overtaken(*arguments):
        version = store_commit(*arguments)
        monkeypatch.setattr(Store, "commit", store_commit)
        tiny.set("expenses", 60)
        commit(tiny.path)
        return version

    monkeypatch.setattr(Store, "commit", overtaken)
    assert project.materialize(tiny.key).success
    assert project.shown(tiny.key, "summary")["total filed change (%)"] == -20
    assert assert_the_rule(project, tiny, in_our_ui=False) == len(ASSETS) - 1
