"""Copies of the records do not outlast the command that made them."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pytest

pytestmark = [pytest.mark.slow, pytest.mark.skipif(os.name != "posix", reason="needs signals")]


def has_copies(scratch):
    return any("0.parquet" in files for _, _, files in os.walk(scratch))


def stopped_with_copies(scratch, number, *arguments):
    """The exit status of a command whose processes get the signal once a copy is on disk."""
    scratch.mkdir()
    with subprocess.Popen(
        [sys.executable, "-m", "ratemaking_assets", *arguments],
        env=os.environ | {"TMPDIR": str(scratch)},
        start_new_session=True,
        stderr=subprocess.PIPE,
        # Under nohup the signal would be ignored.
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        while not has_copies(scratch):
            assert process.poll() is None
            time.sleep(0.01)
        os.killpg(process.pid, number)
        process.communicate()  # the workers hold the pipe until they end
    return process.returncode


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_terminated_preview_leaves_no_copy(book, tmp_path, name):
    number, scratch = getattr(signal, name), tmp_path / "scratch"
    arguments = ["preview", book.path, "--out", tmp_path / "exhibits"]
    assert stopped_with_copies(scratch, number, *arguments) == -number
    assert not has_copies(scratch)


def test_workers_leave_no_copy_when_their_terminal_closes(book, tmp_path):
    shutil.copytree(book.path, book.path.with_name("OH"))
    scratch, arguments = tmp_path / "scratch", ["run", book.path.parent, "--workers", "1"]
    assert stopped_with_copies(scratch, signal.SIGHUP, *arguments) == -signal.SIGHUP
    assert not has_copies(scratch)
