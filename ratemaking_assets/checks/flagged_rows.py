"""The warnings that a line declares with `@warning`: functions that return rows to look at."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.checks.places import located
from ratemaking_assets.checks.results import Check, ReviewWarning, Scan
from ratemaking_assets.graph.declarations import WarningCheck
from ratemaking_assets.problems import Problem, described

ROWS_SHOWN = 5


def flagged_rows(declared: WarningCheck, check: Check, scan: Scan) -> Iterator[ReviewWarning]:
    review = scan.review
    if (rows := review.flagged(declared)).is_empty():
        return
    first = rows.head(ROWS_SHOWN).with_columns(pl.col(pl.Float64).round_sig_figs(12))
    parts = [described(row) for row in first.to_dicts()]
    if more := len(rows) - len(parts):
        parts.append(f"and {more:,} more")
    problem = Problem(check.description, f"See {'; '.join(parts)}.", check.table)
    keys = [key for key in review.line.nodes[check.table].schema.key_names() if key in rows.columns]
    yield ReviewWarning(check, located(review, problem, rows.select(keys).to_dicts()), details=rows)
