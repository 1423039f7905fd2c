"""Helpers for the rules that check tables against each other."""

from collections.abc import Iterable, Iterator, Sequence

import polars as pl

from ratemaking_assets.graph.declarations import Rule, rule
from ratemaking_assets.graph.validation import FAULTS_SHOWN
from ratemaking_assets.methods.periods import period_end_count
from ratemaking_assets.problems import Problem, described, listed, suggestion
from ratemaking_assets.settings.model import BySegment, Settings

NOISE = 1e-12  # relative error of a floating-point sum


def exceeds(part: pl.Expr, whole: pl.Expr) -> pl.Expr:
    """Allows for floating-point error where the part equals the total."""
    return part - whole > NOISE * whole.abs()


def missing_rows(
    table: str, frame: pl.DataFrame, expected: pl.DataFrame, because: str
) -> Iterator[Problem]:
    """Rows of `expected` that the table lacks, listed by its last column."""
    *groups, last = expected.columns
    absent = expected.unique(maintain_order=True).join(
        frame, on=expected.columns, how="anti", nulls_equal=True, maintain_order="left"
    )
    if absent.is_empty():
        return
    parts = absent.partition_by(groups) if groups else [absent]
    for part in parts[:FAULTS_SHOWN]:
        place = described({group: part[group][0] for group in groups})
        cause = f"no row for {place + ', ' if place else ''}{last} {listed(part[last])}"
        yield Problem(cause, f"Add {'it' if len(part) == 1 else 'them'}: {because}.", table)


def unknown_codes(
    table: str, frame: pl.DataFrame, other: str, known: pl.DataFrame
) -> Iterator[Problem]:
    """Rows of the table whose values in the columns of `known` are not in the `other` table."""
    columns = known.columns
    strays = frame.select(columns).unique(maintain_order=True)
    strays = strays.join(known, on=columns, how="anti", nulls_equal=True, maintain_order="left")
    for row in strays.head(FAULTS_SHOWN).iter_rows(named=True):
        fix = f"Correct it, or add it to {other}."
        yield Problem(f"{other} has no such row", fix, table, columns[-1], row)


def faulty_rows(
    table: str, rows: pl.DataFrame, keys: Sequence[str], column: str, cause: str, fix: str
) -> Iterator[Problem]:
    """A problem for each row that a rule has found to be invalid."""
    for row in rows.head(FAULTS_SHOWN).iter_rows(named=True):
        value = "blank" if row[column] is None else row[column]
        shown = f"{value:.15g}" if isinstance(value, float) else value
        yield Problem(f"{cause} (it is {shown})", fix, table, column, {k: row[k] for k in keys})


def without_losses(table: str, frame: pl.DataFrame, column: str) -> Iterator[Problem]:
    """The segments that have 0 in that column in all their years."""
    most = frame.group_by("segment", maintain_order=True).agg(pl.col(column).max())
    for segment in most.filter(pl.col(column) == 0)["segment"]:
        cause = f"it is 0 in every year of {segment}"
        yield Problem(cause, "Fill it in: the method needs losses above 0.", table, column)


def broken_quarters(table: str, frame: pl.DataFrame, by: Sequence[str]) -> Iterator[Problem]:
    """Dates that are not quarter ends, and quarters missing within a series."""
    end = pl.col("period_end")
    off = (period_end_count(end) % 3 != 0) | (end != end.dt.month_end())
    if not (stray := frame.filter(off)).is_empty():
        cause, fix = "it must be the last day of a quarter", "Correct it."
        yield from faulty_rows(table, stray, [*by, "period_end"], "period_end", cause, fix)
        return
    spans = frame.group_by(by, maintain_order=True).agg(first=end.min(), last=end.max())
    quarters = pl.date_ranges(pl.col("first").dt.month_start(), "last", "3mo")
    expected = spans.select(*by, period_end=quarters).explode("period_end")
    expected = expected.with_columns(end.dt.month_end())
    yield from missing_rows(table, frame, expected, "a series cannot skip a quarter")


def segments_rule(usual: Iterable[str]) -> Rule:
    """The rule that settings name only a line's usual segments, or those that have a triangle."""

    @rule
    def settings_name_segments(settings: Settings, triangles: pl.DataFrame) -> Iterator[Problem]:
        """A setting names only segments of the line or of the triangles."""
        yield from unknown_segments(settings, [*usual, *triangles["segment"]])

    return settings_name_segments


def unknown_segments(settings: Settings, known: Iterable[str]) -> Iterator[Problem]:
    """Settings by segment, and lists of segments, that name one the review does not have."""
    segments = sorted(set(known))
    for name, value in settings.walk():
        named = value if name.endswith(".segments") and isinstance(value, list) else []
        for segment in value.segments if isinstance(value, BySegment) else named:
            if segment not in segments:
                cause = f"{name} names {segment}, which is not a segment"
                yield Problem(cause, suggestion(segment, segments), "settings")
