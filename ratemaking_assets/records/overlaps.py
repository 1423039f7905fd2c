"""Finds policy rows that cover the same days twice, without grouping the policies.

Spans are apart exactly when, with their starts sorted and their ends sorted, each end is at or
before the next start. With a hash of the policy added to each day, two sorts of plain numbers
test all policies at once. Only those that fail are then looked at by name.
"""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from operator import methodcaller

import numpy as np
import polars as pl

from ratemaking_assets.problems import ROWS_SHOWN, Problem
from ratemaking_assets.records.database import Database
from ratemaking_assets.records.record_files import RecordFiles

ROWS_AT_ONCE = 100_000_000  # at 16 bytes each
MOST_SUSPECTS = 10_000  # far more than hashes collide by chance


def overlapping_rows(policies: RecordFiles) -> Iterator[Problem]:
    database = Database()
    policies.attach(database)
    database.run("records/policies/covers")
    parts = -(-policies.rows // ROWS_AT_ONCE)
    suspects = [_suspects(database, policies.rows, part, parts) for part in range(parts)]
    if not any(map(len, suspects)):
        return
    database.set({"suspects": pl.concat(suspects).to_frame("end_mark")})
    for row in database.frame("records/policies/overlaps", most=ROWS_SHOWN).iter_rows(named=True):
        other = f"row {row['other_file_row']}"
        if row["other_file_index"] != row["file_index"]:
            other += f" of {policies.labels[row['other_file_index']]}"
        problem = Problem(
            f"it covers {row['cover_start']}, as {other} does",
            "Remove a copy, give the earlier row an end_date, or tell them apart by unit.",
            where={key: row[key] for key in ("policy_id", "unit", "segment")},
        )
        yield policies.located(problem, row["file_index"], row["file_row"])


def _suspects(database: Database, rows: int, part: int, parts: int) -> pl.Series:
    # Filled in place, where joining the batches would hold every mark twice. Room that a part
    # does not fill takes no memory.
    marks, filled = np.empty((2, rows), np.int64), 0
    for batch in database.batches("records/policies/cover_marks", part=part, parts=parts):
        for so_far, column in zip(marks, batch, strict=True):
            so_far[filled : filled + len(batch)] = column.to_numpy()
        filled += len(batch)
    starts, ends = marks[:, :filled]
    # NumPy sorts in place, and several times as fast as Polars, but on one core.
    with ThreadPoolExecutor() as threads:
        list(threads.map(methodcaller("sort"), (starts, ends)))
    return pl.Series(ends[:-1][ends[:-1] > starts[1:]][:MOST_SUSPECTS])
