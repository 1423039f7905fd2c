"""Supplied tables, or segments of them, that change no exhibit."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.checks.places import located
from ratemaking_assets.checks.results import Check, ReviewWarning, Scan
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import SUMMARY
from ratemaking_assets.problems import Problem, listed

FIX = "Give the setting or table that it goes with, or remove it."


def _unused_tables(check: Check, scan: Scan) -> Iterator[ReviewWarning]:
    review, without_reader = scan.review, []
    steps = {name: step for name in review.line.nodes if (step := review.step(name))}
    for table in scan.supplied_tables:
        if not review.line.inputs[table].optional:
            continue
        readers = [name for name, step in steps.items() if table in step.reads]
        if not readers:
            without_reader.append(table)
        elif review.has_computed(readers):
            for problem in _without_effect(review, table, readers):
                yield ReviewWarning(check, located(review, problem))
    if without_reader:
        first, *others = without_reader
        cause = "nothing in this review uses it"
        cause += f", nor {listed(others)}" if others else ""
        if not review.has_records:
            cause += ", since there are no policy and claim records"
        yield ReviewWarning(check, located(review, Problem(cause, table=first)))


def _without_effect(review: Review, table: str, readers: list[str]) -> Iterator[Problem]:
    rows = review.table(table)
    if not _matters(review, table, rows.clear(), readers):
        yield Problem("nothing uses it: every exhibit is the same without it", FIX, table)
    elif "segment" in rows.columns:
        shown = [review.table(name) for name in readers]
        segments = rows["segment"].drop_nulls().unique(maintain_order=True)
        for segment in segments:
            is_shown = all(
                "segment" not in own.columns or segment in own["segment"] for own in shown
            )
            others = rows.filter(pl.col("segment").ne_missing(segment))
            if not is_shown and not _matters(review, table, others, readers):
                cause = "nothing uses these rows: every exhibit is the same without them"
                yield Problem(cause, FIX, table, where={"segment": segment})


def _matters(review: Review, table: str, rows: pl.DataFrame, readers: list[str]) -> bool:
    """Whether a table that reads this one changes, or is refused, with those rows in its place."""
    if any(map(review.line.derivations.__contains__, readers)) or not is_cheap(review, readers):
        return True
    other = review.replacing({table: rows}, check_exhibits=False)
    return any(
        is_refused(other, name) or not other.table(name).equals(review.table(name))
        for name in readers
    )


def is_refused(trial: Review, name: str) -> bool:
    """A trial's exhibits are not validated, so a figure out of range may fail further on."""
    try:
        return bool(trial.problems([name]))
    except (pl.exceptions.PolarsError, ArithmeticError):
        return True


def is_cheap(review: Review, names: list[str]) -> bool:
    """Whether those tables are made without reading the records again."""
    costly = {"book", *review.line.records}
    return all(costly.isdisjoint(step.parameters) for name in names if (step := review.step(name)))


UNUSED_TABLES = Check(
    SUMMARY,
    "unused_table",
    "A table is supplied, and no exhibit uses it, or no exhibit uses a segment of it.",
    (),
    _unused_tables,
)
