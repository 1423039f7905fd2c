"""Which rows of a view each row of a sheet reads."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import polars as pl

from ratemaking_assets.formulas.nodes import Formula
from ratemaking_assets.formulas.sheets import Comparison, Key, Sheet, View

COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
MOST_REMEMBERED = 5000  # rows in a match. Columns and what-ifs repeat the same few matches.
Values = tuple[Any, ...]


@dataclass(frozen=True)
class Matches:
    rows: Sequence[tuple[int, ...]]  # for each reading row

    @cached_property
    def only(self) -> pl.Series | None:
        """Each reading row's one row, or null. None where any has several."""
        if any(len(found) > 1 for found in self.rows):
            return None
        return pl.Series([found[0] if found else None for found in self.rows], dtype=pl.UInt32)


class _Source(NamedTuple):
    keys: tuple[Values, ...]  # the columns that are matched
    positions: frozenset[int] | None
    totalled: tuple[frozenset[str], ...]
    takes_totals: bool
    order: Values | None
    comparison: Comparison | None
    take: tuple[int | None, int | None]


class _Reader(NamedTuple):
    keys: tuple[Values, ...]
    any_of: tuple[frozenset[int], ...]  # for each row, the keys that it does not match on
    bounds: Values
    counts: Values


def matches(
    view: View[Formula],
    reader: Sheet[Formula],
    rows: Sequence[int],
    evaluate: Callable[[Formula], list[Any]],
    over: Sequence[str] | None = None,
) -> Matches:
    """For each of the reader's rows, the view's rows that agree with it on the keys they share.

    An aggregate gives `over`. It takes no total rows, and a total row reads all that it totals.
    """
    if view.pinned is not None:
        return Matches([(view.pinned[row],) if row in view.pinned else () for row in rows])
    sheet, is_lookup = view.sheet, over is None
    wanted = {key: tuple(evaluate(formula)) for key, formula in view.at.items()}
    for key in sheet.keys:
        is_free = key in view.free or key in (over or ()) or key in wanted
        if key in reader.labels and not is_free:
            values = reader.values(key)
            wanted[key] = values if len(rows) == len(values) else tuple([values[r] for r in rows])
    if view.comparison and view.order not in wanted:
        raise LookupError(f"the reading rows have no {view.order} to compare: give one with at()")
    nothing = (None,) * len(rows)
    bounds = wanted.pop(view.order, nothing)
    counts = tuple(evaluate(view.take)) if isinstance(view.take, Formula) else nothing
    any_of = (frozenset[int](),) * len(rows)
    if not is_lookup and any(reader.totalled):
        places = {key: place for place, key in enumerate(wanted) if key not in view.at}
        of = {
            keys: frozenset(map(places.__getitem__, keys & {*places}))
            for keys in {*reader.totalled}
        }
        any_of = tuple([of[reader.totalled[row]] for row in rows])
    source = _Source(
        tuple(map(sheet.values, wanted)),
        view.positions,
        tuple(sheet.totalled),
        view.with_totals or (is_lookup and not view.order),
        sheet.values(view.order) if view.order else None,
        view.comparison,
        (view.take.start, view.take.stop) if isinstance(view.take, slice) else (None, None),
    )
    match = _remembered if len(sheet) + len(rows) <= MOST_REMEMBERED else _matched
    return match(source, _Reader(tuple(wanted.values()), any_of, bounds, counts))


def _matched(source: _Source, reader: _Reader) -> Matches:
    candidates = [
        row
        for row, totalled in enumerate(source.totalled)
        if (source.positions is None or row in source.positions)
        and (source.takes_totals or not totalled)
    ]
    indexes: dict[frozenset[int], dict[Key, list[int]]] = {}
    found: dict[Key, tuple[int, ...]] = {}
    questions = list(zip(reader.any_of, reader.bounds, reader.counts, *reader.keys, strict=True))
    for question in dict.fromkeys(questions):
        any_of, bound, count, *keys = question
        if any_of not in indexes:
            index = indexes[any_of] = {}
            columns = [column for place, column in enumerate(source.keys) if place not in any_of]
            for row in candidates:
                index.setdefault(tuple([column[row] for column in columns]), []).append(row)
        own = tuple([key for place, key in enumerate(keys) if place not in any_of])
        found[question] = tuple(_in_order(source, indexes[any_of].get(own, []), bound, count))
    return Matches([found[question] for question in questions])


_remembered = lru_cache(maxsize=1024)(_matched)


def _in_order(source: _Source, rows: list[int], bound: Any, count: float | None) -> list[int]:
    if (values := source.order) is None:
        return rows
    rows = sorted((row for row in rows if values[row] is not None), key=values.__getitem__)
    if source.comparison:
        compare = COMPARISONS[source.comparison]
        rows = [row for row in rows if bound is not None and compare(values[row], bound)]
    return rows[slice(*source.take)] if count is None else rows[max(len(rows) - int(count), 0) :]
