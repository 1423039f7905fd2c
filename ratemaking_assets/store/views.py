"""The store as the tables that `ratemaking sql` shows."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from ratemaking_assets.store.store import Store
from ratemaking_assets.store.version import PARQUET, Version

OWN = "store"  # the schema of the tables that describe the store itself
REVIEWS, INPUT_FILES = "reviews", "input_files"
FACTS = pl.Schema(
    {
        "line": pl.String(),
        "state": pl.String(),
        "review_date": pl.Date(),
        "version": pl.String(),
        "is_current": pl.Boolean(),
        "stored_at": pl.Datetime(),
        "product_version": pl.String(),
        "format_version": pl.Int64(),
        "fingerprint": pl.String(),
        "run_id": pl.String(),
        "location": pl.String(),
    }
)


@dataclass(frozen=True)
class View:
    is_history: bool
    schema: str
    name: str


class Views:
    """Each manifest is read once, so that all the views of one query show the same versions."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._current: dict[str, list[Version]] = {}
        self._history: dict[str, list[Version]] = {}

    @cached_property
    def lines(self) -> list[str]:
        return self._store.lines()

    def of(self, schema: str, is_history: bool) -> list[View]:
        if schema == OWN:
            return [View(is_history, OWN, name) for name in (REVIEWS, INPUT_FILES)]
        names = {name for one in self._versions(schema, is_history) for name in one.tables}
        return [View(is_history, schema, name) for name in sorted(names)]

    def frame(self, view: View, columns_only: bool = False) -> pl.DataFrame:
        if view.schema == OWN:
            versions = [one for line in self.lines for one in self._versions(line, view.is_history)]
            return self._facts(versions) if view.name == REVIEWS else self._input_files(versions)
        versions = self._versions(view.schema, view.is_history)
        versions = [one for one in versions if view.name + PARQUET in one.files]
        # Newest first, so that the latest release's columns lead.
        versions.sort(key=lambda version: version.stored_at, reverse=True)
        if columns_only:
            return self._stacked(view, versions[:1]).clear()
        return self._stacked(view, versions)

    def _stacked(self, view: View, versions: Sequence[Version]) -> pl.DataFrame:
        """Releases may differ: a column that a version lacks is null, and types are widened."""
        frames = self._store.tables(versions, view.name)
        labels = ["state", "review_date", *(["version", "is_current"] if view.is_history else [])]
        rows = pl.concat(frames, how="diagonal_relaxed")
        rows = rows.rename({name: f"{view.name}_{name}" for name in labels}, strict=False)
        owners = pl.int_range(len(frames), eager=True).repeat_by(pl.Series(map(len, frames)))
        facts = self._facts(versions).select(labels)[owners.explode().drop_nulls()]
        return facts.hstack(rows).sort("state", "review_date", maintain_order=True)

    def _facts(self, versions: Sequence[Version]) -> pl.DataFrame:
        current = {one.key for reviews in self._current.values() for one in reviews}
        rows = [
            {
                **one.model_dump(include=set(FACTS)),
                "is_current": one.key in current,
                "stored_at": one.stored_at.replace(tzinfo=None),
                "location": self._store.address(one),
            }
            for one in versions
        ]
        return pl.DataFrame(rows, schema=FACTS)

    def _input_files(self, versions: Sequence[Version]) -> pl.DataFrame:
        files = pl.DataFrame(
            [(one.version, f.table, f.file, f.sha256) for one in versions for f in one.inputs],
            schema=dict.fromkeys(["version", "table_name", "file", "sha256"], pl.String),
            orient="row",
        )
        facts = self._facts(versions).select(FACTS.names()[:5])
        return facts.join(files, on="version", maintain_order="left_right")

    def _versions(self, line: str, is_history: bool) -> list[Version]:
        if line not in self._current:
            self._current[line] = self._store.reviews(line)
        if is_history and line not in self._history:
            self._history[line] = self._store.history(line)
        return (self._history if is_history else self._current)[line]
