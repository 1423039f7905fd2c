"""A national quarter of synthetic reviews: on one core, on two, and again unchanged. Linux only."""

import argparse
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import polars as pl
from bytecode import compile_package

from ratemaking_assets.folders.folder import EXAMPLES, find_review
from ratemaking_assets.folders.states import STATES
from ratemaking_assets.lines import line_names

TWO_CORES, UNCHANGED = 0.6, 0.03
JURISDICTIONS = sorted(set(STATES.values()) - {"GU", "PR", "VI"})


@dataclass
class Finished:
    line: str
    seconds: float  # since the review before it
    megabytes: float  # of the command and its workers


def write_quarter(root: Path, states: list[str]) -> None:
    """Each example in every state, with losses that develop a little faster or slower."""
    for line in line_names():
        example = find_review(EXAMPLES / line)
        dated = root / line / example.path.parent.name
        skipped = shutil.ignore_patterns(example.path.name, "published")
        shutil.copytree(example.path.parent, dated, ignore=skipped)
        triangles = pl.read_csv(example.files_of("triangles")[0])
        for state in states:
            shutil.copytree(example.path, dated / state, ignore=skipped)
            drift = random.Random(f"{state} {line}").uniform(0.99, 1.01)
            losses = pl.col("losses") * pl.lit(drift).pow(pl.col("age") / 12)
            triangles.with_columns(losses.round()).write_csv(dated / state / "triangles.csv")


def megabytes(process: int) -> float:
    pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
    children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6 + sum(map(megabytes, map(int, children)))


def run(root: Path, home: Path, cores: list[int]) -> tuple[float, list[Finished], str]:
    """The time in all, each review that was stored, and the figures."""
    os.sched_setaffinity(0, cores)
    os.environ["RATEMAKING_HOME"] = str(home)
    command = [sys.executable, "-m", "ratemaking_assets", "run", root, "--format", "csv"]
    start = last = time.perf_counter()
    finished = []
    with tempfile.TemporaryFile("w+") as figures:
        process = subprocess.Popen(command, stdout=figures, stderr=subprocess.PIPE, text=True)
        for progress in process.stderr:
            if ": stored" in progress:
                line, now = progress.partition("] ")[2].split()[1], time.perf_counter()
                finished.append(Finished(line, now - last, megabytes(process.pid)))
                last = now
        assert process.wait() == 0, f"a review failed: see {home}/alerts.log"
        figures.seek(0)
        return time.perf_counter() - start, finished, figures.read()


def print_drift(finished: list[Finished]) -> None:
    """Lines differ in size and run one after another, so each is held against itself."""
    for line in line_names():
        # The first of a line pays for its imports and its job, and the last sees workers stop.
        reviews = [review for review in finished if review.line == line][1:-1]
        if not (count := min(10, len(reviews) // 2)):
            continue
        ends = reviews[:count], reviews[-count:]
        first, last = (statistics.median(one.seconds for one in end) for end in ends)
        low, high = (statistics.median(one.megabytes for one in end) for end in ends)
        print(
            f"  {line}: the first {count} take {first:.2f} s in {low:.0f} MB, the last "
            f"{last:.2f} s in {high:.0f} MB: {last / first:.2f} and {high / low:.2f} times"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--states", type=int, default=len(JURISDICTIONS))
    states = JURISDICTIONS[: parser.parse_args().states]
    cores = sorted(os.sched_getaffinity(0))[:2]
    if len(cores) < 2:
        parser.error("it needs two cores")
    compile_package()
    os.environ.pop("RATEMAKING_STORE", None)
    with tempfile.TemporaryDirectory() as name:
        scratch, root = Path(name), Path(name, "reviews")
        write_quarter(root, states)
        one, finished, figures = run(root, scratch / "one", cores[:1])
        print(f"{len(finished)} synthetic reviews on one core: {one:.1f} s")
        print_drift(finished)
        two, _, same = run(root, scratch / "two", cores)
        print(f"on two cores: {two:.1f} s, {two / one:.2f} times (at most {TWO_CORES})")
        again, rerun, still = run(root, scratch / "two", cores)
        print(f"again, unchanged: {again:.1f} s, {again / two:.1%} of that (under {UNCHANGED:.0%})")
        assert not rerun, "an unchanged review ran again"
        assert figures == same == still, "the figures differ"


if __name__ == "__main__":
    main()
