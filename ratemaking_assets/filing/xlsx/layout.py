"""The workbook's sheets, and the address of every figure, setting and selection on them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

import polars as pl

from ratemaking_assets.filing.listings import Listing, as_triangle, text_listing
from ratemaking_assets.filing.outline import Filing, Part
from ratemaking_assets.filing.settings import Path, entries, path_words, value_words
from ratemaking_assets.filing.wording import Spellings
from ratemaking_assets.filing.xlsx.sheets import FIRST_ROW, Entry, Sheet, sheet_of
from ratemaking_assets.formulas.to_excel import Address
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import SETTINGS
from ratemaking_assets.settings.selections import Selection

SETTING_COLUMN = 3
SelectionKey = tuple[str, str | None, str | None]  # its name, segment and key


@dataclass(frozen=True)
class Tab:
    """A listing on its sheet."""

    part: Part
    listing: Listing
    sheet: Sheet
    rows: Sequence[int]  # the sheet's row for each of the listing's

    @classmethod
    def of(cls, part: Part, listing: Listing, *, by_age: bool = False) -> "Tab":
        """`by_age` puts a triangle's rows of one age together, so that an average is a range."""
        order = list(range(len(listing.frame)))
        if by_age and listing.across:
            *leading, _ = [key.name for key in listing.keys if key != listing.across] or [""]
            frame = listing.frame.with_row_index("_row")
            group = pl.col("_row").min().over(leading or pl.lit(0))
            order = frame.sort(group, listing.across.name, "_row")["_row"].to_list()
        rows = [FIRST_ROW + at for _, at in sorted(zip(order, range(len(order)), strict=True))]
        return cls(part, listing, sheet_of(listing, rows), rows)

    def position(self, column: str) -> int:
        return [each.name for each in self.listing.columns].index(column)


@dataclass(frozen=True)
class SelectionColumn:
    """The column beside an exhibit in which one kind of selection is typed."""

    tab: Tab
    selection: Selection
    position: int


class Layout:
    def __init__(self, filing: Filing, *, is_live: bool = True) -> None:
        self.filing = filing
        self.tabs = {tab.listing.name: tab for tab in _tabs(filing, is_live)}
        self.columns: dict[tuple[str, str], tuple[Tab, int]] = {
            (name, column.name): (tab, position)
            for name, tab in self.tabs.items()
            if tab.listing.is_table
            for position, column in enumerate(tab.listing.columns)
        }
        self.settings: dict[tuple[str, Path], Address] = {}
        self._place_settings()
        self.selection_columns: dict[str, SelectionColumn] = {}
        self.selections: dict[SelectionKey, Address] = {}
        self._place_selections()

    def _place_settings(self) -> None:
        sheet = self.tabs[SETTINGS].sheet
        for row, entry in enumerate(entries(self.filing.review), FIRST_ROW):
            path = tuple(map(str, entry.path))
            self.settings[entry.name, path] = Address(sheet.name, row, SETTING_COLUMN)
            if type(entry.value) in (int, float):
                sheet.cells[row, SETTING_COLUMN] = Entry(entry.value, ("left",))
            elif isinstance(entry.value, date):
                sheet.cells[row, SETTING_COLUMN] = Entry(entry.value, ("left",), "yyyy-mm-dd")

    def _place_selections(self) -> None:
        for name, exhibit in self.filing.review.line.exhibits.items():
            if (tab := self.tabs.get(name)) is None:
                continue
            for position, selection in enumerate(exhibit.selects, len(tab.listing.columns)):
                self.selection_columns[selection.name] = SelectionColumn(tab, selection, position)
                places = tab.listing.frame.with_columns(
                    _segment=selection.row_segment, _key=selection.row_key
                )
                for row, (segment, key) in zip(
                    tab.rows, places["_segment", "_key"].rows(), strict=True
                ):
                    address = Address(tab.sheet.name, row, position)
                    self.selections.setdefault((selection.name, segment, key), address)


def _tabs(filing: Filing, is_live: bool) -> Iterator[Tab]:
    """A triangle has a second sheet, with a column for each age."""
    for part, listings in filing.parts.items():
        for listing in listings:
            shown = _by_value(filing.review, listing) if listing.name == SETTINGS else listing
            is_averaged = is_live and listing.is_triangle and bool(listing.footnotes)
            yield Tab.of(part, shown, by_age=is_averaged)
            if listing.is_triangle and listing.is_table:
                yield Tab.of(part, as_triangle(filing.review, listing))


def _by_value(review: Review, settings: Listing) -> Listing:
    """The settings with a row for each value, so that each number has a cell."""
    spelled = Spellings.of(review)
    rows = [
        (
            entry.section,
            entry.label,
            path_words(entry.path, spelled),
            value_words(entry.value, spelled),
            entry.meaning,
        )
        for entry in entries(review)
    ]
    labels = ("Section", "Setting", "Applies to", "Value", "Meaning")
    listing = text_listing(
        SETTINGS, settings.description, dict(zip(labels, labels, strict=True)), rows
    )
    return replace(listing, number=settings.number)
