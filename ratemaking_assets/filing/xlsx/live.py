"""Puts formulas in the cells, and marks the inputs and the values that no formula can give."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ratemaking_assets.filing.listings import Link
from ratemaking_assets.filing.outline import Part
from ratemaking_assets.filing.wording import capitalized, plain, running
from ratemaking_assets.filing.xlsx.layout import Layout, Tab
from ratemaking_assets.filing.xlsx.sheets import (
    BY_AGE,
    FIRST_ROW,
    HEADER_ROW,
    Entry,
    Sheet,
    fits_excel,
    number_format,
)
from ratemaking_assets.formulas.cells import (
    Apply,
    Cell,
    Fixed,
    SelectionCell,
    SettingCell,
    Term,
    cell,
    leaves,
)
from ratemaking_assets.formulas.footnotes import Case, ColumnName, SettingName, TableName
from ratemaking_assets.formulas.to_excel import Address, Written, excel_formula
from ratemaking_assets.graph.declarations import RECORDS, SELECTIONS, SETTINGS
from ratemaking_assets.schemas.fields import Column
from ratemaking_assets.settings.selections import ADDRESS

FIXED_VALUES = "Fixed values"
Source = tuple[str, str | None]  # a table and a column, setting or selection; or the whole table


@dataclass
class Calculation:
    """How one sheet is calculated."""

    reads: set[str] = field(default_factory=set)  # the tables that its formulas refer to
    fixed_from: set[Source] = field(default_factory=set)  # what its fixed values depend on
    fixed_columns: dict[str, None] = field(default_factory=dict)
    live_columns: set[str] = field(default_factory=set)  # those that have any formula
    fixed_terms: dict[str, None] = field(default_factory=dict)  # values within its formulas


class LiveCells:
    """Changes the layout's sheets in place."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.review = layout, layout.filing.review
        self.calculations = {name: Calculation() for name in layout.tabs}
        self.columns_read: set[tuple[str, str]] = set()
        self.settings_read: set[Address] = set()
        self.selections_read: dict[str, dict[Address, float | None]] = defaultdict(dict)
        self.fixed_values = Sheet.titled(
            FIXED_VALUES,
            FIXED_VALUES,
            "Values that formulas use, and that no cell formula can give.",
            ["Exhibit", "Column", "What it is", "Value"],
            [10, 34, 70, 16],
        )
        self._fixed_addresses: dict[tuple[str, str, object], Address] = {}
        self._private = {name for name, tab in layout.tabs.items() if tab.part is Part.WORKING}
        for tab in layout.tabs.values():
            for column in tab.listing.values:
                if column.is_number:
                    self._fill(tab, column)
        self._mark_inputs()
        self._offer_selections()

    def share(self, *, with_policies: bool = False) -> tuple[int, int]:
        """Of the computed columns outside the records, those with only formulas, and all.

        What is summed or solved on the policies is of the records too, unless `with_policies`.
        """
        live = total = 0
        for name, exhibit in self.review.line.exhibits.items():
            if exhibit.stage != RECORDS and name in self.calculations.keys() - self._private:
                found = self.calculations[name]
                live += len(found.live_columns.difference(found.fixed_columns))
                reads_policies = not set(exhibit.reads).isdisjoint(self.review.line.records)
                if reads_policies and not with_policies:
                    total += len(found.live_columns.difference(found.fixed_columns))
                else:
                    total += len(found.live_columns.union(found.fixed_columns))
        return live, total

    def _fill(self, tab: Tab, column: Column) -> None:
        listing, sheet, at = tab.listing, tab.sheet, tab.position(column.name)
        found = self.calculations[listing.name]
        cases, links = listing.footnotes.get(column.name, ()), listing.links.get(column.name)
        if not cases and not links and (not listing.is_table or self._is_supplied(listing.name)):
            return
        if listing.name.endswith(BY_AGE) and self._is_supplied(listing.name.removesuffix(BY_AGE)):
            self._type_in_triangle(tab, at, links or ())
            return
        is_fixed = bool(cases) and not any(case.is_live for case in cases)
        rows = self.review.rows(listing.name) if cases and not is_fixed else None
        written: Written = {}
        for row, value in enumerate(listing.frame[column.name].to_list()):
            term = links[row] if links else None
            if term is None and rows is not None:
                term = cell(rows, row, column.name).term
            formula = ""
            if term is not None and not isinstance(term, Fixed):
                locate = _Locator(self, tab, column, term)
                formula = excel_formula(
                    term, locate, sheet.name, is_blank=value is None, written=written
                )
            if formula and fits_excel(formula):
                sheet.calculate(tab.rows[row], at, formula)
                if value is not None:
                    found.live_columns.add(column.name)
            elif value is not None:
                sheet.mark(tab.rows[row], at, "fixed")
                found.fixed_columns[column.name] = None
                if term is not None:
                    found.fixed_from.update(_sources(term))
        if is_fixed and column.name in found.fixed_columns:
            found.fixed_from.update(_named_sources(listing.name, cases))

    def _is_supplied(self, table: str) -> bool:
        return table in self.review.line.inputs and self.review.step(table) is None

    def _type_in_triangle(self, tab: Tab, at: int, links: Sequence[Link]) -> None:
        """A supplied triangle is typed in its own shape, and its list of cells refers to that."""
        for row, link in enumerate(links, FIRST_ROW):
            if isinstance(link, Cell) and link.value is not None:
                listed = self.layout.tabs[link.table]
                place = listed.rows[link.row], listed.position(link.column)
                listed.sheet.calculate(*place, f"={tab.sheet.reference(row, at)}")
                tab.sheet.mark(row, at, "input")

    def address(self, term: Cell | SettingCell | SelectionCell, reader: Tab) -> Address | None:
        if isinstance(term, Cell):
            place = self.layout.columns.get((term.table, term.column))
            if place is None or (term.table in self._private and reader.part is not Part.WORKING):
                return None
            self.calculations[reader.listing.name].reads.add(term.table)
            self.columns_read.add((term.table, term.column))
            return Address(place[0].sheet.name, place[0].rows[term.row], place[1])
        if isinstance(term, SettingCell):
            if address := self.layout.settings.get((term.name, tuple(map(str, term.path)))):
                self.settings_read.add(address)
        elif address := self.layout.selections.get((term.name, term.segment, term.key)):
            self.selections_read[term.name][address] = term.value
        return address

    def fixed_address(self, term: Fixed, reader: Tab, column: Column) -> Address | None:
        if reader.part is Part.WORKING or type(term.value) not in (int, float):
            return None
        found = self.calculations[reader.listing.name]
        found.fixed_from.update(_sources(term))
        key = reader.listing.name, term.description, term.value
        if key not in self._fixed_addresses:
            row = FIRST_ROW + len(self._fixed_addresses)
            description = plain(term.description)
            texts = reader.listing.number, column.label, capitalized(description)
            for at, text in enumerate(texts):
                self.fixed_values.cells[row, at] = Entry(text, ("left",))
            self.fixed_values.cells[row, len(texts)] = Entry(term.value, ("right", "fixed"))
            self._fixed_addresses[key] = Address(FIXED_VALUES, row, len(texts))
            found.fixed_terms[running(description)] = None
        return self._fixed_addresses[key]

    def _mark_inputs(self) -> None:
        """Only the cells that something is computed from."""
        sources = {source for of in self.calculations.values() for source in of.fixed_from}
        for name, tab in self.layout.tabs.items():
            if not self._is_supplied(name) or name == SELECTIONS:
                continue
            tab.sheet.is_input = True
            for column in tab.listing.values:
                is_read = not {(name, column.name), (name, None)}.isdisjoint(sources)
                if column.is_number and (is_read or (name, column.name) in self.columns_read):
                    at = tab.position(column.name)
                    for row in tab.listing.frame[column.name].is_not_null().arg_true():
                        if not tab.sheet.cells[tab.rows[row], at].formula:
                            tab.sheet.mark(tab.rows[row], at, "input")
        for address in self.settings_read:
            self.layout.tabs[SETTINGS].sheet.mark(address.row, address.column, "input")

    def _offer_selections(self) -> None:
        """A selection in force is typed in the table of selections, and shown by its exhibit."""
        listed = self.layout.tabs.get(SELECTIONS)
        chosen = self.review.table(SELECTIONS).select("name", ADDRESS).rows()
        for name, cells in self.selections_read.items():
            column = self.layout.selection_columns[name]
            tab, selection, at = column.tab, column.selection, column.position
            selected = tab.listing.column(selection.selected)
            tab.sheet.widths += [18] * (at + 1 - len(tab.sheet.widths))
            label = f"Select: {running(selected.label)}"
            tab.sheet.cells[HEADER_ROW, at] = Entry(label, ("header", "right"))
            tab.sheet.heights[HEADER_ROW] = max(tab.sheet.heights[HEADER_ROW], 48)
            tab.sheet.ranges[at] = max(of.row for of in cells), selection.low, selection.high
            found = tab.listing.frame.with_columns(selection.row_address)["address"]
            addresses = dict(zip(tab.rows, found, strict=True))
            for address, value in cells.items():
                entry = Entry("" if value is None else value, ("right", "input", "boxed"))
                if value is not None and listed:
                    row = FIRST_ROW + chosen.index((name, addresses[address.row]))
                    listed.sheet.mark(row, listed.position("value"), "input")
                    source = listed.sheet.reference(row, listed.position("value"))
                    entry = entry._replace(formula=f'=IF(ISNUMBER({source}),{source},"")')
                tab.sheet.cells[address.row, at] = entry._replace(numbers=number_format(selected))


@dataclass
class _Locator:
    """Finds the cells of one formula."""

    cells: LiveCells
    tab: Tab
    column: Column
    term: Term

    def __call__(self, leaf: Cell | SettingCell | SelectionCell | Fixed) -> Address | None:
        if not isinstance(leaf, Fixed):
            return self.cells.address(leaf, self.tab)
        # A list of constants, such as the times of a fit, reads best within the formula.
        if leaf.reads or leaf.tables or leaf in _outside_lists(self.term):
            return self.cells.fixed_address(leaf, self.tab, self.column)
        return None


def _outside_lists(term: Term) -> Iterator[Term]:
    if isinstance(term, Apply):
        for operand in term.operands:
            yield from _outside_lists(operand)
    elif isinstance(term, Fixed):
        yield term


def _sources(term: Term) -> Iterator[Source]:
    for leaf in leaves(term):
        if isinstance(leaf, Fixed):
            yield from ((table, None) for table in leaf.tables)
            yield from (source for read in leaf.reads for source in _sources(read))
        elif isinstance(leaf, Cell):
            yield leaf.table, leaf.column
        else:
            yield SETTINGS if isinstance(leaf, SettingCell) else SELECTIONS, leaf.name


def _named_sources(table: str, cases: Iterable[Case]) -> Iterator[Source]:
    """From its footnote, which spares a look at each cell of a column that has no formulas."""
    for case in cases:
        for piece in case.pieces:
            match piece:
                case ColumnName():
                    yield piece.table or table, piece.column
                case SettingName():
                    yield SETTINGS, piece.name
                case TableName():
                    yield piece.table, None
