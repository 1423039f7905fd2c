"""The store as the tables that `ratemaking sql` shows."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from ratemaking_assets.checks import warning_table
from ratemaking_assets.lines import ANY_LINE, line_names
from ratemaking_assets.store.store import Store
from ratemaking_assets.store.version import PARQUET, Version

OWN = "store"  # the schema of the tables that describe the store itself
REVIEWS, INPUT_FILES, WARNINGS = "reviews", "input_files", "warnings"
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
        "kind": pl.String(),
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

    @property
    def schemas(self) -> list[str]:
        """Every name that may be a schema. One that holds no review has no tables."""
        return list(dict.fromkeys([OWN, *self.lines, *line_names()]))

    def of(self, schema: str, is_history: bool) -> list[View]:
        if schema == OWN:
            return [View(is_history, OWN, name) for name in (REVIEWS, INPUT_FILES, WARNINGS)]
        names = {name for one in self._of_kind(schema, is_history) for name in one.tables}
        return [View(is_history, schema, name) for name in sorted(names)]

    def frame(self, view: View, columns_only: bool = False) -> pl.DataFrame:
        if view.schema == OWN:
            versions = [one for line in self.lines for one in self._versions(line, view.is_history)]
            own = {REVIEWS: self._facts, INPUT_FILES: self._input_files, WARNINGS: self._warnings}
            return own[view.name]([] if columns_only else versions)
        versions = self._of_kind(view.schema, view.is_history)
        versions = [one for one in versions if view.name + PARQUET in one.files]
        # Newest first, so that the latest release's columns lead.
        versions.sort(key=lambda version: version.stored_at, reverse=True)
        if columns_only:
            return self.stacked(view, versions[:1]).clear()
        return self.stacked(view, versions)

    def stacked(
        self, view: View, versions: Sequence[Version], no_rows: pl.DataFrame | None = None
    ) -> pl.DataFrame:
        """Releases may differ: a column that a version lacks is null, and types are widened."""
        frames = self._store.tables(versions, view.name)
        labels = ["state", "review_date", *(["version", "is_current"] if view.is_history else [])]
        if view.schema == ANY_LINE or any(one.line != one.kind for one in versions):
            labels.insert(0, "line")
        rows = pl.concat(frames or [pl.DataFrame(no_rows)], how="diagonal_relaxed")
        rows = rows.rename({name: f"{view.name}_{name}" for name in labels}, strict=False)
        sizes = pl.Series(map(len, frames), dtype=pl.Int64)
        owners = pl.int_range(len(frames), eager=True).repeat_by(sizes)
        facts = self._facts(versions).select(labels)[owners.explode().drop_nulls()]
        return facts.hstack(rows).sort(
            labels[: labels.index("review_date") + 1], maintain_order=True
        )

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

    def _warnings(self, versions: Sequence[Version]) -> pl.DataFrame:
        rows = [
            {"version": version.version, **warning.columns}
            for version, warnings in zip(versions, self._store.warnings(versions), strict=True)
            for warning in warnings or ()
        ]
        frame = pl.DataFrame(rows, schema={"version": pl.String, **warning_table([]).schema})
        # `table`, `check` and `column` are reserved words in SQL.
        frame = frame.rename({name: f"{name}_name" for name in ("table", "check", "column")})
        facts = self._facts(versions).select(FACTS.names()[:5])
        is_acknowledged = pl.col("reason").is_not_null().alias("is_acknowledged")
        joined = facts.join(frame, on="version", maintain_order="left_right")
        return joined.with_columns(is_acknowledged)

    def _of_kind(self, kind: str, is_history: bool) -> list[Version]:
        """Reviews are stored under the user's name for their line, which may not be their kind."""
        others = set() if kind == ANY_LINE else set(line_names()) - {kind}
        lines = [line for line in self.lines if line not in others]
        versions = (one for line in lines for one in self._versions(line, is_history))
        return [version for version in versions if version.kind == kind]

    def _versions(self, line: str, is_history: bool) -> list[Version]:
        if line not in self._current:
            self._current[line] = self._store.reviews(line)
        if is_history and line not in self._history:
            self._history[line] = self._store.history(line)
        return (self._history if is_history else self._current)[line]
