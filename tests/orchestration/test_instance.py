"""The Dagster instance: odd paths, damaged databases, and another version of Dagster."""

import os
import subprocess
import sys

import pytest

from ratemaking_assets.orchestration import event_log, internals
from ratemaking_assets.orchestration.instance import open_instance
from support.reviews import ratemaking
from support.running import stored

slow = pytest.mark.slow
STOCK = internals.ConsolidatedSqliteEventLogStorage


@slow
def test_a_home_with_url_characters_works_and_writes_nowhere_else(tiny, tmp_path, monkeypatch):
    home = tmp_path / "homes" / "Q3%20review?draft"
    monkeypatch.setenv("RATEMAKING_HOME", str(home))
    assert ratemaking("run").exit_code == 0
    # Dagster's own processes open it too, without importing our modules first.
    count = "import dagster; print(len(dagster.DagsterInstance.get().get_runs()))"
    environment = {**os.environ, "DAGSTER_HOME": str(home / "dagster")}
    assert subprocess.check_output([sys.executable, "-c", count], env=environment).strip() == b"1"
    assert list(home.parent.iterdir()) == [home]


@slow
@pytest.mark.parametrize("name", ["event_log.db", "history/runs.db"])
def test_a_damaged_database_is_named_with_a_fix_that_works(tiny, home, name):
    open_instance().dispose()
    (home / "dagster" / name).write_bytes(b"damaged" * 1000)
    result = ratemaking("run")
    assert result.exit_code == 1
    assert f"{name}: this Dagster database is damaged" in result.stderr
    assert f"move {home / 'dagster'} aside" in result.stderr
    (home / "dagster").rename(home / "aside")
    assert ratemaking("run", "--force").exit_code == 0


def test_the_faster_event_log_fits_the_installed_dagster():
    assert event_log.EventLog is event_log.OpenEventLog


@pytest.mark.parametrize("change", ["another signature", "a module moved"])
def test_the_stock_event_log_is_used_if_ours_does_not_fit(monkeypatch, change):
    if change == "another signature":
        monkeypatch.setattr(STOCK, "run_connection", lambda self, run_id, shard: None)
    else:
        monkeypatch.setitem(internals.MODULES, "SqlPollingEventWatcher", "_core.moved")
    assert event_log.fitting_event_log() is STOCK


@slow
def test_a_review_runs_on_the_stock_event_log(tiny, monkeypatch):
    monkeypatch.setattr(event_log, "EventLog", STOCK)
    assert ratemaking("run").exit_code == 0
    with open_instance() as instance:
        assert type(instance.event_log_storage) is STOCK
        assert instance.get_runs()[0].run_id == stored(tiny).run_id
