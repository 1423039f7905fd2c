"""What it costs to refuse a table that is far too large, against checking a sound review."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterable
from itertools import chain, repeat
from pathlib import Path

import polars as pl
import xlsxwriter

from ratemaking_assets.folders.folder import EXAMPLES

HEADER = ["segment", "accident_year", "age", "losses"]
MOST_TIME, MOST_MEMORY = 10, 4  # as multiples of a sound review's


def text(header: list[str], lines: Iterable[str]) -> Callable[[Path], None]:
    def write(stem: Path) -> None:
        with stem.with_suffix(".csv").open("w") as file:
            file.writelines(chain([",".join(header) + "\n"], lines))

    return write


def workbook(rows: Iterable[bytes]) -> Callable[[Path], None]:
    def write(stem: Path) -> None:
        with xlsxwriter.Workbook(small := stem.with_suffix(".tmp")) as book:
            book.add_worksheet().write_row(0, 0, HEADER)
        large = zipfile.ZipFile(
            stem.with_suffix(".xlsx"), "w", zipfile.ZIP_DEFLATED, compresslevel=1
        )
        with zipfile.ZipFile(small) as source, large:
            for name in source.namelist():
                head, end, tail = source.read(name).partition(b"</sheetData>")
                with large.open(name, "w") as part:
                    part.writelines(chain([head], rows if end else (), [end, tail]))

    return write


def parquet(segment: str, rows: int) -> Callable[[Path], None]:
    names = pl.repeat(segment, rows, dtype=pl.Categorical)
    frame = pl.select(segment=names, accident_year=2014, age=15, losses=1)
    return lambda stem: frame.write_parquet(stem.with_suffix(".parquet"))


def cost(folder: Path) -> tuple[float, float, str]:
    """CPU seconds, peak megabytes, and the first line that `check` prints."""
    command = [sys.executable, "-m", "ratemaking_assets", "check", str(folder)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as child:
        lines = child.stdout.read().decode().splitlines()
        usage = os.wait4(child.pid, 0)[2]
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return usage.ru_utime + usage.ru_stime, megabytes, lines[0].rpartition(": it ")[2][-110:]


def main() -> None:
    parser = argparse.ArgumentParser(description=f"{__doc__} Needs Linux or macOS.")
    parser.add_argument("--megabytes", type=int, default=500, help="of the largest files")
    size = parser.parse_args().megabytes
    row = b"<row>" + b"<c><v>1</v></c>" * 4 + b"</row>"
    cases = {
        "long text": text(HEADER, repeat("a,1,1,1\n" * 125_000, size)),
        "many rows": text(HEADER, repeat("a,1,1,1\n", 1_000_000)),
        "empty rows": text(HEADER, repeat(",\n", 9_000_000)),
        "long rows": text(HEADER, repeat("a," * 400_000 + "\n", 20)),
        "one line": text(HEADER, ["a" * 19_000_000]),
        "wide triangle": text(
            [*HEADER[:2], *map(str, range(900))], repeat("1," * 901 + "1\n", 10_000)
        ),
        "no numbers": text(HEADER, (f"a,x{n},y{n},z{n}\n" for n in range(199_000))),
        "zip bomb": workbook(repeat(b" " * 1_000_000, size)),
        "many cells": workbook(repeat(row, 600_000)),
        "sheet rows": workbook(repeat(row, 250_000)),
        "far row": workbook([b'<row r="2000000000"><c><v>1</v></c></row>']),
        "parquet rows": parquet("a", 10_000 * size),
        "parquet text": parquet("a" * 1_000_000, 199_000),
    }
    with tempfile.TemporaryDirectory() as temporary:
        root = shutil.copytree(EXAMPLES / "homeowners", Path(temporary, "homeowners"))
        [state] = root.glob("*/PA")
        seconds, megabytes, _ = cost(state)
        print(f"a sound review: {seconds:.1f} s of CPU, {megabytes:.0f} MB")
        print(f"targets: at most {MOST_TIME} times the time and {MOST_MEMORY} times the memory")
        for name, write in cases.items():
            for old in state.glob("triangles.*"):
                old.unlink()
            write(state / "triangles")
            time, memory, message = cost(state)
            print(f"{name}: time {time / seconds:.1f}, memory {memory / megabytes:.1f}: {message}")


if __name__ == "__main__":
    main()
