"""Which rows of a view each row of a sheet reads."""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from ratemaking_assets.formulas.nodes import Formula
from ratemaking_assets.formulas.sheets import Key, Sheet, View

COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def matches(
    view: View[Formula],
    reader: Sheet[Formula],
    rows: Sequence[int],
    evaluate: Callable[[Formula], list[Any]],
    over: Sequence[str] | None = None,
) -> list[tuple[int, ...]]:
    """For each of the reader's rows, the view's rows that agree with it on the keys they share.

    An aggregate gives `over`. It takes no total rows, and a total row reads all that it totals.
    """
    if view.pinned is not None:
        return [(view.pinned[row],) if row in view.pinned else () for row in rows]
    source, is_lookup = view.sheet, over is None
    wanted = {key: evaluate(formula) for key, formula in view.at.items()}
    for key in source.keys:
        is_free = key in view.free or key in (over or ()) or key in wanted
        if key in reader.labels and not is_free:
            values = reader.values(key)
            wanted[key] = [values[row] for row in rows]
    nothing = [None] * len(rows)
    if view.comparison and view.order not in wanted:
        raise LookupError(f"the reading rows have no {view.order} to compare: give one with at()")
    bounds = wanted.pop(view.order, nothing)
    counts = evaluate(view.take) if isinstance(view.take, Formula) else nothing
    takes_totals = view.with_totals or (is_lookup and not view.order)
    found: dict[Key, tuple[int, ...]] = {}
    result = []
    shared = tuple(wanted)
    for position, row in enumerate(rows):
        on = shared
        if not is_lookup and (totalled := reader.totalled[row]):
            on = tuple(key for key in shared if key not in totalled or key in view.at)
        key_values = tuple([wanted[key][position] for key in on])
        question = (on, key_values, bounds[position], counts[position])
        if question not in found:
            candidates = [
                candidate
                for candidate in source.index(on).get(key_values, ())
                if (view.positions is None or candidate in view.positions)
                and (takes_totals or not source.totalled[candidate])
            ]
            if view.order:
                candidates = _in_order(view, candidates, bounds[position], counts[position])
            found[question] = tuple(candidates)
        result.append(found[question])
    return result


def _in_order(view: View[Formula], rows: list[int], bound: Any, count: float | None) -> list[int]:
    values = view.sheet.values(view.order)
    rows = sorted((row for row in rows if values[row] is not None), key=values.__getitem__)
    if view.comparison:
        compare = COMPARISONS[view.comparison]
        rows = [row for row in rows if bound is not None and compare(values[row], bound)]
    if isinstance(view.take, slice):
        return rows[view.take]
    return rows if count is None else rows[max(len(rows) - int(count), 0) :]
