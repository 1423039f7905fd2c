"""How far the indicated change would move if a warning's figures were as expected."""

from dataclasses import replace
from typing import Any, TypeVar

import polars as pl
from pydantic import BaseModel

from ratemaking_assets.checks.results import Cell, ReviewWarning
from ratemaking_assets.checks.unused import is_cheap, is_refused
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import SETTINGS, SUMMARY
from ratemaking_assets.schemas.fields import TOTAL

Model = TypeVar("Model", bound=BaseModel)
NOTICEABLE = 0.0005


def can_be_tried(review: Review, warning: ReviewWarning) -> bool:
    """Whether each figure has an expected value, and trying it leaves the records unread."""
    if not warning.cells or any(cell.expected is None for cell in warning.cells):
        return False
    table, line = warning.cells[0].table, review.line
    if table != SETTINGS and table not in review.supplied:
        return False
    readers = [name for name in line.nodes if table in line.reads(name)]
    return is_cheap(review, readers)


def with_effect(review: Review, warning: ReviewWarning) -> ReviewWarning:
    """With the move in the segment that moves most. There is none if the trial is refused."""
    other = _as_expected(review, warning.cells)
    if other is None or is_refused(other, SUMMARY):
        return warning
    changes = (
        review.table(SUMMARY)
        .select("segment", now="indicated_change")
        .join(other.table(SUMMARY).select("segment", then="indicated_change"), on="segment")
        .filter(pl.col("segment") != TOTAL, pl.col("then").is_finite())
    )
    if changes.is_empty():
        return warning
    segment, now, then = max(changes.rows(), key=lambda row: abs(row[2] - row[1]))
    cause = warning.problem.cause
    if abs(then - now) >= NOTICEABLE:
        cause += f". With the expected value, the indicated change of {segment} would be "
        cause += f"{then:+.1%} instead of {now:+.1%}"
    problem = replace(warning.problem, cause=cause)
    return replace(warning, problem=problem, effect=round(then - now, 6))


def _as_expected(review: Review, cells: tuple[Cell, ...]) -> Review | None:
    table = cells[0].table
    if table == SETTINGS:
        settings = _with_setting(review.settings, cells[0].column.split("."), cells[0].expected)
        return review.replacing(settings=settings, check_exhibits=False) if settings else None
    frame, keys = review.table(table), list(cells[0].keys)
    rows = frame.to_dicts()
    by_keys = {tuple(row[key] for key in keys): row for row in rows}
    for cell in cells:
        if (row := by_keys.get(tuple(cell.keys.values()))) and row[cell.column] is not None:
            is_whole = frame.schema[cell.column].is_integer()
            row[cell.column] = round(cell.expected) if is_whole else cell.expected
    return review.replacing({table: pl.DataFrame(rows, frame.schema)}, check_exhibits=False)


def _with_setting(section: Model, path: list[str], value: Any) -> Model | None:
    """None for a value within a table by segment, which is not tried."""
    name, *rest = path
    inner = getattr(section, name, None)
    if rest:
        value = _with_setting(inner, rest, value) if isinstance(inner, BaseModel) else None
    elif inner is None or isinstance(inner, BaseModel):
        return None
    return None if value is None else section.model_copy(update={name: value})
