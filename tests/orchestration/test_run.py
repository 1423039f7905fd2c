"""`ratemaking run`."""

import json
import re
import signal
import subprocess
import sys
from unittest import mock

import pytest

from ratemaking_assets.folders.drafts import mark_draft
from ratemaking_assets.lines import line_names
from ratemaking_assets.orchestration import step
from ratemaking_assets.orchestration.instance import open_instance
from ratemaking_assets.orchestration.metadata.tables import report_metadata
from ratemaking_assets.store import Store
from support.reviews import ReviewCopy, ratemaking
from support.running import alerts, another_state, eventually, stored
from support.tiny_line import TinyReview

slow = pytest.mark.slow
COMMAND = [sys.executable, "-m", "ratemaking_assets", "run"]


def in_this_process(work, tasks, workers):
    """The tiny line is registered only here."""
    return [(task, work(task)) for task in tasks]


@slow
def test_a_review_runs_once_with_both_editions_and_then_needs_no_dagster(homeowners):
    first = ratemaking("run", homeowners.path)
    changes = {"owners": "+7.1%", "tenants": "-2.5%", "condominium": "+7.1%", "total": "+6.9%"}
    for segment, change in changes.items():
        assert re.search(rf"PA +2014-09-30 +{segment} .* {re.escape(change)}\n", first.stdout)
    version = stored(homeowners)
    links = report_metadata(Store(), version)
    assert links["pdf"].value == f"/reports/{version.key}/PA-homeowners-2014-09-30.pdf"
    assert links["filing_xlsx"].value.endswith("/PA-homeowners-2014-09-30-filing.xlsx")
    assert set(links) == {"pdf", "xlsx", "filing_pdf", "filing_xlsx", "stored_in"}

    command = [sys.executable, "-X", "importtime", *COMMAND[1:], homeowners.path]
    again = subprocess.run(command, capture_output=True, text=True, check=True)
    assert again.stdout == first.stdout
    assert "0 stored, 1 unchanged, 0 failed" in again.stderr
    assert not re.search(r"\| +dagster\n", again.stderr)
    assert stored(homeowners) == version


@slow
def test_a_review_runs_again_if_it_is_forced_or_changes(tiny):
    assert "1 stored" in ratemaking("run").stderr
    assert "1 unchanged" in ratemaking("run").stderr
    assert "1 stored" in ratemaking("run", "--force").stderr
    (tiny.path / "losses.csv").write_text("year,amount,late_losses\n2025,130,1\n")
    result = ratemaking("run", "--format", "json")
    assert [row["filed_change"] for row in json.loads(result.stdout)] == [-0.25]
    assert re.search("stored, with warnings: .*unread columns", result.stderr)


@slow
def test_a_bad_state_stops_no_other_and_raises_one_alert(tiny, root, home):
    TinyReview.write(root, "OH").set("losses", -5)
    misplaced = TinyReview.write(root, "TX", "autumn").path
    with mock.patch("ratemaking_assets.orchestration.batch.across_workers", in_this_process):
        result = ratemaking("run")
    assert result.exit_code == 1
    assert "PA" in result.stdout
    assert "OH" not in result.stdout
    assert "1 stored, 0 unchanged, 2 failed" in result.stderr
    assert f"Failed: OH tiny 2025-12-31, {misplaced}." in result.stderr
    assert "Traceback" not in result.stderr
    ohio, texas = sorted(alerts(home), key=lambda alert: alert["state"])
    assert (ohio["line"], ohio["review_date"], texas["state"]) == ("tiny", "2025-12-31", "TX")
    [problem] = ohio["problems"]
    assert [problem[key] for key in ("table", "column", "rows")] == ["losses", "amount", [2]]


@slow
def test_a_new_draft_fails_without_an_alert(tiny, home):
    (tiny.path / "losses.csv").write_text("year,amount\n")
    mark_draft(tiny.path)
    result = ratemaking("run")
    assert (result.exit_code, alerts(home)) == (1, [])
    assert "losses.csv: it has no rows" in result.stderr


@slow
def test_a_backup_is_warned_of_and_a_linked_state_is_run(tiny, root, tmp_path):
    TinyReview.write(root, "PA copy")
    (root / "tiny/2025-12-31/OH").symlink_to(tiny.path.rename(tmp_path / "ohio"))
    result = ratemaking("run")
    assert result.exit_code == 0
    assert "PA copy: it looks like a backup, so it is not run" in result.stderr
    assert [version.state for version in Store().reviews()] == ["OH"]


@slow
def test_a_review_is_the_same_alone_as_in_a_batch(tmp_path, monkeypatch):
    reviews = [ReviewCopy.of(line, tmp_path / "reviews") for line in line_names()]
    for review in reviews:
        review.setting("rounding", "none")
    assert ratemaking("run", tmp_path / "reviews", "--workers", 2).exit_code == 0
    for review in reviews:
        for name, alone in review.open().tables(review.open().line.exhibits).items():
            assert Store().table(stored(review), name).equals(alone), name


@slow
def test_the_run_of_a_killed_command_does_not_stay_in_progress(homeowners, home):
    with open_instance() as instance:
        process = subprocess.Popen([*COMMAND, homeowners.path], stderr=subprocess.DEVNULL)
        eventually(instance.get_runs)
        process.kill()
        process.wait()
    with open_instance() as instance:
        assert [run.status.value for run in instance.get_runs()] == ["FAILURE"]


@slow
def test_ctrl_c_stores_nothing_and_raises_no_alert(tiny, home, monkeypatch):
    monkeypatch.setattr(step, "_package", lambda *_: signal.raise_signal(signal.SIGINT))
    result = ratemaking("run")
    assert (result.exit_code, result.stderr.strip()) == (1, "Aborted!")
    assert (stored(tiny), alerts(home)) == (None, [])


@pytest.fixture
def quarter(homeowners, monkeypatch):
    """Reviews that are counted as unchanged, so that choosing them starts nothing."""
    monkeypatch.setattr("ratemaking_assets.orchestration.batch._is_unchanged", lambda *_: True)
    another_state(homeowners, "OH")
    ReviewCopy.of("personal_auto", homeowners.path.parents[2])
    return homeowners.path.parents[2]


@pytest.mark.parametrize(
    ("filters", "chosen"),
    [
        ("--state Ohio", ["OH homeowners"]),
        ("--state pa --state oh --line homeowners", ["OH homeowners", "PA homeowners"]),
        ("--review-date 2014-12-31", ["PA personal_auto"]),
        ("--review-date 2014Q3 --state PA", ["PA homeowners"]),
    ],
)
def test_filters_choose_reviews(quarter, filters, chosen):
    assert (
        re.findall(r"\] (\w+ \w+)", ratemaking("run", quarter, *filters.split()).stderr) == chosen
    )


@pytest.mark.parametrize(
    ("filters", "status", "message"),
    [
        ("--state PA --state TX", 1, "no review of TX"),
        ("--state OH --line personal_auto", 1, "no review of OH"),
        ("--line homeowner", 2, "Did you mean homeowners?"),
        ("--review-date 2014-09-29", 2, "not the last day of a quarter"),
    ],
)
def test_a_filter_that_finds_nothing_is_refused(quarter, filters, status, message):
    result = ratemaking("run", quarter, *filters.split())
    assert result.exit_code == status
    assert message in result.stderr


def test_a_review_in_two_folders_is_refused(homeowners, home):
    another_state(homeowners, "Pennsylvania")
    result = ratemaking("run", homeowners.path.parent)
    assert result.exit_code == 1
    assert "was found in 2 folders" in result.stderr
    assert len(alerts(home)) == 1


def test_a_folder_without_reviews_is_refused(tmp_path):
    result = ratemaking("run", tmp_path)
    assert result.exit_code == 1
    assert "no review.toml" in result.stderr
