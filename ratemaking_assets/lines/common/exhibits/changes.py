"""The filed statewide change, its total over the segments, and warnings of large changes."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    rows_of,
    sum_of,
    weighted_mean,
)
from ratemaking_assets.graph import Review, warning
from ratemaking_assets.graph.declarations import SUMMARY
from ratemaking_assets.settings.selections import Selection

FILED_CHANGE = Selection(
    name="filed_change",
    description="Replaces the indicated statewide change.",
    selected="filed_change",
    indicated="indicated_change",
    low=-0.9,
    high=1,
    step=0.01,
)
LARGE_CHANGE = 0.25  # in a segment, or in one territory's loss cost


@warning(SUMMARY)
def large_statewide_change(summary: pl.DataFrame, review: Review) -> pl.DataFrame:
    """A segment's indicated change is more than 25% either way."""
    segments = review.line.nodes[SUMMARY].schema.details(summary)
    return large_changes(segments, "indicated_change", "segment")


def large_changes(rows: pl.DataFrame, change: str, *keys: str) -> pl.DataFrame:
    """The keys and the change of the rows whose change is over 25% either way."""
    return rows.filter(pl.col(change).abs() > LARGE_CHANGE).select(*keys, change)


def summary_of(changes: Rows, rounded: Rounded) -> Rows:
    """The segments' changes, with their total."""
    rows = rows_of(changes)
    rows.add_total("segment")
    average_changes(rows.total, rows, rounded)
    return rows


def average_changes(total: Rows, segments: Rows, rounded: Rounded) -> None:
    """Fills in a total row of the summary, weighting on aggregate loss costs."""
    weight = segments.aggregate_loss_costs
    total.aggregate_loss_costs = sum_of(weight)
    total.indicated_change = rounded(weighted_mean(segments.indicated_change, weight), 3)
    total.filed_change = rounded(weighted_mean(segments.filed_change, weight), 3)
