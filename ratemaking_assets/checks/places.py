"""Where a figure is in the user's files, and how it is written in a message."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ratemaking_assets.checks.results import Cell, Check, Keys, ReviewWarning, Scan
from ratemaking_assets.graph import Review
from ratemaking_assets.problems import Problem, listed

LISTED_SINGLY = 3  # more findings of one kind make one warning
Finding = tuple[Cell, str]  # with its cause


def cell_warnings(
    check: Check, scan: Scan, found: list[Finding], fix: str
) -> Iterator[ReviewWarning]:
    """A warning for each column with many cells that are off the same way, and then by row."""
    columns: dict[object, list[Finding]] = defaultdict(list)
    for cell, cause in found:
        columns[cell.column, _is_high(cell)].append((cell, cause))
    groups = [group for group in columns.values() if len(group) > LISTED_SINGLY]
    rows: dict[object, list[Finding]] = defaultdict(list)
    for group in columns.values():
        for cell, cause in group if len(group) <= LISTED_SINGLY else ():
            rows[*cell.keys.values(), _is_high(cell)].append((cell, cause))
    for group in (*groups, *rows.values()):
        cells = tuple(cell for cell, _ in group)
        first, cause = group[0]
        if group in groups:
            cause += f". The same goes for {len(cells) - 1} more rows"
        elif others := [cell.column for cell in cells[1:]]:
            cause += f". The same goes for {listed(others)}"
        problem = Problem(cause, fix, first.table, first.column, first.keys)
        yield ReviewWarning(check, located(scan.review, problem, [c.keys for c in cells]), cells)


def _is_high(cell: Cell) -> bool:
    return cell.expected is not None and cell.value > cell.expected


def located(review: Review, problem: Problem, rows: Iterable[Keys] = ()) -> Problem:
    """The problem with its table's file, and the numbers of the rows that have those keys."""
    if (supplied := review.supplied.get(problem.table or "")) is None:
        return problem
    wanted = list(rows) or [problem.where]
    names = [name for name in wanted[0] if name in supplied.frame.columns]
    keys = {tuple(row[name] for name in names) for row in wanted}
    found = zip(supplied.frame.select(names).rows(), supplied.rows, strict=True) if names else ()
    numbers = tuple(sorted({number for key, number in found if key in keys}))
    return replace(problem, file=supplied.file, sheet=supplied.sheet, rows=numbers)


def shown(value: object, digits: int = 12) -> str:
    """A number to so many significant digits, with thousands separators."""
    if not isinstance(value, float):
        return str(value)
    return f"{float(f'{value:.{digits}g}'):,.15g}"
