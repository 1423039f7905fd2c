"""`ratemaking portfolio`, the stored warnings, and lines of any name in SQL."""

import json
import shutil

import pytest

from ratemaking_assets.folders.folder import EXAMPLES, find_review
from ratemaking_assets.store import Snapshot, Store
from support import tiny_line
from support.reviews import ratemaking
from support.storing import commit, rows


@pytest.fixture
def reviews(tmp_path, monkeypatch):
    """Pennsylvania in two quarters, and Ohio in the second, whose costs raise a warning."""
    tiny_line.register(monkeypatch)
    monkeypatch.setenv("RATEMAKING_REVIEWS", str(tmp_path))
    losses = {("PA", "2024-12-31"): 100, ("PA", "2025-12-31"): 130, ("OH", "2025-12-31"): 200}
    written = [tiny_line.TinyReview.write(tmp_path, *place) for place in losses]
    for review, amount in zip(written, losses.values(), strict=True):
        review.set("losses", amount)
        commit(review.path)
    return written


def portfolio(*options):
    return json.loads(ratemaking("portfolio", "--format", "json", *options).stdout)


def test_each_review_is_beside_the_prior_one_of_its_state(reviews):
    ohio, pennsylvania = portfolio("--review-date", "2025Q4")
    assert (ohio["filed_change"], ohio["prior_review_date"], ohio["open_warnings"]) == (
        0.1,
        None,
        1,
    )
    assert "Costs are above 150" in ohio["warnings"]
    names = ("indicated_change", "prior_review_date", "prior_filed_change")
    assert [pennsylvania[name] for name in names] == [-0.25, "2024-12-31", -0.4]
    text = ratemaking("portfolio", "--state", "Ohio").stdout
    assert "+10.0%" in text
    assert "Warnings of OH tiny 2025-12-31:\n  costs: Costs are above 150" in text


def test_a_review_is_run_again_if_the_previous_one_changes(reviews):
    old, new, ohio = reviews
    old.set("losses", 10)
    unchanged = [Store().unchanged(Snapshot.of(find_review(one.path))) for one in (new, ohio)]
    assert [version is not None for version in unchanged] == [False, True]


def test_the_status_follows_the_folders(reviews, tmp_path):
    old, new, _ = reviews
    shutil.rmtree(old.path)
    new.set("notes", 2)
    tiny_line.TinyReview.write(tmp_path, "TX")
    statuses = ["up to date", "folder missing", "folder changed", "not stored"]
    assert [row["status"] for row in portfolio()] == statuses


def test_sql_lists_the_warnings_with_their_acknowledgements(reviews):
    text = (
        "select state, check_name, is_acknowledged, reason from store.warnings where state = 'OH'"
    )
    assert [tuple(row.values()) for row in rows(text)] == [("OH", "high_costs", False, None)]
    [warning], ohio = rows("select id from store.warnings where state = 'OH'"), reviews[-1]
    (ohio.path / "acknowledgements.csv").write_text(f"warning,reason\n{warning['id']},Hail.\n")
    commit(ohio.path)
    assert [tuple(row.values()) for row in rows(text)] == [("OH", "high_costs", True, "Hail.")]
    assert len(rows("from history.store.warnings where state = 'OH'")) == 2
    assert portfolio("--state", "OH")[0]["open_warnings"] == 0


def test_an_empty_store_says_how_to_fill_it():
    result = ratemaking("portfolio")
    assert (result.exit_code, "Start with `ratemaking run`" in result.stderr) == (1, True)


def test_rate_reviews_of_any_name_share_a_schema_with_a_line_column(tmp_path):
    example = find_review(EXAMPLES / "rate_review")
    for line in ("Dwelling fire", "homeowners"):
        dated = shutil.copytree(example.path.parent, tmp_path / line / example.path.parent.name)
        commit(dated / example.path.name)
    lines = rows("select line from rate_review.summary where is_total")
    assert lines == [{"line": "dwelling_fire"}, {"line": "homeowners"}]
    for line in ("dwelling_fire", "homeowners"):
        result = ratemaking("sql", f"from {line}.summary")
        assert f"Query rate_review.summary where line = '{line}'" in result.stderr
    assert len(portfolio(tmp_path, "--line", "rate_review")) == 2


def test_the_packaged_examples_do_not_stand_in_for_a_stored_review(homeowners, monkeypatch, home):
    homeowners.select("lae_ratio", "homeowners", None, 0.1)
    commit(homeowners.path)
    monkeypatch.chdir(home)
    assert [(row["filed_change"], row["status"]) for row in portfolio()] == [(0.027, "up to date")]
