"""`ratemaking run`."""

import json
import re
import shutil
import signal
import subprocess
import sys

import pytest

from ratemaking_assets.filing import disclosures
from ratemaking_assets.lines import line_names
from ratemaking_assets.orchestration import assets
from ratemaking_assets.orchestration.instance import open_instance
from ratemaking_assets.store import Store
from support.reviews import ReviewCopy, ratemaking
from support.running import alerts, another_state, eventually, spoil, stored

slow = pytest.mark.slow
COMMAND = [sys.executable, "-m", "ratemaking_assets", "run"]


@slow
def test_a_review_runs_once_until_it_changes_or_is_forced(homeowners):
    first = ratemaking("run", homeowners.path)
    changes = {"owners": "+7.1%", "tenants": "-2.5%", "condominium": "+7.1%", "total": "+6.9%"}
    for segment, change in changes.items():
        assert re.search(rf"PA +2014-09-30 +{segment} .* {re.escape(change)}\n", first.stdout)
    version = stored(homeowners)

    command = [sys.executable, "-X", "importtime", *COMMAND[1:], homeowners.path]
    again = subprocess.run(command, capture_output=True, text=True, check=True)
    assert again.stdout == first.stdout
    assert "0 stored, 1 unchanged, 0 failed" in again.stderr
    assert not re.search(r"\| +dagster\n", again.stderr)
    assert stored(homeowners) == version

    assert "1 stored" in ratemaking("run", homeowners.path, "--force").stderr
    homeowners.select("filed_change", "owners", None, 0.03)
    rows = json.loads(ratemaking("run", homeowners.path, "--format", "json").stdout)
    assert (rows[0]["indicated_change"], rows[0]["filed_change"]) == (0.071, 0.03)


@slow
def test_a_run_and_its_report_warn_of_a_column_that_is_not_read(homeowners):
    warning = "tables have unread columns"
    assert warning not in ratemaking("run", homeowners.path).stderr
    noted = homeowners.read("experience").with_columns(late_losses=1)
    homeowners.write("experience", noted)
    assert warning in ratemaking("run", homeowners.path).stderr
    figures = disclosures.warnings(homeowners.open()).frame["figures"]
    assert "File experience.csv, table Experience, headings late_losses" in figures
    assert ratemaking("check", homeowners.path).stdout.count("late_losses") == 1


@slow
def test_a_bad_state_stops_no_other_and_raises_one_alert(homeowners, home):
    spoil(another_state(homeowners, "OH"))
    misplaced = homeowners.path.parent.with_name("autumn") / "TX"
    shutil.copytree(homeowners.path, misplaced)
    result = ratemaking("run", homeowners.path.parents[2])
    assert result.exit_code == 1
    assert "PA" in result.stdout
    assert "OH" not in result.stdout
    assert "1 stored, 0 unchanged, 2 failed" in result.stderr
    assert f"Failed: OH homeowners 2014-09-30, {misplaced}." in result.stderr
    ohio, texas = sorted(alerts(home), key=lambda alert: alert["state"])
    assert (ohio["line"], ohio["review_date"], texas["state"]) == ("homeowners", "2014-09-30", "TX")
    [problem] = ohio["problems"]
    assert [problem[key] for key in ("table", "column", "rows")] == [
        "experience",
        "house_years",
        [2],
    ]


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
def test_ctrl_c_stores_nothing_and_raises_no_alert(homeowners, home, monkeypatch):
    monkeypatch.setattr(assets, "_package", lambda review: signal.raise_signal(signal.SIGINT))
    result = ratemaking("run", homeowners.path)
    assert (result.exit_code, result.stderr.strip()) == (1, "Aborted!")
    assert (stored(homeowners), alerts(home)) == (None, [])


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
    assert "stands in 2 folders" in result.stderr
    assert len(alerts(home)) == 1


def test_a_folder_without_reviews_is_refused(tmp_path):
    result = ratemaking("run", tmp_path)
    assert result.exit_code == 1
    assert "no review.toml" in result.stderr
