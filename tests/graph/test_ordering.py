"""A review gives the same bits on any number of threads."""

import os
import subprocess
import sys

FIGURES = """
import sys, ratemaking_assets
for _ in range(3):
    print(ratemaking_assets.preview(sys.argv[1], "relativities").rows())
"""


def test_sums_do_not_depend_on_the_threads(commercial_property):
    commercial_property.setting("rounding", "none")
    results = set()
    for threads in ("1", "8"):
        command = [sys.executable, "-c", FIGURES, commercial_property.path]
        env = {**os.environ, "POLARS_MAX_THREADS": threads}
        results.update(subprocess.check_output(command, env=env, text=True).splitlines())
    assert len(results) == 1
