"""Supplied tables, or segments of them, that change no exhibit."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.checks.places import located
from ratemaking_assets.checks.results import Check, ReviewWarning, Scan
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import SUMMARY
from ratemaking_assets.graph.presentation import presentation_of
from ratemaking_assets.problems import Problem, listed

FIX = "Give the setting or table that it goes with, or remove it."


def _unused_tables(check: Check, scan: Scan) -> Iterator[ReviewWarning]:
    review, without_reader = scan.review, []
    steps = {name: step for name in review.line.nodes if (step := review.step(name))}
    readable = {table for name in review.line.nodes for table in review.line.reads(name)}
    opened = (name for name in review.line.records if review.folder.files_of(name))
    readable -= {table for name in opened for table in review.line.reads(name)}
    for table in scan.supplied_tables:
        # A table that no step could read is printed in the filing, or tells how to read records.
        if not review.line.inputs[table].optional or table not in readable:
            continue
        readers = [name for name, step in steps.items() if table in step.reads]
        if not readers:
            without_reader.append(table)
        elif review.has_computed(readers):
            for problem in _without_effect(review, table, readers):
                yield ReviewWarning(check, located(review, problem))
    if without_reader and (unprinted := _not_printed(review, without_reader)):
        first, *others = unprinted
        cause = "nothing in this review uses it"
        cause += f", nor {listed(others)}" if others else ""
        if not review.has_records:
            cause += ", since there are no policy and claim records"
        yield ReviewWarning(check, located(review, Problem(cause, table=first)))


def _not_printed(review: Review, tables: list[str]) -> list[str]:
    presentation = presentation_of(review)
    printed = {*presentation.supporting, *presentation.definitions}
    return [table for table in tables if table not in printed]


def _without_effect(review: Review, table: str, readers: list[str]) -> Iterator[Problem]:
    """Trials take time, so they are only for what the exhibits do not visibly use."""
    rows, exhibits = review.table(table), [review.table(name) for name in readers]
    if not _is_shown(rows, exhibits) and not _matters(review, table, rows.clear(), readers):
        yield Problem("nothing uses it: every exhibit is the same without it", FIX, table)
    elif "segment" in rows.columns:
        shown = [set(own["segment"]) for own in exhibits if "segment" in own.columns and len(own)]
        for segment in rows["segment"].drop_nulls().unique(maintain_order=True):
            others = rows.filter(pl.col("segment").ne_missing(segment))
            if shown and segment not in shown[0] and not _matters(review, table, others, readers):
                cause = "nothing uses these rows: every exhibit is the same without them"
                yield Problem(cause, FIX, table, where={"segment": segment})


def _is_shown(rows: pl.DataFrame, exhibits: list[pl.DataFrame]) -> bool:
    """Whether most of a column's figures appear in those exhibits."""
    floats = (frame.select(pl.col(pl.Float64)) for frame in exhibits)
    figures = {value for frame in floats for column in frame for value in column}
    own = [set(column) - {None, 0, 1} for column in rows.select(pl.col(pl.Float64))]
    return any(len(values & figures) > 0.6 * len(values) for values in own)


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
