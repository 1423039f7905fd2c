"""Which of a review's results still hold after a what-if changes some of its inputs."""

from collections.abc import Collection

import polars as pl

from ratemaking_assets.graph.declarations import RECONCILIATION, SELECTIONS, Exhibit
from ratemaking_assets.graph.resolution import Resolution
from ratemaking_assets.graph.results import Results


def reusable(results: Results, changed: Collection[str], resolution: Resolution) -> Results:
    """The results that no changed table reaches, in the review that `resolution` describes."""
    frames = results.frames.copy()
    stale = {*changed, *results.failures}
    for name, node in resolution.line.nodes.items():
        touched = stale.intersection(resolution.reads(name))
        if touched == {SELECTIONS} and isinstance(node, Exhibit) and not node.spans:
            old, new = frames.get(SELECTIONS), resolution.given.get(SELECTIONS)
            if old is not None and new is not None and _own(old, node) == _own(new, node):
                continue
        if touched:
            stale.add(name)
    return Results(
        frames={name: frame for name, frame in frames.items() if name not in stale},
        working={name: of for name, of in results.working.copy().items() if name not in stale},
        rows={name: of for name, of in results.rows.copy().items() if name not in stale},
        records={name: of for name, of in results.records.copy().items() if name not in stale},
        book=None if RECONCILIATION in stale else results.book,
        rules_run={rule for rule in results.rules_run.copy() if stale.isdisjoint(rule.reads)},
    )


def _own(selections: pl.DataFrame, exhibit: Exhibit) -> set[tuple[object, ...]]:
    names = {selection.name for selection in exhibit.selects}
    rows = selections.select("name", "segment", "key", "value").rows() if names else []
    return {row for row in rows if row[0] in names}
