"""How long records take: a review against a bare aggregate, and triangles against chainladder."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from itertools import product
from pathlib import Path

import numpy as np
import polars as pl
from bytecode import compile_package

from ratemaking_assets.lines import open_review
from ratemaking_assets.lines.common.sample import draws
from ratemaking_assets.records.book import claim_database, whole_triangles

TRIANGLE_TARGET, SCALE_TARGET, MEMORY_TARGET = 10, 12, 4
PRODUCT = (sys.executable, "-m", "ratemaking_assets")
# A hash makes DuckDB read every value, where a count or a maximum could come from statistics.
BARE = """
import duckdb, sys
for files in sys.argv[1:]:
    duckdb.sql(f"SELECT sum(hash(COLUMNS(*))) FROM '{files}'").fetchall()
"""
CHAINLADDER = """
import sys, time
import chainladder, pandas
claims, evaluation_date, out = sys.argv[1:]
amounts = ["paid", "reserve_change", "recovered"]

def triangle(rows=None):
    columns = ["segment", "accident_date", "transaction_date", *amounts]
    data = pandas.read_parquet(claims, columns=columns)[:rows]
    data["losses"] = data[amounts].fillna(0) @ [1, 1, -1]
    data = data[data["transaction_date"] <= evaluation_date]
    return chainladder.Triangle(
        data, origin="accident_date", development="transaction_date", columns="losses",
        index="segment", cumulative=False,
    ).grain("OYDY").incr_to_cum()

triangle(50_000)  # so that its compiling is not timed
start = time.perf_counter()
result = triangle()
print(time.perf_counter() - start)
result.to_frame(keepdims=True, origin_as_datetime=True).reset_index().to_csv(out)
"""


def measured(*command: object) -> tuple[float, float]:
    """A process's seconds and its peak memory in GB, which is NaN where the system has none."""
    start = time.perf_counter()
    with subprocess.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as process:
        said = process.stderr.read() if process.stderr else ""
        peak = float("nan")
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    if process.returncode:
        sys.exit(f"{command[:4]} failed: {said}")
    return time.perf_counter() - start, peak


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def compared(
    first: Callable[[], float], second: Callable[[], float], rounds: int
) -> tuple[float, float, str]:
    """The median seconds of each, and their ratio. They take turns, so a busy spell slows both."""
    timings = [(first(), second()) for _ in range(rounds)]
    one, other = map(statistics.median, zip(*timings, strict=True))
    ratios = [later / earlier for earlier, later in timings]
    return one, other, f"{other / one:.1f} times ({min(ratios):.1f} to {max(ratios):.1f} by round)"


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def sample(line: str, root: Path, policies: int, file_format: str = "parquet") -> Path:
    options = ["--policies", str(policies), "--out", str(root), "--file-format", file_format]
    return Path(subprocess.check_output([*PRODUCT, "sample", line, *options], text=True).strip())


def whole_review(folder: Path) -> tuple[object, ...]:
    """Every check and every exhibit, from a cold start."""
    return (*PRODUCT, "preview", folder, "--out", folder.parents[2] / "exhibits")


def scatter(folder: Path, towns: int) -> None:
    """Spreads homeowners policies over towns, which multiplies their profiles and moves no rate."""
    town = pl.format("Town {}", pl.col("policy_id").hash() % towns)
    for file in folder.glob("policies/*.parquet"):
        policies = pl.read_parquet(file).with_columns(pl.col("city").fill_null(town))
        policies.write_parquet(file, compression="snappy")


def against_bare(label: str, folder: Path, rounds: int) -> None:
    suffix = next(folder.glob("policies/*")).suffix
    files = [folder / name / f"*{suffix}" for name in ("policies", "claims")]
    bare, review, ratio = compared(
        lambda: measured(sys.executable, "-c", BARE, *files)[0],
        lambda: measured(*whole_review(folder))[0],
        rounds,
    )
    print(f"{label}: bare aggregate {bare:.2f} s, review {review:.2f} s, {ratio}")


def against_tenth(label: str, folder: Path, tenth: Path, rounds: int) -> None:
    peaks = []

    def seconds(of: Path) -> float:
        taken, peak = measured(*whole_review(of))
        peaks.append(peak)
        return taken

    small, large, ratio = compared(lambda: seconds(tenth), lambda: seconds(folder), rounds)
    print(
        f"{label}: a tenth {small:.1f} s, review {large:.1f} s, {ratio}, target at most "
        f"{SCALE_TARGET}; {max(peaks):.2f} GB, target at most {MEMORY_TARGET}"
    )


def claims_only(root: Path, transactions: int) -> Path:
    """A review of calendar years, which chainladder takes best, with that many transactions."""
    folder = sample("homeowners", root, 1000)
    folder = folder.parent.rename(folder.parent.with_name("2024-12-31")) / folder.name
    for file in [*folder.glob("policies/*"), *folder.glob("claims/*")]:
        file.unlink()
    (folder / "policies").rmdir()
    rng, count = np.random.default_rng(1), transactions // 2
    first_day = (date(2015, 1, 1) - date(1970, 1, 1)).days
    claims = pl.DataFrame(
        {
            "segment": draws.pick(rng, count, ["owners", "tenants", "condominium"]),
            "accident_date": pl.Series(first_day + rng.integers(3653, size=count)).cast(pl.Date),
            "losses": rng.exponential(6000, count) + 1,
        }
    ).with_columns(policy_id=pl.lit("SYN"), cause=pl.lit("fire"))
    booked = draws.transactions(rng, draws.numbered(claims, range(1)), date.max, days_to_settle=400)
    booked.head(transactions).write_parquet(folder / "claims" / "all.parquet", compression="snappy")
    return folder


def triangles(root: Path, transactions: int, python: str, rounds: int) -> None:
    folder = claims_only(root, transactions)
    review = open_review(folder)
    claims = review.records("claims")

    def triangle() -> pl.DataFrame:
        database = claim_database(claims, review.settings)
        cells = database.frame("records/claims/triangles", review_date=review.settings.review_date)
        return whole_triangles(cells, database.frame("records/claims/triangle_cells"))

    checks = timed(lambda: open_review(folder).records("claims"))
    whole = timed(lambda: review.table("triangles"))
    # pandas reads timestamps far faster than dates, so chainladder gets a copy that has them.
    copy, out = root / "for_pandas.parquet", root / "chainladder.csv"
    pl.scan_parquet(claims.files[0]).cast({pl.Date: pl.Datetime}).sink_parquet(copy)
    command = [python, "-W", "ignore", "-c", CHAINLADDER, str(copy), "2024-12-31", str(out)]
    ours, theirs, ratio = compared(
        lambda: timed(triangle), lambda: float(subprocess.check_output(command)), rounds
    )
    expected = pl.read_csv(out, try_parse_dates=True).select(
        "segment", accident_year=pl.col("origin").dt.year(), age="development", expected="losses"
    )
    for found in (triangle(), review.table("triangles")):
        cells = found.join(expected, on=["segment", "accident_year", "age"], how="full")
        gap = (cells["losses"] - cells["expected"]).abs()
        if gap.has_nulls() or (gap > 0.05).any():
            sys.exit("the triangles differ from chainladder's")
    print(
        f"triangles, {claims.rows:,} transactions, {len(expected)} equal cells: chainladder "
        f"{theirs:.2f} s, here {ours:.2f} s, {ratio}, target at least {TRIANGLE_TARGET}\n"
        f"  what chainladder does not do: checking every value {checks:.2f} s, "
        f"judging every claim {whole - ours:.2f} s"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=10_000_000, help="policy rows, transactions")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--line", nargs="+", default=["homeowners"])
    parser.add_argument("--formats", nargs="*", default=["parquet", "csv"])
    parser.add_argument("--tenfold", action="store_true", help="also review ten times the size")
    parser.add_argument("--towns", type=int, help="also review homeowners in so many towns")
    parser.add_argument("--chainladder", metavar="PYTHON", help="a Python that has it and pyarrow")
    options = parser.parse_args()
    size, rounds = options.size, options.rounds
    compile_package()
    for line, file_format in product(options.line, options.formats):
        with scratch() as root:
            label = f"{line}, {size:,} policy rows in {file_format}"
            against_bare(label, folder := sample(line, root / "one", size, file_format), rounds)
            if options.tenfold and file_format == "parquet":
                large, label = sample(line, root / "ten", 10 * size), f"{line}, {10 * size:,} rows"
                against_tenth(label, large, folder, min(rounds, 3))
    # These come last, since a child process starts with its parent's peak memory.
    if options.towns:
        with scratch() as root:
            scatter(folder := sample("homeowners", root, size), options.towns)
            against_bare(f"homeowners, in {options.towns:,} towns", folder, rounds)
    if options.chainladder:
        with scratch() as root:
            triangles(root, size, options.chainladder, rounds)


if __name__ == "__main__":
    main()
