"""A review's inputs against those of the previous review of its state and line."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import log
from statistics import median
from typing import Any

from ratemaking_assets.checks import outliers
from ratemaking_assets.checks.comparisons import ALWAYS_FAR, DEVIATIONS, axis_of
from ratemaking_assets.checks.places import cell_warnings, located, shown
from ratemaking_assets.checks.results import Cell, Check, ReviewWarning, Scan
from ratemaking_assets.checks.settings import setting_values, setting_warning
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import SELECTIONS, SETTINGS
from ratemaking_assets.graph.supply import Supply
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.readers import SuppliedTables
from ratemaking_assets.schemas.fields import Column, Kind

# Multiples by which a figure may move: a past period that is restated, and any other figure.
RESTATED, DEVELOPED, RENEWED = 1.25, 2, 3
Row = dict[str, Any]


@dataclass(frozen=True)
class Pair:
    now: Row
    then: Row


def previous_review(scan: Scan) -> Review | None:
    folder = scan.review.folder.previous()
    return Review(scan.review.line, folder) if folder else None


def _previous_tables(scan: Scan) -> SuppliedTables | None:
    previous = scan.once(previous_review)
    return Supply(previous.line, previous.folder).reader if previous else None


def changed_figures(check: Check, scan: Scan) -> Iterator[ReviewWarning]:
    table, schema = check.table, scan.schema(check.table)
    if table not in scan.supplied_tables or not (previous := scan.once(previous_review)):
        return
    day, pairs = previous.folder.review_date, _pairs(scan, table)
    axis = axis_of(schema)
    is_history = axis is not None and axis.kind is not Kind.WHOLE
    # Years of experience end on the review date, so the same name may mean other months.
    is_recut = axis and axis.kind is Kind.YEAR and day.month != scan.review.folder.review_date.month
    figures = [column for column in schema.columns() if column.is_number and not column.key]
    found = []
    for column in figures:
        multiple: float = RENEWED
        if is_history and not is_recut:
            multiple = DEVELOPED if column.is_signed else RESTATED
        for pair in _moved(pairs, column, multiple):
            cell = scan.cell(table, pair.now, column.name, pair.then[column.name])
            cause = f"{shown(cell.value)} was {shown(cell.expected)} in the review of {day}"
            found.append((cell, cause))
    yield from cell_warnings(check, scan, found, "Check both.")
    has_volume = any(column.kind is Kind.NUMBER for column in figures) and table != SELECTIONS
    is_same = len(pairs) == len(scan.rows(table)) and all(pair.now == pair.then for pair in pairs)
    if is_same and has_volume and not scan.review.line.inputs[table].multistate:
        cause = f"every figure is the same as in the review of {day}"
        problem = Problem(cause, "Bring it up to date.", table)
        yield ReviewWarning(check, located(scan.review, problem))


def _changed_settings(check: Check, scan: Scan) -> Iterator[ReviewWarning]:
    if not (previous := scan.once(previous_review)) or previous.problems([SETTINGS]):
        return
    then = setting_values(previous.settings)
    for name, value in setting_values(scan.review.settings).items():
        old = then.get(name)
        if _is_size(value) and _is_size(old) and not 1 / RENEWED <= value / old <= RENEWED:
            day = previous.folder.review_date
            cause = f"{name} is {shown(value)}, and was {shown(old)} in the review of {day}"
            yield setting_warning(check, scan, Cell(SETTINGS, {}, name, value, old), cause)


def _pairs(scan: Scan, table: str) -> list[Pair]:
    """The rows that both reviews have. The other review's errors are not this one's."""
    schema, reader = scan.schema(table), scan.once(_previous_tables)
    try:
        supplied = reader.read(table) if reader else None
    except InputError:
        return []
    keys = schema.key_names()
    rows = supplied.frame.to_dicts() if supplied else []
    then = {tuple(row[key] for key in keys): row for row in rows}
    pairs = ((row, then.get(tuple(row[key] for key in keys))) for row in scan.rows(table))
    return [Pair(now, old) for now, old in pairs if old]


def _moved(pairs: list[Pair], column: Column, multiple: float) -> Iterator[Pair]:
    """Beyond the multiple, and beyond the scatter of the column's moves."""
    name = column.name
    if column.kind is Kind.YEAR or column.expect == []:
        return
    sized = [pair for pair in pairs if _is_size(pair.now[name]) and _is_size(pair.then[name])]
    if moves := [log(pair.now[name] / pair.then[name]) for pair in sized]:
        scatter = outliers.scatter(outliers.gaps_among_peers(moves)) if len(moves) > 2 else 0
        limit = max(log(multiple), min(DEVIATIONS * scatter, ALWAYS_FAR))
        if abs(median(moves)) > log(multiple):
            limit = log(multiple)  # the whole column has moved
        yield from (pair for pair, move in zip(sized, moves, strict=True) if abs(move) > limit)


def _is_size(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and value > 0


NAME = "changed_since_previous_review"
DESCRIPTION = "A figure is far from the same one in the previous review of this state and line."
CHANGED_SETTINGS = Check(SETTINGS, NAME, DESCRIPTION, (SETTINGS,), _changed_settings)
