"""A Delta table keeps old files beside its own, and only its log tells them apart."""

import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from ratemaking_assets.problems import Problem
from ratemaking_assets.review.folder import ReviewFolder


def replaced_parts(folder: ReviewFolder, name: str) -> Iterator[Problem]:
    """Reading them would bring back the rows that were corrected or deleted."""
    for table in folder.folders_of(name):
        if replaced := next(filter(Path.exists, _removed(table)), None):
            cause = "the Delta table's log has replaced this file, or deleted rows of it"
            yield Problem(cause, "Export the table as plain Parquet or CSV.", name, file=replaced)


def _removed(table: Path) -> Iterator[Path]:
    for commit in sorted(table.glob("**/_delta_log/*.json")):
        for action in commit.read_bytes().splitlines():
            with suppress(ValueError, LookupError, TypeError):  # any other action
                yield commit.parent.parent / unquote(json.loads(action)["remove"]["path"])
