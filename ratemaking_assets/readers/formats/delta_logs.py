"""A Delta table keeps old files beside its own, and only its log tells them apart."""

import json
import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import polars as pl

from ratemaking_assets.folders.files import DELTA_LOG, all_files
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.problems import Problem

ENTRY = re.compile(r"(\d+)\.(json|checkpoint\.[\d.]*parquet)")  # a commit, or all up to it
FIX = "Export the table as plain Parquet or CSV."
Action = dict[str, Any]


def delta_problems(folder: ReviewFolder, name: str) -> Iterator[Problem]:
    """A table is read only while its files are just those that its log lists, each whole."""
    for log in (log for own in folder.folders_of(name) for log in own.glob(f"**/{DELTA_LOG}")):
        try:
            listed = _listed(log)
        except (ValueError, LookupError, TypeError, OSError, pl.exceptions.PolarsError):
            yield Problem("the Delta table's log cannot be read", FIX, name, file=log)
            continue
        present = {file for file in all_files(log.parent) if file.suffix == ".parquet"}
        with_deletions = {file for file, action in listed.items() if action.get("deletionVector")}
        for files, cause in (
            (present - set(listed), "has replaced this file, or never listed it"),
            (set(listed) - present, "lists this file, and it is missing"),
            (with_deletions, "has deleted rows of this file"),
        ):
            if files:
                yield Problem(f"the Delta table's log {cause}", FIX, name, file=min(files))


def _listed(log: Path) -> dict[Path, Action]:
    """The table's present files, each with the action that added it."""
    listed: dict[Path, Action] = {}
    entries = [entry for file in log.iterdir() if (entry := ENTRY.fullmatch(file.name))]
    ordered = sorted((int(entry[1]), entry[2] != "json", entry[0]) for entry in entries)
    for (_, is_checkpoint), parts in groupby(ordered, lambda entry: entry[:2]):
        if is_checkpoint:
            listed.clear()
        actions = [action for *_, part in parts for action in _actions(log / part)]
        for removed in filter(None, (action.get("remove") for action in actions)):
            listed.pop(log.parent / unquote(removed["path"]), None)
        for added in filter(None, (action.get("add") for action in actions)):
            listed[log.parent / unquote(added["path"])] = added
    return listed


def _actions(entry: Path) -> list[Action]:
    if entry.suffix == ".parquet":
        return pl.read_parquet(entry, columns=["add"], glob=False).to_dicts()
    return [dict(json.loads(line)) for line in entry.read_bytes().splitlines() if line.strip()]
