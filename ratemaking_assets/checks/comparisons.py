"""Compares an input's figures with each other, as its schema's expectations say."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from math import inf, log, log1p, sqrt
from statistics import median
from typing import Any, NamedTuple

import polars as pl

from ratemaking_assets.checks import outliers
from ratemaking_assets.checks.results import Scan
from ratemaking_assets.schemas.expectations import WIND, Expect
from ratemaking_assets.schemas.fields import Column, Kind
from ratemaking_assets.schemas.table import Table

DEVIATIONS = 6
ALWAYS_FAR = log(50)  # from the nearby periods, however much they scatter
STEADY = log(5)  # a zero is unusual where no positive figure would be allowed to fall this far
SUMMED = log(8)
FEW_LINKS, LINK_MULTIPLE = 3, 2
DEFAULT_MULTIPLES = {Kind.FACTOR: 2, Kind.CHANGE: 1.3, Kind.RATIO: 4, Kind.SHARE: 5}

Address = tuple[str, int, str]  # table, position, column
Terms = dict[Address, int]  # the cells of a ratio: 1 above the line, -1 below


class Comparison(NamedTuple):
    """`gap` is the log of a ratio over its expected value. It passes from `low` to `high`."""

    terms: Terms
    gap: float
    low: float
    high: float
    basis: str  # where the expectation comes from
    kind: str = "figure"  # or "range", "link" or "step"

    def passes(self, shift: float = 0) -> bool:
        return self.low <= self.gap + shift <= self.high


@dataclass(frozen=True)
class Point:
    row: dict[str, Any]
    terms: Terms
    log: float  # -inf for zero
    volume: float


def expectations(schema: type[Table], column: Column) -> Sequence[Expect]:
    """Those declared, or else the default for the column's kind."""
    if column.key or not column.is_number or column.kind is Kind.YEAR:
        return ()
    if column.expect is not None:
        return column.expect
    if (axis := axis_of(schema)) and axis.kind is not Kind.WHOLE:
        if column.kind is Kind.DOLLARS and column.is_signed:
            return (Expect(within=5, above=8) if _is_statewide(schema) else WIND,)
        return (Expect(within=DEFAULT_MULTIPLES.get(column.kind, 3)),)
    is_rate = column.kind is Kind.FACTOR or (column.kind is Kind.DOLLARS and column.places > 0)
    return (
        (Expect(within=3 if axis else 5),) if is_rate and schema.key_names() != ["segment"] else ()
    )


def _is_statewide(schema: type[Table]) -> bool:
    """Whether it is split by no more than a segment and a period. Finer losses are volatile."""
    return (
        sum(column.key and not (column.across or column.optional) for column in schema.columns())
        <= 2
    )


def axis_of(schema: type[Table]) -> Column | None:
    """The key that puts rows in order: the period, or else an amount such as a limit."""
    keys = [column for column in schema.columns() if column.key and not column.across]
    periods = [key for key in keys if key.kind in (Kind.YEAR, Kind.DATE)]
    amounts = [key for key in keys if key.kind is Kind.WHOLE]
    return next(iter(periods or amounts), None)


def comparisons(scan: Scan, table: str) -> Iterator[Comparison]:
    """A table summed from records has no typing errors, so only a whole year far off counts."""
    if table in scan.supplied_tables:
        yield from _comparisons(scan, table)
    elif "year" in scan.schema(table).key_names() and _is_statewide(scan.schema(table)):
        for each in _comparisons(scan, table):
            if each.gap > -inf:
                yield each._replace(low=min(each.low, -SUMMED), high=max(each.high, SUMMED))


def _comparisons(scan: Scan, table: str) -> Iterator[Comparison]:
    schema = scan.schema(table)
    age = next((column.name for column in schema.columns() if column.across), None)
    for column in schema.columns():
        for expect in expectations(schema, column):
            points = _points(scan, table, column, expect)
            given = ", ".join(name.rpartition(".")[2] for name in expect.bases)
            if expect.between:
                yield from _in_range(points, expect.between, given)
            if expect.within is None:
                continue
            if age and column.kind is not Kind.FACTOR:
                yield from _links(points, schema, age)
                youngest = min((point.row[age] for point in points), default=0)
                points = [point for point in points if point.row[age] == youngest]
            yield from _with_others(points, schema, column, expect, given)


def _points(scan: Scan, table: str, column: Column, expect: Expect) -> list[Point]:
    """The rows that have the figure and all that it is divided by."""
    bases = [_base(scan, table, name) for name in expect.bases]
    volume = expect.volume or next(iter(expect.bases), None)
    volumes = _base(scan, table, volume) if volume else None
    points = []
    for position, row in enumerate(scan.rows(table)):
        value = row[column.name]
        if value is None or any(base[position][0] <= 0 for base in bases):
            continue
        if column.kind is Kind.CHANGE:
            size = log1p(value) if value > -1 else -inf
        elif value < 0:
            continue  # it has a warning of its own
        else:
            size = log(value) if value else -inf
        terms = {(table, position, column.name): 1}
        for base in bases:
            amount, address = base[position]
            size -= log(amount)
            if address:
                terms[address] = -1
        points.append(Point(row, terms, size, volumes[position][0] if volumes else 1))
    return points


def _base(scan: Scan, table: str, name: str) -> list[tuple[float, Address | None]]:
    """For each row, the amount in that column (0 for none), and its cell if there is just one."""
    other, _, column = name.rpartition(".")
    if not other:
        rows = enumerate(scan.rows(table))
        return [(row[column] or 0, (table, position, column)) for position, row in rows]
    if not scan.review.has_computed([other]):
        return [(0, None)] * len(scan.rows(table))
    keys = [key for key in scan.schema(other).key_names() if key in scan.schema(table).key_names()]
    sums = (
        scan.review.table(other)
        .with_row_index()
        .group_by(pl.struct(keys))
        .agg(pl.col(column).sum(), pl.col("index").first(), pl.len())
    )
    found = {
        tuple(key.values()): (amount, (other, position, column) if count == 1 else None)
        for key, amount, position, count in sums.iter_rows()
    }
    return [found.get(tuple(row[key] for key in keys), (0, None)) for row in scan.rows(table)]


def _in_range(
    points: list[Point], between: tuple[float, float], given: str
) -> Iterator[Comparison]:
    low, high = map(log, between)
    half, basis = (high - low) / 2, f"{between[0]:,.15g} to {between[1]:,.15g}"
    basis = f"a ratio to {given} of {basis}" if given else basis
    for point in points:
        if point.log > -inf:
            yield Comparison(point.terms, point.log - low - half, -half, half, basis, "range")


def _with_others(
    points: list[Point], schema: type[Table], column: Column, expect: Expect, given: str
) -> Iterator[Comparison]:
    axis, keys = axis_of(schema) if expect.among is None else None, schema.key_names()
    if axis:
        shared = [key for key in keys if key != axis.name]
        others = "the nearby rows" if axis.kind is Kind.WHOLE else "the nearby periods"
    else:
        shared = keys[:-1][:1] if expect.among is None else list(expect.among)
        others = f"the other rows of its {' and '.join(shared)}" if shared else "the other rows"
    basis = f"the ratio of {column.name} to {given} in {others}" if given else others
    are_alike = axis.kind is not Kind.WHOLE if axis else expect.among is not None
    for group in _groups(points, shared):
        sized = [point for point in group if point.log > -inf]
        if len(sized) == 2 and are_alike:
            earlier, later = sized
            yield _pair(later, earlier, 0, max(map(abs, _limits(expect, 0))), basis, "figure")
        elif len(sized) >= 3:
            logs = [point.log for point in sized]
            if axis and column.kind is not Kind.CHANGE:
                logs = _without_trend(logs, [point.row[axis.name] for point in sized], axis)
            gaps = outliers.gaps_in_series(logs) if axis else outliers.gaps_among_peers(logs)
            yield from _judged(group, sized, gaps, expect, basis, ALWAYS_FAR if axis else inf)
            if axis and column.kind is not Kind.CHANGE:
                yield from _steps(
                    sized, logs, max(map(abs, _limits(expect, outliers.scatter(gaps)))), basis
                )


def _without_trend(logs: list[float], keys: list[Any], axis: Column) -> list[float]:
    times = [key.toordinal() if isinstance(key, date) else key for key in keys]
    if axis.kind is Kind.WHOLE:
        times = list(range(len(keys)))
    growth = outliers.slope(times, logs)
    return [size - growth * (time - times[0]) for size, time in zip(logs, times, strict=True)]


def _judged(
    group: list[Point],
    sized: list[Point],
    gaps: list[float],
    expect: Expect,
    basis: str,
    widest: float,
) -> Iterator[Comparison]:
    scatter, usual = outliers.scatter(gaps), median(point.volume for point in sized)

    def limits(point: Point) -> tuple[float, float]:
        thinness = usual / point.volume if point.volume > 0 else inf
        return _limits(expect, max(scatter, 0.001) * sqrt(max(thinness, 1)), widest)

    for point, gap in zip(sized, gaps, strict=True):
        yield Comparison(point.terms, gap, *limits(point), basis)
    if len(sized) >= 0.8 * len(group):
        for point in group:
            if point.log == -inf and (low := limits(point)[0]) >= -STEADY:
                yield Comparison(point.terms, -inf, low, inf, basis)


def _limits(expect: Expect, scatter: float, widest: float = ALWAYS_FAR) -> tuple[float, float]:
    """The declared multiples, widened for the scatter of the others."""
    spread, within = min(DEVIATIONS * scatter, widest), expect.within or inf
    return -max(log(within), spread), max(log(expect.above or within), spread)


def _steps(
    points: list[Point], levels: list[float], limit: float, basis: str
) -> Iterator[Comparison]:
    """A lasting jump, as from a change of unit or of base, in which no one figure stands out."""
    for index in range(2, len(points) - 1):
        if abs(levels[index] - levels[index - 1]) > limit:
            before, after = levels[max(index - 3, 0) : index], levels[index : index + 3]
            if min(after) - max(before) > limit or min(before) - max(after) > limit:
                gap = levels[index] - levels[index - 1]
                yield Comparison(points[index].terms, gap, -limit, limit, basis, "step")


def _links(points: list[Point], schema: type[Table], age: str) -> Iterator[Comparison]:
    """In a triangle, each cell against the one before, by the usual growth at that age."""
    axis = axis_of(schema)
    triangle = [key for key in schema.key_names() if key not in (age, axis and axis.name)]
    basis = "its year's other ages and the usual development"
    for cells in _groups([point for point in points if point.log > -inf], triangle):
        by_ages: dict[tuple[int, int], list[tuple[Point, Point]]] = defaultdict(list)
        for year in _groups(cells, [axis.name] if axis else []):
            for earlier, later in pairwise(year):
                by_ages[earlier.row[age], later.row[age]].append((earlier, later))
        for (first_age, _), pairs in by_ages.items():
            links = [later.log - earlier.log for earlier, later in pairs]
            if len(links) >= FEW_LINKS:
                usual, scatter = median(links), outliers.scatter(outliers.gaps_among_peers(links))
                limit = _limits(Expect(within=LINK_MULTIPLE), scatter)[1]
            else:
                usual, limit = (0, log(3)) if first_age > 24 else (log(1.5), log(5))
            yield from (_pair(late, early, usual, limit, basis, "link") for early, late in pairs)


def _pair(
    later: Point, earlier: Point, usual: float, limit: float, basis: str, kind: str
) -> Comparison:
    own = {cell: power for cell, power in later.terms.items() if cell not in earlier.terms}
    other = {cell: -power for cell, power in earlier.terms.items() if cell not in later.terms}
    return Comparison(own | other, later.log - earlier.log - usual, -limit, limit, basis, kind)


def _groups(points: list[Point], keys: Sequence[str]) -> list[list[Point]]:
    """Each keeps the table's order, which is that of its keys."""
    groups: dict[tuple[Any, ...], list[Point]] = defaultdict(list)
    for point in points:
        groups[tuple(point.row[key] for key in keys)].append(point)
    return list(groups.values())
