"""A worker's death loses only its task."""

import operator
import os
from functools import partial

from ratemaking_assets.orchestration.workers import Death, across_workers


def test_the_other_tasks_outlive_a_worker():
    tasks = [partial(abs, -1), partial(os._exit, 9), partial(abs, -2), partial(abs, -3)]
    results = dict(across_workers(operator.call, tasks, workers=2))
    assert [results[task] for task in tasks] == [1, Death(9), 2, 3]


def test_workers_are_used_again():
    results = across_workers(operator.call, [os.getpid] * 6, workers=2)
    assert len({process for _, process in results} - {os.getpid()}) == 2
