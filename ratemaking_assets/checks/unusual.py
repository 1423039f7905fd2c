"""Finds the cells that explain the failed comparisons, and words a warning for each."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import exp, expm1, inf, log, log1p

from ratemaking_assets.checks.comparisons import Address, Comparison, comparisons
from ratemaking_assets.checks.places import cell_warnings, shown
from ratemaking_assets.checks.results import Cell, Check, ReviewWarning, Scan
from ratemaking_assets.schemas.fields import Kind

FIX = "Check its digits and its unit."


@dataclass(frozen=True)
class Unusual:
    cell: Cell
    cause: str


def unusual_figures(check: Check, scan: Scan) -> Iterator[ReviewWarning]:
    found = [each for each in scan.once(unusual_cells) if each.cell.table == check.table]
    yield from cell_warnings(check, scan, [(each.cell, each.cause) for each in found], FIX)


def negative_amounts(check: Check, scan: Scan) -> Iterator[ReviewWarning]:
    cause = "{} is negative, which is right only if recoveries exceed the losses"
    names = [column.name for column in scan.schema(check.table).columns() if column.is_signed]
    found = [
        (scan.cell(check.table, row, name, None), cause.format(shown(row[name])))
        for row in (scan.rows(check.table) if check.table in scan.supplied_tables else ())
        for name in names
        if (row[name] or 0) < 0
    ]
    yield from cell_warnings(check, scan, found, "Check its sign.")


def unusual_cells(scan: Scan) -> list[Unusual]:
    """Of all supplied tables together, since a ratio may take its figures from two."""
    made = [each for table in scan.supplied_tables for each in comparisons(scan, table)]
    if not (failed := [each for each in made if not each.passes()]):
        return []
    involving: dict[Address, list[Comparison]] = defaultdict(list)
    for comparison in made:
        for address in comparison.terms:
            involving[address].append(comparison)
    found: dict[Address, Unusual] = {}
    # The tightest comparison gives the best estimate, so it goes first.
    for comparison in sorted(failed, key=lambda each: (each.kind == "range", each.high)):
        if found.keys().isdisjoint(comparison.terms) and (
            address := _culprit(comparison, involving, scan)
        ):
            found[address] = _worded(scan, address, comparison)
    return [found[address] for address in sorted(found)]


def _culprit(
    comparison: Comparison, involving: dict[Address, list[Comparison]], scan: Scan
) -> Address | None:
    """The cell whose correction would mend the most comparisons, less those that it would break."""
    cells = [address for address in comparison.terms if address[0] in scan.supplied_tables]
    if comparison.gap == -inf or comparison.kind == "step":
        return cells[0]

    def mended(address: Address) -> int:
        shift = _correction(comparison) * comparison.terms[address]
        return sum(
            other.passes(shift * other.terms[address]) - other.passes()
            for other in involving[address]
        )

    best = max(cells, key=mended)
    # A link that no one cell explains is real development, such as a late large claim.
    return None if comparison.kind == "link" and mended(best) <= 0 else best


def _correction(comparison: Comparison) -> float:
    """What to add to the log of the ratio. A range tells only the power of ten."""
    if comparison.kind != "range":
        return -comparison.gap
    powers = max(1, round(abs(comparison.gap) / log(10)))
    shift = log(10) * (-powers if comparison.gap > 0 else powers)
    return shift if comparison.passes(shift) else -comparison.gap


def _worded(scan: Scan, address: Address, comparison: Comparison) -> Unusual:
    table, position, column = address
    row, power = scan.rows(table)[position], comparison.terms[address]
    value, basis = row[column], comparison.basis
    if comparison.gap == -inf:
        cause = f"{shown(value)} is unusual, since it is far below {basis}"
        return Unusual(scan.cell(table, row, column, None), cause)

    def moved(shift: float) -> float:
        if scan.schema(table).column_named(column).kind is Kind.CHANGE:
            return expm1(log1p(value) + shift * power)
        return float(value * exp(shift * power))

    expected = moved(_correction(comparison))
    if comparison.kind == "range":
        low, high = sorted(moved(end - comparison.gap) for end in (comparison.low, comparison.high))
        reason = f", which is {basis}" if basis.startswith("a ratio") else ""
        cause = f"expected {shown(low, 3)} to {shown(high, 3)}{reason}"
    elif comparison.kind == "step":
        cause = f"the series jumps here and stays there; expected about {shown(expected, 3)}"
        return Unusual(scan.cell(table, row, column, None), f"{shown(value)} is unusual: {cause}")
    else:
        cause = f"expected about {shown(expected, 3)}, from {basis}"
    return Unusual(scan.cell(table, row, column, expected), f"{shown(value)} is unusual: {cause}")
