"""A line's synthetic review, and the writing of its files."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal

import numpy as np
import polars as pl

from ratemaking_assets.folders.folder import SETTINGS_FILE
from ratemaking_assets.graph import Line
from ratemaking_assets.schemas.common.records import CLAIMS, POLICIES

STATE = "ZZ"  # no real state's code
PLANTED = "planted"
FILE_ROWS = 1_000_000  # of policies, which bounds the memory that any size takes
Format = Literal["parquet", "csv"]
Draw = Callable[[np.random.Generator, range], tuple[pl.DataFrame, pl.DataFrame]]


@dataclass(frozen=True, kw_only=True)
class Sample:
    """A synthetic state, whose true costs are known."""

    review_date: date
    settings: str  # the text of `review.toml`
    tables: Mapping[str, pl.DataFrame]  # the inputs that records cannot give
    planted: Mapping[str, pl.DataFrame]  # by exhibit: its keys, and its columns' true values
    draw: Draw  # a policy row for each number of the range, and those rows' claim transactions
    fewest_policies: int  # rows that give enough claims for a review

    def folder(self, line: Line, root: Path) -> Path:
        return root / line.name / self.review_date.isoformat() / STATE

    def write(
        self, line: Line, folder: Path, policies: int, seed: int, file_format: Format
    ) -> Iterator[int]:
        """Writes the review, and yields the count of policy rows as each file is done."""
        for name in (POLICIES, CLAIMS, PLANTED):
            (folder / name).mkdir(parents=True)
        for name, frame in self.tables.items():
            frame.write_csv(folder / f"{name}.csv")
        for name, frame in self.planted.items():
            frame.write_csv(folder / PLANTED / f"{name}.csv")
        for part, first in enumerate(range(0, policies, FILE_ROWS)):
            numbers = range(first, min(first + FILE_ROWS, policies))
            drawn = self.draw(np.random.default_rng([seed, part]), numbers)
            for name, frame in zip((POLICIES, CLAIMS), drawn, strict=True):
                types = line.nodes[name].schema.polars_schema()
                frame = frame.select(pl.col(c).cast(types[c]) for c in types if c in frame.columns)
                file = folder / name / f"synthetic_{part:04}.{file_format}"
                if file_format == "csv":
                    frame.write_csv(file)
                else:
                    frame.write_parquet(file, compression="snappy", row_group_size=FILE_ROWS // 8)
            yield len(numbers)
        # Last, so that an interrupted sample is not taken for a review.
        heading = (
            f"# SYNTHETIC DATA: {policies:,} policy rows drawn with seed {seed}. No real insurer,\n"
            f"# policy or place is in it. The true values are in {PLANTED}/.\n"
        )
        (folder / SETTINGS_FILE).write_text(heading + self.settings, encoding="utf-8")
