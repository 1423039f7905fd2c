"""An exhibit's footnotes: one for each column, with every operand where a reader can find it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ratemaking_assets.filing.listings import Listing
from ratemaking_assets.filing.outline import MOST_PRINTED_ROWS, Filing, is_printed
from ratemaking_assets.filing.rate_pages import PAGE
from ratemaking_assets.filing.settings import setting_label
from ratemaking_assets.filing.wording import in_words, joined, plain, running
from ratemaking_assets.formulas.footnotes import (
    UNLESS_SELECTED,
    Case,
    ColumnName,
    Piece,
    SettingName,
    TableName,
)
from ratemaking_assets.graph.declarations import SELECTIONS, SETTINGS
from ratemaking_assets.schemas.fields import TOTAL, Column, Kind

SELECTED_VALUES = "selected_values"


class Run(NamedTuple):
    """A stretch of a note. A name has its exhibit if that is another, and its column's number."""

    text: str
    is_name: bool = False
    exhibit: str = ""
    column: int | str | None = None  # of the settings, the section


class Note(NamedTuple):
    number: int | None
    runs: list[Run]
    is_formula: bool


def column_notes(filing: Filing, listing: Listing, *, on_page: bool) -> list[Note]:
    """On a page, columns have numbers, and one that is not printed has a note if it is read."""
    writer = _Writer(filing, listing, on_page)
    pending = list(listing.printed if on_page else listing.values)
    notes = []
    for column in pending:
        if note := writer.note(column):
            notes.append(note)
        pending += [read for read in map(listing.column, writer.unprinted) if read not in pending]
    notes += writer.totals()
    if sources := writer.sources():
        notes.append(Note(None, [Run("Computed from "), *sources, Run(".")], is_formula=True))
    return notes


def remarks(filing: Filing, listing: Listing) -> Iterator[str]:
    """The sentences below the footnotes."""
    yield from listing.remarks
    source = filing.listings.get(listing.name.removesuffix(PAGE))
    if listing.terms and source and not listing.is_table:
        yield f"Exhibit {source.number} shows the calculation."
    if any(listing.selected.values()) and "selected" not in listing.formats:
        number = filing.listings[SELECTED_VALUES].number
        is_left_out = all(rows <= listing.unused for rows in listing.selected.values())
        what = "is excluded by a selection" if is_left_out else "is a selection"
        yield f"A shaded figure {what}. Exhibit {number} gives the reason."


def as_text(runs: Sequence[Run]) -> str:
    return "".join(f"{run.text} [{run.exhibit}]" if run.exhibit else run.text for run in runs)


@dataclass
class _Writer:
    filing: Filing
    listing: Listing
    on_page: bool

    def __post_init__(self) -> None:
        self.unprinted: dict[str, None] = {}  # its own columns that a formula reads
        self._totals: dict[Case, list[Column]] = {}  # the columns that share a total's formula

    def note(self, column: Column) -> Note | None:
        number = self.listing.numbers.get(column.name) if self.on_page else None
        cases = self.listing.footnotes.get(column.name, ())
        label = Run(column.label, is_name=True)
        if len(cases) > 1 and cases[-1].rows == TOTAL and self._is_shared(cases[-1]):
            self._totals.setdefault(cases[-1], []).append(column)
            cases = cases[:-1]
        if not cases or self._is_unwritten(cases):
            meaning = Run(f": {running(plain(column.description))}")
            is_noted = column.description and column.kind is not Kind.TEXT
            return Note(number, [label, meaning], is_formula=False) if is_noted else None
        first, *others = cases
        if all(of.is_copy and self._is_unshown(of.pieces[0]) for of in cases):
            first, others = replace(first, rows=""), []
        if others and not first.rows and all(isinstance(piece, str) for piece in first.pieces):
            first, *others = *others, first  # a constant is the exception, not the rule
        match first:
            case Case(rows="", pieces=(ColumnName(table=str()) as source,)):
                runs, is_formula = [label, *self._copied(column, source)], bool(others)
            case Case(rows=""):
                runs, is_formula = [label, Run(" = "), *self._formula(first, column)], True
            case _:
                runs, is_formula, others = [label], True, [first, *others]
        for case in others:
            rows = self.listing.spelled.within(case.rows)
            runs.append(Run(f". For {_rows(rows)}: " if rows else ". Otherwise: "))
            runs += self._formula(case, column)
        return Note(number, [*runs, Run(".")], is_formula)

    def _formula(self, case: Case, column: Column) -> list[Run]:
        pieces = list(case.pieces)
        if case.is_copy and self._is_unshown(pieces[0]):
            return [Run("input data")]
        if (
            self.on_page
            and pieces[0] == UNLESS_SELECTED
            and column.name not in self.listing.selected
        ):
            del pieces[0]
        places = re.fullmatch(r", to ([2-9]) places", str(pieces[-1]))
        if places and column.kind is Kind.CHANGE:
            digits = int(places[1]) - 2
            pieces[-1] = f", to the nearest {10**-digits:.{digits}f}%"
        runs = [run for piece in pieces for run in self._runs(piece)]
        # A formula's operands must be printed. A fit or a solved value only names its sources.
        return runs if case.is_live or not self.on_page else list(map(self._on_paper, runs))

    def _copied(self, column: Column, source: ColumnName) -> list[Run]:
        if self._is_unshown(source):
            meaning = running(plain(column.description)).removesuffix(".")
            return [Run(f": {meaning} (input data)" if meaning else ": input data")]
        return [Run(": from "), *self._source(column, source)]

    def _is_unshown(self, source: Piece) -> bool:
        """Supplied data that no other page shows are described here, and not referred to."""
        if not isinstance(source, ColumnName):
            return False
        review, name = self.filing.review, source.table or ""
        table = self.filing.listings.get(name)
        if not self.on_page or table is None or name not in review.line.inputs or review.step(name):
            return False
        return source.column not in table.numbers and not table.column(source.column).key

    def totals(self) -> Iterator[Note]:
        for case, columns in self._totals.items():
            numbers = self.listing.numbers if self.on_page else {}
            names = [
                f"({numbers[of.name]})" if of.name in numbers else running(of.label)
                for of in columns
            ]
            runs = self._formula(case, columns[0])
            yield Note(
                None, [Run(f"Totals of {joined(names)} = "), *runs, Run(".")], is_formula=True
            )

    def _is_shared(self, case: Case) -> bool:
        return sum(case in cases for cases in self.listing.footnotes.values()) > 1

    def sources(self) -> list[Run]:
        """The tables behind the columns that have no formula."""
        if self.listing.links or not any(map(self._is_unwritten, self.listing.footnotes.values())):
            return []
        tables = self.filing.listings
        named = [name for name in self._reads if name in tables and name != SELECTIONS]
        named = [name for name in named if is_printed(tables[name]) or not self.on_page]
        return [run for name in named for run in (Run(", "), *self._runs(TableName(name)))][1:]

    @cached_property
    def _reads(self) -> tuple[str, ...]:
        step = self.filing.review.step(self.listing.name) if self.listing.is_table else None
        return step.reads if step else ()

    def _is_unwritten(self, cases: Sequence[Case]) -> bool:
        """Whether a column came from a frame, so that all its table reads stands for a formula."""
        named = {of.table for case in cases for of in case.pieces if isinstance(of, TableName)}
        return not any(case.is_live for case in cases) and named >= set(self._reads)

    def _source(self, column: Column, source: ColumnName) -> list[Run]:
        """Where a copied column comes from."""
        first, *others = self._column(source)
        titles = {table.number: table.title for table in self.filing.listings.values()}
        if first.exhibit:
            title = running(titles[first.exhibit].removesuffix(": calculation"))
            is_evident = first.column is not None or first.text == running(column.label)
            first = first._replace(text=title if is_evident else f"{title}, {first.text}")
        return [first, *others]

    def _runs(self, piece: Piece) -> list[Run]:
        tables = self.filing.listings
        match piece:
            case ColumnName():
                return self._column(piece)
            case SettingName(name):
                section = in_words("_".join(name.split(".")[:-1])) or None
                label = setting_label(self.filing.review.settings, name)
                return [Run(running(label), True, tables[SETTINGS].number, section)]
            case TableName(name):
                table = tables.get(SELECTED_VALUES if name == SELECTIONS else name)
                title = table.title if table else in_words(name)
                return [Run(running(title), True, table.number if table else "")]
        return [Run(self.listing.spelled.within(plain(f"|{piece}|"))[1:-1])]

    def _column(self, name: ColumnName) -> list[Run]:
        table = self.filing.listings.get(name.table) if name.table else self.listing
        rows = [Run(f" ({self.listing.spelled.within(name.rows)})")] if name.rows else []
        if table is None:
            return [Run(running(in_words(name.column)), True), *rows]
        column = table.column(name.column)
        number = table.numbers.get(name.column) if self.on_page else None
        if self.on_page and number is None and not column.key:
            match table.footnotes.get(name.column):
                case [Case(pieces=(ColumnName(table=str()) as source,))]:
                    qualifier = ", ".join(filter(None, [source.rows, name.rows]))
                    return self._column(replace(source, rows=qualifier))
            if table is self.listing:
                self.unprinted[name.column] = None
        if table is self.listing:
            return [Run(running(column.label), True, "", number), *rows]
        return [Run(_foreign_label(table, column), True, table.number, number), *rows]

    def _on_paper(self, run: Run) -> Run:
        """Without a reference to a table that a page leaves out, unless it is too long to print."""
        for table in self.filing.listings.values():
            if table.number == run.exhibit and not is_printed(table):
                return run if len(table.frame) > MOST_PRINTED_ROWS else run._replace(exhibit="")
        return run


def _foreign_label(table: Listing, column: Column) -> str:
    """A label of one word, such as "Factor", says little away from its table."""
    label, title = running(column.label), running(table.title)
    if label == "value":
        return title
    is_table_itself = " " not in label and title.removesuffix("s").endswith(label)
    return title.removesuffix("s") if is_table_itself and not label.endswith("s") else label


def _rows(rows: str) -> str:
    return "the total" if rows == TOTAL else rows
