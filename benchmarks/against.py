"""Times this checkout against another commit, interleaved in one run. Not on Windows."""

import argparse
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from releases import PACKAGE, ROOT, Release

TASKS = ("preview", "check", "sensitivity", "report", "run", "records")
# Start-up would hide the exhibit's own time, so this prints that alone.
SENSITIVITY = """
import sys, time
from ratemaking_assets.lines import open_review
review = open_review(sys.argv[1])
review.tables(["summary", "selected_values"])
start = time.perf_counter()
review.table("sensitivity")
print(time.perf_counter() - start)
"""


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def cost(release: Release, task: str, folder: Path) -> Cost:
    with tempfile.TemporaryDirectory() as out:
        arguments = {
            "sensitivity": ("-c", SENSITIVITY, folder),
            "report": ("-m", PACKAGE, "report", folder, "--out", out),
            "records": ("-m", PACKAGE, "preview", folder, "--out", out),
        }.get(task, ("-m", PACKAGE, task, folder))
        start = time.perf_counter()
        _, status, usage = os.wait4(release.start(*arguments, home=Path(out)).pid, 0)
        seconds = time.perf_counter() - start
    if status:
        sys.exit(release.output())
    if task == "sensitivity":
        seconds = float(release.output())
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", help="A commit, or the folder of a checkout.")
    parser.add_argument("--tasks", nargs="+", choices=TASKS, default=TASKS)
    parser.add_argument("--lines", nargs="+", help="By default, all of that commit's.")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--policies", type=int, default=2_000_000, help="In the records.")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        old, new = Release.of(options.commit, work / "old"), Release.of(ROOT, work / "new")
        print(f"{'task':12}{'line':21}{'then':>8}{'now':>9}{'ratio':>7}{'CPU':>7}  memory in MB")
        for task in options.tasks:
            for line in options.lines or old.lines:
                # Both are given the other commit's folder, so that they do the same work.
                folder = old.example(line)
                if task == "records":
                    old.ratemaking("sample", line, "--policies", options.policies, "--out", work)
                    folder = work / line
                costs: dict[Release, list[Cost]] = {old: [], new: []}
                for number in range(options.rounds):
                    for release in (new, old) if number % 2 else (old, new):
                        costs[release].append(cost(release, task, folder))
                was, now = (
                    Cost(*map(statistics.median, zip(*rounds, strict=True)))
                    for rounds in costs.values()
                )
                print(
                    f"{task:12}{line:21}{was.seconds:6.2f} s{now.seconds:7.2f} s"
                    f"{now.seconds / was.seconds:7.2f}{now.cpu_seconds / was.cpu_seconds:7.2f}"
                    f"  {was.megabytes:,.0f} then, {now.megabytes:,.0f} now",
                    flush=True,
                )


if __name__ == "__main__":
    main()
