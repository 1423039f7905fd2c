"""What has been read or computed of a review so far, and what has failed."""

from dataclasses import dataclass, field
from typing import Any

import polars as pl

from ratemaking_assets.formulas import Rows
from ratemaking_assets.graph.declarations import Rule, Step
from ratemaking_assets.problems import Problem
from ratemaking_assets.records.book import Book
from ratemaking_assets.records.record_files import RecordFiles


@dataclass
class Results:
    frames: dict[str, pl.DataFrame] = field(default_factory=dict)
    working: dict[str, Rows] = field(default_factory=dict)  # as steps returned them
    rows: dict[str, Rows] = field(default_factory=dict)  # the frames, with those formulas
    records: dict[str, RecordFiles] = field(default_factory=dict)
    book: Book | None = None
    failures: dict[str, list[Problem]] = field(default_factory=dict)
    rules_run: set[Rule] = field(default_factory=set)
    settings_read: dict[Step[Any], set[str]] = field(default_factory=dict)
    # In a what-if: the frames that it started from, and those that it reaches only through others.
    earlier: dict[str, pl.DataFrame] = field(default_factory=dict)
    indirect: set[str] = field(default_factory=set)

    def is_valid(self, name: str) -> bool:
        return name in self.frames and name not in self.failures

    def is_done(self, name: str) -> bool:
        return name in self.frames or name in self.failures
