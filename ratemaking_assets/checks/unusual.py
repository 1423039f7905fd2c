"""Finds the cells that explain the failed comparisons, and words a warning for each."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import exp, expm1, inf, log, log1p

from ratemaking_assets.checks.comparisons import Address, Comparison, comparisons
from ratemaking_assets.checks.places import cell_warnings, shown
from ratemaking_assets.checks.results import Cell, Check, ReviewWarning, Scan
from ratemaking_assets.checks.ties import confirmed_cells
from ratemaking_assets.schemas.fields import Kind

FIX = "Check its digits and its unit."
RECORDS_FIX = "It is summed from the records: check their amounts and units."


@dataclass(frozen=True)
class Unusual:
    cell: Cell
    cause: str


def unusual_figures(check: Check, scan: Scan) -> Iterator[ReviewWarning]:
    found = [each for each in scan.once(unusual_cells) if each.cell.table == check.table]
    fix = FIX if check.table in scan.supplied_tables else RECORDS_FIX
    yield from cell_warnings(check, scan, [(each.cell, each.cause) for each in found], fix)


def negative_amounts(check: Check, scan: Scan) -> Iterator[ReviewWarning]:
    cause = "{} is negative, which is right only if recoveries exceed the losses"
    names = [column.name for column in scan.schema(check.table).columns() if column.is_signed]
    found = [
        (scan.cell(check.table, row, name, None), cause.format(shown(row[name])))
        for row in scan.rows(check.table)
        for name in names
        if (row[name] or 0) < 0
    ]
    yield from cell_warnings(check, scan, found, "Check its sign.")


def unusual_cells(scan: Scan) -> list[Unusual]:
    """Of all tables together, since a ratio may take its figures from two."""
    made = [each for table in scan.tables for each in comparisons(scan, table)]
    if not (failed := [each for each in made if not each.passes()]):
        return []
    involving: dict[Address, list[Comparison]] = defaultdict(list)
    for comparison in made:
        for address in comparison.terms:
            involving[address].append(comparison)
    found: dict[Address, Unusual] = {}
    # The tightest comparison gives the best estimate, so it goes first.
    for comparison in sorted(failed, key=lambda each: (each.kind == "range", each.high)):
        if found.keys().isdisjoint(comparison.terms):
            addresses = _culprits(comparison, involving, scan)
            found |= {each: _worded(scan, each, addresses[0], comparison) for each in addresses}
    return [found[address] for address in sorted(found, key=lambda address: address[:2])]


def _culprits(
    comparison: Comparison, involving: dict[Address, list[Comparison]], scan: Scan
) -> list[Address]:
    """The cells whose correction would fix the most comparisons, less those that it would break."""
    first = next(iter(comparison.terms))
    if comparison.gap == -inf or comparison.kind == "step":
        return [first]
    candidates = [[address] for address in comparison.terms]
    # A year's losses in the wrong unit are wrong in all of their columns.
    table, position, column = first
    row, columns = scan.rows(table)[position], scan.schema(table).columns()
    losses = [each.name for each in columns if each.is_signed and (row[each.name] or 0) > 0]
    if column in losses:
        candidates.append([first, *((table, position, name) for name in losses if name != column)])

    def fixed(cells: list[Address]) -> int:
        shift = _correction(comparison) * comparison.terms[cells[0]]
        touched = {id(other): other for cell in cells for other in involving[cell]}
        gained = sum(
            other.passes(shift * sum(other.terms.get(cell, 0) for cell in cells)) - other.passes()
            for other in touched.values()
        )
        return gained - sum(_cell(scan, each, None) in scan.once(confirmed_cells) for each in cells)

    best = max(candidates, key=fixed)
    # A link that no one cell explains is real development, such as a late large claim.
    return [] if comparison.kind == "link" and fixed(best) <= 0 else best


def _cell(scan: Scan, address: Address, expected: float | None) -> Cell:
    table, position, column = address
    return scan.cell(table, scan.rows(table)[position], column, expected)


def _correction(comparison: Comparison) -> float:
    """What to add to the log of the ratio. A range tells only the power of ten."""
    if comparison.kind != "range":
        return -comparison.gap
    powers = max(1, round(abs(comparison.gap) / log(10)))
    shift = log(10) * (-powers if comparison.gap > 0 else powers)
    return shift if comparison.passes(shift) else -comparison.gap


def _worded(scan: Scan, address: Address, lead: Address, comparison: Comparison) -> Unusual:
    """`lead` is the cell of the comparison that this one moves with."""
    table, position, column = address
    row, power = scan.rows(table)[position], comparison.terms[lead]
    value, basis = row[column], comparison.basis
    if comparison.gap == -inf:
        cause = f"{shown(value)} is unusual, since it is far below {basis}"
        return Unusual(_cell(scan, address, None), cause)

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
        return Unusual(_cell(scan, address, None), f"{shown(value)} is unusual: {cause}")
    else:
        cause = f"expected about {shown(expected, 3)}, from {basis}"
    return Unusual(_cell(scan, address, expected), f"{shown(value)} is unusual: {cause}")
