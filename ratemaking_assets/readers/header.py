"""Finds a table's header below its titles, and the schema's column that each heading names."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import chain, islice

from ratemaking_assets.folders.names import letters, resembled
from ratemaking_assets.problems import InputError, Problem, listed
from ratemaking_assets.readers import limits
from ratemaking_assets.readers.cells.periods import read_age, read_valuation
from ratemaking_assets.readers.grid import Grid, Row, is_blank, quoted
from ratemaking_assets.readers.mapping import NO_MAPPING, ColumnMapping
from ratemaking_assets.schemas.fields import Column

SCALED = re.compile(
    r"\b(in|\$) ?(thousands|millions|billions)\b|\((thousands|millions)\)|\b(thousands|millions) of"
    r"|(?<![0-9,.])['\u2019$]?000['\u2019]?s\b|[($]000\b(?![.,][0-9])"
    r"|\b000 omitted|\(\$ ?(k|m|mm)\)",
    re.IGNORECASE,
)
THOUSANDS = re.compile(r"thousands|000|k\)", re.IGNORECASE)


@dataclass
class Header:
    row: int
    headings: list[str]
    positions: dict[str, int] = field(default_factory=dict)  # of the schema's columns
    across: dict[int, str] = field(default_factory=dict)  # in a wide table: each position's age
    valuations: dict[int, date | int] = field(default_factory=dict)  # given instead of ages
    ignored: list[int] = field(default_factory=list)
    faults: list[Problem] = field(default_factory=list)


def find_header(
    grid: Grid,
    columns: Collection[Column],
    required: Collection[str],
    *,
    thousands: bool = False,
    mapping: ColumnMapping = NO_MAPPING,
) -> tuple[Header, Iterator[Row]]:
    """The header, which is the first row to name the most columns, and the rows below it."""
    names_of = heading_reader(columns, mapping)
    filled = (row for row in grid.rows if not is_blank(row[1]))
    head: list[Row] = []
    counts: list[int] = []
    for row in islice(filled, limits.TITLE_ROWS + 1):
        limits.enforce(limits.COLUMNS, len(row[1]), "columns", grid.file, grid.sheet)
        head.append(row)
        named = {name for cell in row[1] for name in names_of(cell)}
        counts.append(len(named))
        if len(named) > 1 and named.issuperset(required):
            break
    if not any(counts):
        cause = "no row names its columns" if head else "the file is empty"
        fix = f"Start it with the header {', '.join(column.name for column in columns)}."
        raise InputError(grid.problem(cause, fix))
    at = counts.index(max(counts))
    header = Header(*head[at])
    _match_headings(header, grid, columns, required, thousands, mapping)
    fix = "Give amounts in whole dollars, and remove that."
    if is_triangle(columns):
        fix += " For thousands, set thousands = true under [triangles] in review.toml."
    titles = [(number, [_unscaled(cell, thousands) for cell in row]) for number, row in head[:at]]
    header.faults += _title_faults(titles, header, grid, fix)
    return header, chain(head[at + 1 :], filled)


def is_triangle(columns: Collection[Column]) -> bool:
    return {column.name for column in columns if column.key} >= {"accident_year", "age"}


def wide_columns(columns: Collection[Column]) -> tuple[Column, Column] | None:
    """The key that may run across the page, and the one value that then fills the body."""
    across = [column for column in columns if column.across]
    values = [column for column in columns if not column.key]
    values = [column for column in values if not column.optional] or values[:1]
    return (across[0], values[0]) if len(across) == len(values) == 1 else None


def heading_reader(
    columns: Collection[Column], mapping: ColumnMapping
) -> Callable[[str], list[str]]:
    """The columns that a heading fills: those mapped to it, or the one of that name or label."""
    unmapped = [column for column in columns if column.name not in mapping.targets]
    known = {column.name for column in columns}
    names = {letters(column.label): [column.name] for column in unmapped}
    names |= {letters(column.name): [column.name] for column in unmapped}
    names |= {key: [name for name in own if name in known] for key, own in mapping.columns.items()}
    return lambda heading: names.get(letters(heading[:200]), [])


def _unscaled(text: str, thousands: bool) -> str:
    """Without a note that amounts are in thousands, where the settings say so too."""
    return SCALED.sub(lambda note: "" if thousands and THOUSANDS.search(note[0]) else note[0], text)


def _match_across(header: Header, grid: Grid, *, by_valuation: bool) -> None:
    for position in header.ignored:
        heading = header.headings[position]
        if by_valuation and (valuation := read_valuation(heading, grid.epoch)):
            header.across[position], header.valuations[position] = heading, valuation
        elif age := read_age(heading):
            header.across[position] = age
    if 0 < len(header.valuations) < len(header.across):
        cause = "some headings are ages and others are valuations"
        header.faults.append(grid.problem(cause, "Use one kind throughout.", header.row))


def _match_headings(
    header: Header,
    grid: Grid,
    columns: Collection[Column],
    required: Collection[str],
    thousands: bool,
    mapping: ColumnMapping,
) -> None:
    def fault(cause: str, fix: str, column: str) -> None:
        rows = [header.row] if header.row else []
        header.faults.append(grid.problem(cause, fix, *rows, column=column))

    names_of = heading_reader(columns, mapping)
    for position, heading in enumerate(header.headings):
        names = names_of(_unscaled(heading, thousands))
        if not names and heading.strip() and mapping.columns.get(letters(heading)) != []:
            header.ignored.append(position)
        for name in names:
            if header.positions.setdefault(name, position) != position:
                fault("two columns have this name", "Keep one of them.", name)
    given = {*header.positions, *mapping.constants}
    absent = [column.name for column in columns if column.name not in given]
    wide = wide_columns(columns)
    if wide and all(column.name in absent for column in wide):
        _match_across(header, grid, by_valuation=is_triangle(columns))
        if header.across:
            header.ignored = [at for at in header.ignored if at not in header.across]
            absent = [name for name in absent if name not in (wide[0].name, wide[1].name)]
    others = [header.headings[position].strip() for position in header.ignored]
    for heading in list(others):
        if header.across and re.search("[0-9]", heading):
            fix = "Write an age in months, or a valuation date that ends a month."
            fault(f"{quoted(heading)} is not an age", fix, heading)
        elif meant := resembled(heading, absent):
            cause = f"no such column, and {quoted(heading)} is not the name of one"
            keep = "" if meant in required else f", or add an empty column {meant} beside it"
            fault(cause, f"Rename it to {meant}{keep}.", meant)
            absent.remove(meant)
            others.remove(heading)
    for name in absent:
        if name in mapping.targets:
            fault("the file lacks the heading that is mapped to it", "Correct the mapping.", name)
        elif name in required:
            rename = f", or rename one of {listed(map(quoted, others))}" if others else ""
            fault("no such column", f"Add it{rename}.", name)


def _title_faults(titles: list[Row], header: Header, grid: Grid, fix: str) -> Iterator[Problem]:
    for number, cells in titles:
        if scale := SCALED.search(" ".join(cells)):
            cause = f"the title says that amounts are scaled ({quoted(scale[0])})"
            yield grid.problem(cause, fix, number)
        elif _is_data(cells, header):
            cause = f"this looks like data, above the header in row {header.row}"
            yield grid.problem(
                cause, "Move the header to the top: a sort may have moved it.", number
            )


def _is_data(cells: list[str], header: Header) -> bool:
    """Titles, unlike data, fill few cells or hold no figures. Columns may be numbered 1, 2, 3."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    if filled == [str(number) for number in range(1, len(filled) + 1)]:
        return False
    width = len(header.positions) + bool(header.across)
    has_figures = any(re.fullmatch(r"[-+$]?[0-9][0-9.,]*%?", cell) for cell in filled)
    return has_figures and len(filled) >= max(width / 2, min(width, 3))
