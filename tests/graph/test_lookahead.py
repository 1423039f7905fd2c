import subprocess
import sys
from threading import Event, current_thread

import pytest

from ratemaking_assets.graph.lookahead import Lookahead


def test_work_is_done_once_and_only_started_work_in_the_other_thread():
    threads = []

    def work():
        threads.append(current_thread())
        return len(threads)

    with Lookahead() as ahead:
        ahead.start("early", work)
        ahead.start("early", work)
        assert [ahead.result(name, work) for name in ("early", "late")] == [1, 2]
    assert [thread is current_thread() for thread in threads] == [False, True]


def test_a_fault_waits_for_its_turn():
    with Lookahead() as ahead:
        ahead.start("faulty", lambda: 1 / 0)
        ahead.start("sound", lambda: 1)
        assert ahead.result("sound", None) == 1
        with pytest.raises(ZeroDivisionError):
            ahead.result("faulty", None)


def test_leaving_drops_the_work_that_has_not_begun():
    left, done = Event(), []
    with Lookahead() as ahead:
        ahead.start("running", lambda: left.wait(10))
        ahead.start("waiting", lambda: done.append("waiting"))
        ahead._started["waiting"].add_done_callback(lambda _: left.set())
    assert not done


def test_no_work_runs_beside_the_import_of_pyarrow():
    script = """
import sys
from ratemaking_assets.graph.lookahead import Lookahead
with Lookahead() as ahead:
    print("pyarrow" in sys.modules)
    ahead.start("early", lambda: "pyarrow" in sys.modules)
    print(ahead.result("early", None))
"""
    assert subprocess.check_output([sys.executable, "-c", script]).split() == [b"False", b"True"]
