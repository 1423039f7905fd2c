"""Which of a review's results still hold after a what-if changes some of its inputs."""

from collections.abc import Collection
from typing import Any

import polars as pl

from ratemaking_assets.graph.declarations import (
    RECONCILIATION,
    REVIEW,
    SELECTIONS,
    SETTINGS,
    Exhibit,
    Step,
)
from ratemaking_assets.graph.resolution import Resolution
from ratemaking_assets.graph.results import Results
from ratemaking_assets.graph.settings_reads import overlap


def reusable(
    results: Results, tables: Collection[str], settings: set[str], resolution: Resolution
) -> Results:
    """The results that none of those tables and settings reaches, in `resolution`'s review."""
    frames, settings_read = results.frames.copy(), results.settings_read.copy()
    changed = {*tables, *results.failures, *([SETTINGS] if settings else [])}
    selected = _changed_selections(frames.get(SELECTIONS), resolution.given.get(SELECTIONS))

    def reached(step: Step[Any] | None, reads: Collection[str], stale: set[str]) -> set[str]:
        """The stale tables that a step reads, less those of which it reads no changed part."""
        touched = stale.intersection(reads)
        if not touched or step is None or REVIEW in step.parameters or results.failures:
            return touched
        steps = [step, resolution.line.book] if step.name == RECONCILIATION else [step]
        if not any(overlap(settings_read.get(of, {""}), settings) for of in steps if of):
            touched.discard(SETTINGS)
        if isinstance(step, Exhibit) and selected is not None:
            touched -= {SELECTIONS} if selected.isdisjoint(s.name for s in step.selects) else set()
        return touched

    stale, indirect = set(changed), set()
    for name in resolution.line.nodes:
        if touched := reached(resolution.step(name), resolution.reads(name), stale):
            stale.add(name)
            if name not in changed and touched.isdisjoint(changed):
                indirect.add(name)
    return Results(
        frames={name: frame for name, frame in frames.items() if name not in stale},
        working={name: of for name, of in results.working.copy().items() if name not in stale},
        rows={name: of for name, of in results.rows.copy().items() if name not in stale},
        records={name: of for name, of in results.records.copy().items() if name not in stale},
        book=None if RECONCILIATION in stale else results.book,
        rules_run={of for of in results.rules_run.copy() if not reached(of, of.reads, stale)},
        settings_read=settings_read,
        earlier=frames,
        indirect=indirect,
    )


def _changed_selections(old: pl.DataFrame | None, new: pl.DataFrame | None) -> set[str] | None:
    """The names of those that differ, where both tables are known."""
    if old is None or new is None:
        return None
    before, after = (set(rows["name", "segment", "key", "value"].rows()) for rows in (old, new))
    return {name for name, *_ in before ^ after}
