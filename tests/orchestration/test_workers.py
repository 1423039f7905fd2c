"""A worker's death loses only its task."""

import operator
import os
from functools import partial
from pathlib import Path

import pytest

from ratemaking_assets.orchestration.workers import Death, across_workers

pytestmark = pytest.mark.slow
# No handler runs, as when Windows terminates a process.
COPY_AND_DIE = """
import os, pathlib
from ratemaking_assets.records.scratch import scratch_folder
folder = scratch_folder()
pathlib.Path(folder.name, "policies.parquet").touch()
pathlib.Path(note).write_text(folder.name)
os._exit(9)
"""


def test_the_parent_removes_the_files_of_a_dead_worker(tmp_path):
    task = partial(exec, COPY_AND_DIE, {"note": str(tmp_path / "note")})
    for _, result in across_workers(operator.call, [task], workers=1):
        assert result == Death(9)
        assert not Path((tmp_path / "note").read_text()).parent.exists()


def test_the_other_tasks_outlive_a_worker():
    tasks = [partial(abs, -1), partial(os._exit, 9), partial(abs, -2), partial(abs, -3)]
    results = dict(across_workers(operator.call, tasks, workers=2))
    assert [results[task] for task in tasks] == [1, Death(9), 2, 3]


def test_workers_are_used_again():
    results = across_workers(operator.call, [os.getpid] * 6, workers=2)
    assert len({process for _, process in results} - {os.getpid()}) == 2
