"""Materializing a review: bad data, empty cells, and a package that fails."""

import shutil

import pytest

from ratemaking_assets.folders.drafts import mark_draft
from ratemaking_assets.orchestration import step
from ratemaking_assets.orchestration.failures import problems_in
from ratemaking_assets.store import Store
from support.reviews import ratemaking
from support.running import materialized, stored
from support.tiny_line import LINE, TinyReview

pytestmark = pytest.mark.slow
EMPTY_CELL = "2025-12-31|OH-tiny"


def problem_of(result):
    assert not result.success
    [problem] = problems_in(result.all_events, "")
    return problem


def checks(result):
    return {(c.asset_key.path[1], c.check_name): c for c in result.get_asset_check_evaluations()}


def test_a_whole_review_is_shown_checked_and_stored(project, tiny):
    tiny.set("losses", 200)
    result = project.materialize(tiny.key)
    assert materialized(result) == {*LINE.nodes, "stored_review", "report"}
    assert project.shown(tiny.key, "summary")["headline"] == "Total filed change: +10.0%"
    assert project.shown(tiny.key, "losses")["source"] == "supplied in PA/losses.csv"
    assert project.shown(tiny.key, "selections")["source"] == "not supplied"
    assert project.shown(tiny.key, "report")["pdf"] == f"/reports/{stored(tiny).key}/tiny.pdf"
    assert "Costs are above 150" in project.shown(tiny.key, "stored_review")["warnings"]
    warning = checks(result)["costs", "high_costs"]
    assert (warning.passed, warning.severity.value) == (False, "WARN")
    assert warning.description.startswith("PA tiny 2025-12-31: costs: Costs are above 150")
    assert "| 2025 | 220 |" in warning.metadata["look_at"].value

    acknowledgement = f"warning,reason\n{warning.metadata['warning_ids'].value},A hail year.\n"
    (tiny.path / "acknowledgements.csv").write_text(acknowledgement)
    warning = checks(project.materialize(tiny.key))["costs", "high_costs"]
    assert warning.passed
    assert warning.description.endswith("Acknowledged: A hail year.")


@pytest.mark.parametrize("assets", [(), ("notes",)])
def test_a_bad_table_stores_nothing_and_says_where_without_a_stack_trace(project, tiny, assets):
    tiny.set("losses", -5)
    result = project.materialize(tiny.key, *assets)
    problem = problem_of(result)
    assert (problem.table, problem.column, problem.rows) == ("losses", "amount", (2,))
    assert (materialized(result), stored(tiny)) == (set(), None)
    place = f"PA tiny 2025-12-31: {tiny.path / 'losses.csv'}, row 2 (year 2025), column amount"
    [event] = result.get_step_failure_events()
    error = event.step_failure_data.error
    assert (error.stack, error.cause, error.context) == ([], None, None)
    assert error.message.startswith(place)
    if not assets:
        assert checks(result)["losses", "schema"].description.startswith(place)


def test_a_check_that_never_ran_does_not_read_as_failed(project, tiny):
    tiny.set("losses", -5)
    project.materialize(tiny.key)
    statuses = project.check_statuses(tiny.key)
    assert ("summary", "schema") not in statuses
    assert {key for key, status in statuses.items() if status != "SUCCEEDED"} == {
        ("losses", "schema")
    }


def test_a_package_that_fails_does_not_lose_the_numbers(project, tiny, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(step, "_package", lambda *_: 1 / 0)
        result = project.materialize(tiny.key)
    assert "the tables are stored, but the filing package" in problem_of(result).cause
    assert "ZeroDivisionError" in problem_of(result).cause
    assert materialized(result) == {*LINE.nodes, "stored_review"}
    assert Store().table(stored(tiny), "summary")["filed_change"].item() == pytest.approx(-0.4)
    assert "1 stored, 0 unchanged" in ratemaking("run", tiny.path).stderr
    assert stored(tiny).attachments == ["tiny.pdf"]


def test_a_bug_fails_the_run_with_its_cause(project, tiny, monkeypatch):
    monkeypatch.setattr(step, "review_warnings", lambda review: 1 / 0)
    assert problem_of(project.materialize(tiny.key)).cause == "ZeroDivisionError: division by zero"
    assert (stored(tiny), project.check_statuses(tiny.key)) == (None, {})


@pytest.mark.parametrize("assets", [(), ("summary",)])
def test_an_empty_cell_reads_no_review_and_its_checks_pass(project, assets):
    result = project.materialize(EMPTY_CELL, *assets)
    assert result.success
    assert materialized(result) == set(assets or [*LINE.nodes, "stored_review", "report"])
    assert project.shown(EMPTY_CELL, "summary") == {"status": "no review"}
    assert set(project.check_statuses(EMPTY_CELL).values()) == {"SUCCEEDED"}
    assert Store().lines() == []


def test_a_new_draft_is_no_review_yet(project, tiny):
    (tiny.path / "losses.csv").write_text("year,amount\n")
    mark_draft(tiny.path)
    assert project.materialize(tiny.key).success
    assert project.shown(tiny.key, "summary")["status"].startswith("no review yet")
    tiny.set("expenses", 30)
    assert "no rows" in problem_of(project.materialize(tiny.key)).cause


def test_a_stored_review_whose_folder_is_gone_is_reported(project, tiny, root, home):
    TinyReview.write(root, "OH")
    project.materialize(tiny.key)
    shutil.rmtree(tiny.path)
    problem = problem_of(project.materialize(tiny.key))
    assert problem.cause.startswith("PA tiny 2025-12-31 is in the store, but its folder is not")
    assert f"Warning: {problem}" in ratemaking("run").stderr
    shutil.rmtree(home / "store/tiny/PA/2025-12-31")
    assert project.materialize(tiny.key, "notes").success
    assert project.shown(tiny.key, "summary") == {"status": "no review"}


def test_a_review_in_two_folders_is_refused(project, tiny, root):
    TinyReview.write(root, "Pennsylvania")
    assert "was found in 2 folders" in problem_of(project.materialize(tiny.key)).cause


def test_a_missing_folder_of_reviews_is_not_an_empty_cell(project, tiny, monkeypatch, tmp_path):
    monkeypatch.setenv("RATEMAKING_REVIEWS", str(tmp_path / "unmounted"))
    assert problem_of(project.materialize(tiny.key)).file == tmp_path / "unmounted"
