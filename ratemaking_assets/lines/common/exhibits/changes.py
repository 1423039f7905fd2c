"""The statewide change: as it is filed, in total, and when it deserves a second look."""

import polars as pl

from ratemaking_assets.graph import Review, warning
from ratemaking_assets.graph.declarations import SUMMARY
from ratemaking_assets.methods.means import weighted_mean, with_totals
from ratemaking_assets.methods.rounding import Rounding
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
    large = pl.col("indicated_change").abs() > LARGE_CHANGE
    return segments.filter(large).select("segment", "indicated_change")


def mean_changes(rounding: Rounding) -> list[pl.Expr]:
    """The figures of a total row of the summary."""
    means = [
        rounding(weighted_mean(change, "aggregate_loss_costs"), 3)
        for change in ("indicated_change", "filed_change")
    ]
    return [pl.col("aggregate_loss_costs").sum(), *means]


def with_total_change(changes: pl.DataFrame, rounding: Rounding) -> pl.DataFrame:
    """The segments' changes, and their means on aggregate loss costs."""
    return with_totals(changes, *mean_changes(rounding), over="segment")
