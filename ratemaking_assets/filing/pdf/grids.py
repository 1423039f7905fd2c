"""Arranges a listing's cells for the page: as it is, turned on its side, or as a triangle."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from ratemaking_assets.filing.disclosures import DIGEST
from ratemaking_assets.filing.listings import Listing
from ratemaking_assets.filing.wording import running
from ratemaking_assets.schemas.fields import Column

NEXT_AGE = "next_age"
FEW_ROWS, FEW_STEPS = 7, 3
MANY_COLUMNS = (7, 11)  # turn a table of few rows on its side, and one of few such groups
GROUP_ROWS = (3, 10)  # the mean rows that earn the first key a heading, and a further key


class Style(StrEnum):
    PLAIN = ""
    TOTAL = "total"  # bold, under a rule
    BOLD = "bold"
    SELECTED = "selected"
    UNUSED = "unused"
    EXCLUDED = "excluded"  # unused, by a selection
    DIGEST = "digest"


class Cell(NamedTuple):
    text: str
    style: Style = Style.PLAIN


@dataclass(frozen=True)
class Head:
    label: str
    number: int | None = None
    over: str = ""  # a heading that it shares with its neighbors
    is_figure: bool = True
    is_key: bool = False
    is_tight: bool = False  # it takes none of the spare room


@dataclass(frozen=True)
class Group:
    title: str
    rows: list[list[Cell]]


@dataclass(frozen=True)
class Grid:
    heads: list[Head]
    groups: list[Group]

    @property
    def rows(self) -> list[list[Cell]]:
        return [row for group in self.groups for row in group.rows]

    @property
    def is_spread(self) -> bool:
        """Whether a key runs across it."""
        return any(head.over for head in self.heads)

    def only(self, kept: Sequence[int]) -> "Grid":
        """These columns, without the rows that have no figure in them."""
        figures = [position for position in kept if not self.heads[position].is_key]
        groups = [
            Group(group.title, [[row[position] for position in kept] for row in rows])
            for group in self.groups
            if (rows := [row for row in group.rows if any(row[at].text for at in figures)])
        ]
        return Grid([self.heads[position] for position in kept], groups)


def grids(listing: Listing) -> list[Grid]:
    values = [column for column in listing.printed if any(listing.texts[column.name])]
    numbers = listing.numbers
    if not (listing.is_table or listing.across):
        numbers = {}  # no footnote refers to them
    keys = [key for key in listing.keys if key != listing.across and any(listing.texts[key.name])]
    heads = {
        column.name: Head(column.label, numbers.get(column.name), "", column.is_number)
        for column in values
    } | {key.name: Head(key.label, is_figure=False, is_key=True) for key in keys}
    cells = {column.name: _cells(listing, column) for column in [*keys, *values]}
    if listing.across and any(listing.varies_across(column) for column in values):
        if listing.is_triangle:
            each = (_triangles(listing, listing.across, keys, [of], heads, cells) for of in values)
            return [grid for triangles in each for grid in _merged(triangles)]
        return _merged(_triangles(listing, listing.across, keys, values, heads, cells))
    if listing.across:
        return grids(replace(listing, columns=_upright(listing.columns)))
    headings = _heading_keys(listing, keys)
    keys, grouped = keys[len(headings) :], list(_grouped(listing, headings))
    is_short = max(len(grouped), *(len(rows) for _, rows in grouped)) <= FEW_ROWS
    if is_short and len(numbers) == len(values) >= MANY_COLUMNS[len(grouped) > 1]:
        return _merged(_turned(listing, keys, values, heads, cells, *group) for group in grouped)
    names = [column.name for column in [*keys, *values]]
    groups = [
        Group(title, [[cells[name][row] for name in names] for row in rows])
        for title, rows in grouped
    ]
    return [Grid([heads[name] for name in names], groups)]


def _turned(
    listing: Listing,
    keys: list[Column],
    values: list[Column],
    heads: dict[str, Head],
    cells: dict[str, list[Cell]],
    title: str,
    rows: list[int],
) -> Grid:
    """A numbered line for each column, and a column for each row."""
    stub = Head("", is_figure=False, is_key=True)
    lines = []
    for column in values:
        figures = [_unruled(cells[column.name][row]) for row in rows]
        if any(figure.text for figure in figures):
            lines.append([Cell(f"({heads[column.name].number})"), Cell(column.label), *figures])
    tops = [Head(listing.row_title(keys, row)) for row in rows]
    return Grid([replace(stub, is_tight=True), stub, *tops], [Group(title, lines)])


def _triangles(
    listing: Listing,
    across: Column,
    keys: list[Column],
    values: list[Column],
    heads: dict[str, Head],
    cells: dict[str, list[Cell]],
) -> Iterator[Grid]:
    """A grid for each group, since each may have its own ages or limits."""
    headings = _heading_keys(listing, keys)
    keys = keys[len(headings) :]
    spread = [of.name for of in values if listing.is_triangle or listing.varies_across(of)]
    stubs = [column.name for column in [*keys, *values] if column.name not in spread]
    for row in listing.unused:
        cells[spread[-1]][row] = cells[spread[-1]][row]._replace(style=Style.UNUSED)
    # A selection in a column that is not shown, such as an exclusion, marks the result.
    for name in listing.selected.keys() - cells.keys():
        for row in listing.selected[name]:
            style = Style.EXCLUDED if row in listing.unused else Style.SELECTED
            cells[spread[-1]][row] = cells[spread[-1]][row]._replace(style=style)
    labels, order = listing.texts[across.name], listing.frame[across.name].to_list()
    if listing.is_triangle and NEXT_AGE in listing.texts:
        labels = list(map("{}–{}".format, labels, listing.texts[NEXT_AGE]))
    for title, members in _grouped(listing, headings):
        by_value = sorted(members, key=lambda row: (order[row] is None, order[row] or 0))
        steps = {labels[row]: row for row in (members if across.is_text else by_value)}
        if across.is_text and len(spread) == 1 and len(set(labels)) <= FEW_STEPS:
            steps = dict(zip(labels, range(len(labels)), strict=True))  # so that groups can fold
        lines: dict[tuple[str, ...], dict[str, int]] = {}
        for row in members:
            lines.setdefault(_key(listing, keys, row), {})[labels[row]] = row
        rows = [
            [cells[name][next(iter(line.values()))] for name in stubs]
            + [cells[name][line[at]] if at in line else Cell("") for at in steps for name in spread]
            for line in lines.values()
        ]
        if len(spread) == 1:
            head = heads[spread[0]]
            over = f"({head.number}) {head.label}, by {running(across.label)}"
            tops = [Head(step, over=over) for step in steps]
        else:
            tops = [
                replace(heads[name], over=listing.named(across, row))
                for row in steps.values()
                for name in spread
            ]
        yield Grid([*(heads[name] for name in stubs), *tops], [Group(title, rows)])


def _merged(grids: Iterable[Grid]) -> list[Grid]:
    return [
        Grid(heads, [group for grid in alike for group in grid.groups])
        for heads, alike in groupby(grids, lambda grid: grid.heads)
    ]


def _cells(listing: Listing, column: Column) -> list[Cell]:
    usual = Style.DIGEST if column.name == DIGEST else Style.PLAIN
    totals = listing.totals if len(listing.totals) < len(listing.frame) else frozenset()
    styles = {row: Style.BOLD if row - 1 in totals else Style.TOTAL for row in totals}
    styles |= dict.fromkeys(listing.selected.get(column.name, ()), Style.SELECTED)
    return [
        Cell(text, styles.get(row, usual)) for row, text in enumerate(listing.texts[column.name])
    ]


def _unruled(cell: Cell) -> Cell:
    return cell._replace(style=Style.BOLD) if cell.style is Style.TOTAL else cell


def _upright(columns: Sequence[Column]) -> tuple[Column, ...]:
    return tuple(replace(column, across=False) for column in columns)


def _heading_keys(listing: Listing, keys: list[Column]) -> list[Column]:
    """The leading keys that stand better as headings over their rows than as columns."""
    names = [key.name for key in keys]
    depth = 0
    while depth < len(keys) - 1 and (depth or all(listing.texts[names[0]])):
        groups = listing.frame.n_unique(names[: depth + 1])
        is_sentence = max(map(len, listing.texts[names[depth]])) > 40
        least = GROUP_ROWS[depth > 0 and not listing.is_triangle]
        if not is_sentence and listing.frame.n_unique(names) < groups * least:
            break
        depth += 1
    return keys[:depth]


def _grouped(listing: Listing, keys: list[Column]) -> Iterator[tuple[str, list[int]]]:
    for _, group in groupby(range(len(listing.frame)), lambda row: _key(listing, keys, row)):
        rows = list(group)
        yield listing.row_title(keys, rows[0]), rows


def _key(listing: Listing, keys: list[Column], row: int) -> tuple[str, ...]:
    return tuple(listing.texts[key.name][row] for key in keys)
