"""Every stored review on one page: its changes, the prior review's, and its warnings."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Any

import polars as pl

from ratemaking_assets.folders.drafts import is_new_draft
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.graph.declarations import SUMMARY
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table
from ratemaking_assets.store.snapshot import changed_inputs
from ratemaking_assets.store.store import Store
from ratemaking_assets.store.version import Version, review_key
from ratemaking_assets.store.warnings import unacknowledged

CHANGES = ("indicated_change", "filed_change")


class Status(StrEnum):
    CURRENT = "up to date"
    CHANGED = "folder changed"
    MISSING = "folder missing"
    NOT_STORED = "not stored"
    DRAFT = "draft"


class ReviewKeys(Table):
    line: str = f.name("The line.", key=True)
    state: str = f.code("The state.", key=True)
    review_date: date = f.day("The last day of the experience period.", key=True)


class Portfolio(ReviewKeys):
    indicated_change: float = f.change("The total indicated change.", optional=True)
    filed_change: float = f.change("The total filed change.", optional=True)
    prior_review_date: date = f.day("The previous stored review of this line.", optional=True)
    prior_indicated_change: float = f.change("Its total indicated change.", optional=True)
    prior_filed_change: float = f.change("Its total filed change.", optional=True)
    status: str = f.text("Whether the review's folder still matches what is stored.")
    open_warnings: int = f.whole("Warnings that are not acknowledged.", optional=True)
    warnings: str = f.text("Those warnings, one to a line.", optional=True)


def portfolio(
    store: Store, versions: Sequence[Version], folders: Sequence[ReviewFolder]
) -> pl.DataFrame:
    """A row for each of these stored reviews, and for each folder that is not among them."""
    found = {review_key(folder): folder for folder in folders}
    rows: list[dict[str, Any]] = []
    summaries, all_warnings = store.tables(versions, SUMMARY), store.warnings(versions)
    for version, summary, warnings in zip(versions, summaries, all_warnings, strict=True):
        folder = found.pop(review_key(version), None) or version.last_folder()
        row = version.model_dump(include=set(ReviewKeys.names()))
        for total in summary.filter("is_total").tail(1).to_dicts():
            row |= {name: total.get(name) for name in CHANGES}
        if warnings is not None:
            texts = [warning.text for warning in unacknowledged(warnings)]
            row |= {"open_warnings": len(texts), "warnings": "\n".join(texts)}
        rows.append(row | {"status": _status(version, folder).value})
    schema, keys = Portfolio.polars_schema(), ReviewKeys.names()
    stored = pl.DataFrame(rows, schema).sort(keys)
    priors = pl.col("review_date", *CHANGES).shift().over("line", "state").name.prefix("prior_")
    others = [
        {key: getattr(folder, key) for key in keys}
        | {"status": (Status.DRAFT if is_new_draft(folder.path) else Status.NOT_STORED).value}
        for folder in found.values()
    ]
    return pl.concat([stored.with_columns(priors), pl.DataFrame(others, schema)]).sort(keys)


def missing_folder(store: Store, version: Version, root: Path) -> Problem:
    cause = f"{version} is in the store, but its folder is not under {root}"
    place = f"{store.location}/{review_key(version)}"
    return Problem(cause, f"Restore the folder, or delete {place} to withdraw the review.")


def _status(version: Version, folder: ReviewFolder | None) -> Status:
    if folder is None:
        return Status.MISSING
    with suppress(InputError, OSError):  # a file that cannot be read has changed
        if not changed_inputs(version, folder):
            return Status.CURRENT
    return Status.CHANGED
