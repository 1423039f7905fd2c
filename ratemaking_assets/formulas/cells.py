"""The formula of one cell, in terms of the cells that it reads.

Working columns are written out, and whatever the rows alone decide is settled: a test of keys, and
a figure that is blank because an input is blank or a row is missing.
"""

import operator
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, TypeAlias
from weakref import WeakKeyDictionary

import polars as pl

from ratemaking_assets.formulas import nodes
from ratemaking_assets.formulas.nodes import Formula, Scalar
from ratemaking_assets.formulas.rows import Rows
from ratemaking_assets.formulas.sheets import Definition, Sheet
from ratemaking_assets.formulas.to_polars import OF_NO_ROWS, OF_POINTS
from ratemaking_assets.settings.selections import ADDRESS

Term: TypeAlias = "Cell | SettingCell | SelectionCell | Literal | Fixed | Apply | Each"


@dataclass(frozen=True)
class Cell:
    """`row` is the position in the review's frame of that table."""

    table: str
    row: int
    column: str
    sheet: Sheet[Formula] = field(compare=False, repr=False)

    @property
    def value(self) -> Any:
        return self.sheet.values(self.column)[self.row]

    @property
    def keys(self) -> dict[str, Any]:
        return dict(zip(self.sheet.keys, self.sheet.key(self.row), strict=True))

    @property
    def term(self) -> "Term | None":
        """Its formula. An input, a key, text, and a cell that is left blank have none."""
        if (found := self.definition()) is None:
            return None
        working, row, definition = found
        term = _Binder(self.sheet, definition, working, row).term(definition.formula)
        return None if term == BLANK else term

    def definition(self) -> tuple[Sheet[Formula], int, Definition[Formula]] | None:
        """The working sheet, the cell's row there, and what was assigned to it."""
        working = self.sheet.working
        if working is None or self.column in self.sheet.labels:
            return None
        if (row := _row_maps(self.sheet)[0][self.row]) is None:
            return None
        definition = working.definition(self.column, row)
        return None if definition is None else (working, row, definition)


@dataclass(frozen=True)
class SettingCell:
    """`path` leads into a setting that is a table or a list: a segment, or a position."""

    name: str
    path: tuple[str | int, ...]
    value: float


@dataclass(frozen=True)
class SelectionCell:
    """Where a selection is typed, as `selections.csv` names it. `value` is none until one is."""

    name: str
    segment: str | None
    key: str | None
    value: float | None


@dataclass(frozen=True)
class Literal:
    value: Scalar


@dataclass(frozen=True)
class Fixed:
    """An opaque value. It is out of date once any of `reads`, or of `tables`, changes."""

    value: Scalar
    description: str
    reads: tuple[Term, ...] = ()
    tables: tuple[str, ...] = ()


@dataclass(frozen=True)
class Each:
    """An aggregate's operand, in each of the rows that it ranges over."""

    terms: tuple[Term, ...]


@dataclass(frozen=True)
class Apply:
    """A function or an aggregation of `nodes`. An aggregation's `at` comes after its `Each`es."""

    function: str
    operands: tuple[Term, ...]


BLANK = Literal(None)
RowMap = list[int | None]
_ROW_MAPS: WeakKeyDictionary[Sheet[Formula], tuple[RowMap, RowMap]] = WeakKeyDictionary()
TESTS: dict[str, Any] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "not": operator.not_,
}


def cell(table: Rows, row: int, column: str) -> Cell:
    return Cell(table.view.sheet.name, row, column, table.view.sheet)


def leaves(term: Term) -> Iterator["Cell | SettingCell | SelectionCell | Fixed"]:
    """What a term reads, from left to right and with repeats. A `Fixed` is not looked into."""
    match term:
        case Apply(operands=parts) | Each(terms=parts):
            for part in parts:
                yield from leaves(part)
        case Cell() | SettingCell() | SelectionCell() | Fixed():
            yield term


@dataclass(frozen=True)
class _Binder:
    home: Sheet[Formula]  # the finished table whose cell is asked for
    definition: Definition[Formula]
    sheet: Sheet[Formula]
    row: int

    def term(self, formula: Formula) -> Term:
        match formula:
            case nodes.Constant():
                return Literal(formula.value)
            case nodes.Reference():
                cells = self._cells(formula)
                return cells[0] if cells else BLANK
            case nodes.Worded():
                return self.term(formula.formula)
            case nodes.Call():
                return _applied(formula.function, [self.term(part) for part in formula.operands])
            case nodes.Aggregate():
                return self._aggregate(formula)
            case nodes.Setting():
                path, value = self._found(formula)
                is_cell = path is not None and type(value) in (int, float)
                return SettingCell(formula.name, path, value) if is_cell else Literal(value)
            case nodes.Selected():
                return Apply("selected", (self._selection(formula), self.term(formula.indicated)))
            case nodes.Opaque():
                return self._opaque(formula)
        raise TypeError(f"{formula!r} is not a node")

    def _found(self, node: Formula) -> Any:
        return self.definition.trace[id(node), self.sheet][self.row]

    def _cells(self, reference: nodes.Reference) -> list[Term]:
        sheet = reference.view.sheet if reference.view else self.sheet
        return [self._cell(sheet, row, reference.column) for row in self._found(reference)]

    def _cell(self, sheet: Sheet[Formula], row: int, column: str) -> Term:
        value = sheet.values(column)[row]
        if column in sheet.labels and (column not in sheet.keys or type(value) not in (int, float)):
            return Literal(value)
        if found := self._finished(sheet, row, column):
            return BLANK if found.value is None and found.term is None else found
        if definition := sheet.definition(column, row):
            return _Binder(self.home, definition, sheet, row).term(definition.formula)
        if value is None or column in sheet.labels:
            return Literal(value)
        return Fixed(value, column.replace("_", " "))

    def _finished(self, sheet: Sheet[Formula], row: int, column: str) -> Cell | None:
        home = self.home
        if sheet.name:
            return Cell(sheet.name, row, column, sheet)
        if sheet is not home.working or column not in home.columns:
            return None
        found = _row_maps(home)[1][row]
        return None if found is None else Cell(home.name, found, column, home)

    def _aggregate(self, node: nodes.Aggregate) -> Term:
        """Cells share aggregates, and aggregates share rows, so each is bound only once."""
        at = [] if node.at is None else [self.term(node.at)]
        if BLANK in at:
            return BLANK
        bound: dict[Any, Any] = self.definition.trace.setdefault((id(node), self.home, "terms"), {})
        rows = self._found(node)
        is_settled_here = node.function.endswith("_knot") and all(map(_is_fixed, at))
        if is_settled_here or rows not in bound:
            for row in rows:
                if row not in bound:
                    binder = _Binder(self.home, self.definition, node.among.sheet, row)
                    bound[row] = [binder.term(operand) for operand in node.operands]
            found = self._of_points(node, [bound[row] for row in rows], at)
            if is_settled_here:
                return found
            bound[rows] = found
        term: Term = bound[rows]
        if at and isinstance(term, Apply):
            return Apply(term.function, (*term.operands[:-1], *at))
        return term

    @staticmethod
    def _of_points(node: nodes.Aggregate, points: list[list[Term]], at: list[Term]) -> Term:
        given = [point for point in points if BLANK not in point]
        if node.function == "sum":
            given = [point for point in given if not _adds_nothing(point[0])]
        if not given:
            return Literal(OF_NO_ROWS.get(node.function))
        if node.function == "weighted_mean" and len(given) < len(points):
            return BLANK
        if node.function in OF_POINTS and all(_is_known(x) for _, x in given):
            given.sort(key=lambda point: _value(point[1]))
        if node.function.endswith("_knot") and all(map(_is_fixed, [*at, *(x for _, x in given)])):
            below = sum(_value(x) <= _value(at[0]) for _, x in given)
            lower = max(min(below, len(given) - 1) - 1, 0)
            return given[min(lower + (node.function == "upper_knot"), len(given) - 1)][0]
        return Apply(node.function, (*(Each(terms) for terms in zip(*given, strict=True)), *at))

    def _selection(self, node: nodes.Selected) -> SelectionCell:
        selection, key = node.selection, (id(node), self.sheet, "cells")
        if key not in self.definition.trace:
            chosen = node.selections.rows.filter(pl.col("name") == selection.name)
            values = dict(chosen.select(ADDRESS, "value").iter_rows())
            places = self.sheet.frame().with_columns(
                _segment=selection.row_segment, _key=selection.row_key, _at=selection.row_address
            )
            self.definition.trace[key] = {
                row: SelectionCell(selection.name, segment, place, values.get(at))
                for row, (segment, place, at) in enumerate(places["_segment", "_key", "_at"].rows())
            }
        found: SelectionCell = self.definition.trace[key][self.row]
        return found

    def _opaque(self, node: nodes.Opaque) -> Term:
        if (value := self._found(node)) is None:
            return BLANK
        reads = [
            term
            for read in node.reads
            for term in (
                self._cells(read) if isinstance(read, nodes.Reference) else [self.term(read)]
            )
            if not isinstance(term, Literal)
        ]
        return Fixed(value, node.description, tuple(reads), node.tables)


def _row_maps(table: Sheet[Formula]) -> tuple[RowMap, RowMap]:
    """The working row of each row of a finished table, and the reverse."""
    if (maps := _ROW_MAPS.get(table)) is None:
        working = table.working or table
        keys = tuple(key for key in table.keys if key in working.columns)

        def matched(sheet: Sheet[Formula], other: Sheet[Formula]) -> RowMap:
            index, columns = other.index(keys), [sheet.values(key) for key in keys]
            places = zip(*columns, strict=True) if columns else [()] * len(sheet)
            return [index[place][0] if place in index else None for place in places]

        maps = _ROW_MAPS[table] = matched(table, working), matched(working, table)
    return maps


def _applied(function: str, operands: list[Term]) -> Term:
    given = [operand for operand in operands if operand != BLANK]
    match function, operands:
        case "if", [Literal(value=passes), then, otherwise]:
            return then if passes else otherwise
        case "if", [_, then, otherwise]:
            return then if then == otherwise else Apply(function, tuple(operands))
        case "is_blank", [only] if only == BLANK or _is_given(only):
            return Literal(only == BLANK)
        case (("and" | "or"), _):
            decisive = Literal(function == "or")
            if decisive in operands:
                return decisive
            if function == "and" and BLANK in operands:
                return BLANK
            given = [operand for operand in given if operand != Literal(function == "and")]
            if not given:
                return Literal(function == "and")
            return given[0] if len(given) == 1 else Apply(function, tuple(given))
        case (("or_else" | "lesser" | "greater"), _):
            if function == "or_else":
                certain = (place for place, term in enumerate(given) if _is_given(term))
                given = given[: next(certain, len(given)) + 1]
            return Apply(function, tuple(given)) if len(given) > 1 else (*given, BLANK)[0]
    if len(given) < len(operands):
        return BLANK
    if function in TESTS and all(map(_is_fixed, operands)):
        return Literal(TESTS[function](*map(_value, operands)))
    return Apply(function, tuple(operands))


def _adds_nothing(term: Term) -> bool:
    if isinstance(term, Apply) and term.function == "if":
        return all(map(_adds_nothing, term.operands[1:]))
    return term in (BLANK, Literal(0))


def _is_known(term: Term) -> bool:
    return not isinstance(term, Apply | Each) and term.value is not None


def _value(term: Any) -> Any:
    return term.value


def _is_fixed(term: Term) -> bool:
    """Whether no edit to a figure can change it."""
    if isinstance(term, Fixed):
        return not (term.reads or term.tables)
    return isinstance(term, Literal) or (isinstance(term, Cell) and term.column in term.sheet.keys)


def _is_given(term: Term) -> bool:
    """Whether it has a value now, and no selection or test could take that away."""
    if isinstance(term, Cell) and term.value is not None:
        own = term.term
        return own is None or not _may_be_blank(own)
    if isinstance(term, Apply):
        return not _may_be_blank(term) and all(
            leaf.value is not None for leaf in leaves(term) if isinstance(leaf, Cell)
        )
    return _is_known(term)


def _may_be_blank(term: Term) -> bool:
    return term == BLANK or (isinstance(term, Apply) and any(map(_may_be_blank, term.operands)))
