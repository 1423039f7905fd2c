"""Words the warning on a tie that does not hold, and looks for the cell that explains it."""

from collections.abc import Iterator
from math import log, sqrt
from typing import Any

import polars as pl

from ratemaking_assets.checks.places import LISTED_SINGLY, located, shown
from ratemaking_assets.checks.results import Cell, Check, ReviewWarning, Scan
from ratemaking_assets.checks.ties import FIRST, PART, SECOND, Amount, Tie
from ratemaking_assets.checks.unusual import unusual_cells
from ratemaking_assets.problems import Problem, described

SLIPS = (10, 100, 1000, 0.1, 0.01, 0.001, -1)  # what a wrong figure must be multiplied by


def broken_ties(declared: Tie, check: Check, scan: Scan) -> Iterator[ReviewWarning]:
    tables = scan.arguments(declared)
    if (differences := declared.function(*tables)).is_empty():
        return
    sides = declared.sides(*tables)
    if not any(side.table in scan.supplied_tables for side in sides):
        return  # both come from the same records
    largest = differences.sort((pl.col(FIRST) - pl.col(SECOND)).abs(), descending=True).to_dicts()
    if len(largest) <= LISTED_SINGLY:
        yield from (_warning(declared, sides, [each], check, scan) for each in largest)
    else:
        yield _warning(declared, sides, largest, check, scan)


def _warning(
    declared: Tie,
    sides: tuple[Amount, Amount],
    differences: list[dict[str, Any]],
    check: Check,
    scan: Scan,
) -> ReviewWarning:
    """It is on the side where a slip explains the first difference, or else the first side."""
    difference = differences[0]
    where = {key: difference[key] for key in declared.by}
    slips = _slips(declared, sides, difference, scan) if len(differences) == 1 else []
    own = sides[0].table not in scan.supplied_tables
    if len(blamed := {index for index, _ in slips}) == 1:
        own = bool(blamed.pop())
    side, other = sides[own], sides[not own]
    names = (SECOND, FIRST) if own else (FIRST, SECOND)
    amount, other_amount = (shown(float(difference[name]), _digits(difference)) for name in names)
    others = _place(scan, other, [row for each in differences for row in _rows(other, each)])
    cause = (
        f"{side.label or side.column} is {amount}, but {other.label or other.column} is "
        f"{other_amount} in {others}"
    )
    if not declared.holds(1.2, 1) and declared.holds(1, 1):
        cause += ". They should agree"
    else:
        low, high = sorted(ratio ** (-1 if own else 1) for ratio in declared.ratios)
        cause += f". Expected {low:.2g} to {high:.2g} times that"
    if len(slips) == 1:
        cells = [slips[0][1]]
        cause += f", as with {shown(cells[0].expected)} in place of {shown(cells[0].value)}"
        where = dict(cells[0].keys)
    else:
        cells = [cell for each in differences for cell in _scaled(declared, side, own, each, scan)]
    if more := [described({key: each[key] for key in declared.by}) for each in differences[1:]]:
        cause += f". {len(more)} more differ too, such as {more[0]}"
    problem = Problem(cause, "Correct one of the two.", side.table, side.column, where)
    problem = located(scan.review, problem, [cell.keys for cell in cells])
    return ReviewWarning(check, problem, tuple(cells))


def _slips(
    declared: Tie, sides: tuple[Amount, Amount], difference: dict[str, Any], scan: Scan
) -> list[tuple[int, Cell]]:
    """The cells, by side, in which a power of ten or a sign best explains the difference."""
    centre = sqrt(declared.ratios[0] * declared.ratios[1])
    unusual = [(each.cell.table, each.cell.keys) for each in scan.once(unusual_cells)]
    found = []
    for index, side in enumerate(sides):
        for row in _rows(side, difference) if side.table in scan.supplied_tables else ():
            for slip in SLIPS:
                amounts = [difference[FIRST], difference[SECOND]]
                amounts[index] += row[PART] * (slip - 1)
                if declared.holds(*amounts):
                    cell = scan.cell(side.table, row, side.column, row[side.column] * slip)
                    miss = abs(log(amounts[0] / amounts[1] / centre))
                    found.append(((cell.table, cell.keys) in unusual, miss, index, cell))
    found = [each for each in found if each[0]] or found
    if declared.ratios[1] - declared.ratios[0] < 0.05 and found:
        least = min(miss for _, miss, _, _ in found)
        found = [each for each in found if each[1] <= 2 * least + 1e-6]
    return [(index, cell) for _, _, index, cell in found]


def _scaled(
    declared: Tie, side: Amount, is_second: bool, difference: dict[str, Any], scan: Scan
) -> Iterator[Cell]:
    """The side's cells, each expected at the scale that would make the tie hold."""
    first, second = difference[FIRST], difference[SECOND]
    second *= 1 if declared.holds(1, 1) else sqrt(declared.ratios[0] * declared.ratios[1])
    scale = (first / second if is_second else second / first) if first and second else None
    for row in _rows(side, difference):
        yield scan.cell(side.table, row, side.column, scale and row[side.column] * scale)


def _rows(side: Amount, difference: dict[str, Any]) -> list[dict[str, Any]]:
    keys = {key: value for key, value in difference.items() if key not in (FIRST, SECOND)}
    same = [pl.col(key).eq_missing(pl.lit(value)) for key, value in keys.items()]
    return side.parts.filter(*same).to_dicts()


def _place(scan: Scan, side: Amount, rows: list[dict[str, Any]]) -> str:
    keys = [scan.cell(side.table, row, side.column, None).keys for row in rows]
    found = located(scan.review, Problem("", table=side.table), keys)
    name = found.file.name if found.file else side.table
    numbers = found.rows if len(found.rows) <= LISTED_SINGLY else ()
    return Problem("", table=name, sheet=found.sheet, rows=numbers).place


def _digits(difference: dict[str, Any]) -> int:
    """Whole numbers for large amounts, and four digits for small ones."""
    return max(4, len(f"{max(abs(difference[FIRST]), abs(difference[SECOND])):.0f}"))
