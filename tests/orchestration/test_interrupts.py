"""Ctrl-C while DuckDB runs a query."""

import signal
import threading

import duckdb
import pytest

from ratemaking_assets.orchestration import step
from ratemaking_assets.records.database import Database, interruptible
from support.reviews import ratemaking
from support.running import alerts, stored

# One thread, since DuckDB lets any other finish its task before it stops.
LONG = "SET threads = 1; SELECT sum(hash(range)) FROM range(20_000_000_000)"


@pytest.fixture
def ctrl_c_soon():
    # A process that was started in the background ignores SIGINT.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(1, signal.raise_signal, [signal.SIGINT])
    yield timer.start
    timer.cancel()
    signal.signal(signal.SIGINT, before)


def test_a_query_of_the_store_is_aborted(ctrl_c_soon):
    ctrl_c_soon()
    result = ratemaking("sql", LONG)
    assert (result.exit_code, result.stderr.strip()) == (1, "Aborted!")


@pytest.mark.slow
@pytest.mark.parametrize("method", ["run", "frame"])
def test_a_query_of_records_stores_nothing_and_raises_no_alert(
    tiny, home, monkeypatch, ctrl_c_soon, method
):
    def long_query(*_):
        database = Database()
        database._statements = lambda *_: [(one, {}) for one in duckdb.extract_statements(LONG)]
        ctrl_c_soon()
        getattr(database, method)("long")

    monkeypatch.setattr(step, "_package", long_query)
    result = ratemaking("run", tiny.path)
    assert (result.exit_code, result.stderr.strip()) == (1, "Aborted!")
    assert (stored(tiny), alerts(home)) == (None, [])


def test_another_error_is_not_taken_for_ctrl_c():
    with pytest.raises(RuntimeError, match="other"), interruptible():
        raise RuntimeError("other")
