"""A table as the filing package shows it, on a page or on a sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

import polars as pl

from ratemaking_assets.analysis.display import shown_value, shown_values
from ratemaking_assets.filing.wording import Spellings, capitalized, in_words, plain, running
from ratemaking_assets.formulas.cells import Term, cell
from ratemaking_assets.formulas.footnotes import Case, footnotes
from ratemaking_assets.graph import Chart, Exhibit, Review
from ratemaking_assets.graph.declarations import SELECTIONS, Node
from ratemaking_assets.schemas.fields import TOTAL, Column, Kind
from ratemaking_assets.settings.selections import ADDRESS

AGE = "age"
MOST_PLACES = 6
Link: TypeAlias = "Term | None"  # what a cell of a view shows


@dataclass(frozen=True, kw_only=True)
class Listing:
    name: str
    title: str
    description: str
    columns: tuple[Column, ...]
    frame: pl.DataFrame
    number: str = ""
    is_table: bool = False  # it is the review's table of that name, and not a view of one
    footnotes: Mapping[str, Sequence[Case]] = field(default_factory=dict)
    remarks: tuple[str, ...] = ()  # sentences below the footnotes
    terms: tuple[tuple[str, str], ...] = ()  # labels and values above a rate page
    links: Mapping[str, Sequence[Link]] = field(default_factory=dict)  # by column
    on_page: frozenset[str] | None = None  # the columns to print, if not all
    chart: Chart | None = None
    chart_rows: Mapping[str, Sequence[int]] | None = None  # by heading, the bars to draw
    totals: frozenset[int] = frozenset()  # positions of rows
    selected: Mapping[str, frozenset[int]] = field(default_factory=dict)  # the same, by column
    formats: Mapping[str, Sequence[Column]] = field(default_factory=dict)  # where rows differ
    spelled: Spellings = field(default_factory=Spellings)

    @cached_property
    def keys(self) -> list[Column]:
        return [column for column in self.columns if column.key]

    @cached_property
    def values(self) -> list[Column]:
        return [column for column in self.columns if not column.key]

    @cached_property
    def across(self) -> Column | None:
        return next((column for column in reversed(self.keys) if column.across), None)

    @property
    def is_triangle(self) -> bool:
        return self.across is not None and self.across.name == AGE

    def column(self, name: str) -> Column:
        return self._by_name[name]

    @cached_property
    def _by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def texts(self) -> dict[str, list[str]]:
        """Each column's cells, formatted."""
        return {column.name: self._texts(column) for column in self.columns}

    @cached_property
    def printed(self) -> list[Column]:
        """The columns after the keys that a page shows. A computed triangle shows its result."""
        filled = [
            column
            for column in self.values
            if self.frame[column.name].count()
            and (self.on_page is None or column.name in self.on_page)
        ]
        if self.is_triangle:
            factors = [column for column in filled if column.kind is Kind.FACTOR]
            is_computed = any(case.is_live for cases in self.footnotes.values() for case in cases)
            return (factors or filled)[-1:] if is_computed else filled
        return sorted(filled, key=self.varies_across) if self.across else filled

    @cached_property
    def switch(self) -> Column | None:
        """In a triangle, the column of 0 or 1 that says which figures are used."""
        last = self.values[-1]
        if not self.is_triangle or not self.frame[last.name].count() or last in self.printed:
            return None
        return last if set(self.frame[last.name].drop_nulls()) <= {0, 1} else None

    @cached_property
    def unused(self) -> frozenset[int]:
        """The rows that the switch leaves out."""
        return positions(self.frame, pl.col(self.switch.name) == 0) if self.switch else frozenset()

    @cached_property
    def numbers(self) -> dict[str, int]:
        """The number of each printed column of figures."""
        figures = [column for column in self.printed if column.kind is not Kind.TEXT]
        return {column.name: number for number, column in enumerate(figures, 1)}

    def varies_across(self, column: Column) -> bool:
        others = [key.name for key in self.keys if key != self.across]
        lines = self.frame.n_unique(others) if others else 1
        return self.frame.n_unique([*others, column.name]) > lines

    def row_title(self, keys: Sequence[Column], row: int) -> str:
        return " · ".join(filter(None, (self.named(key, row) for key in keys)))

    def named(self, key: Column, row: int) -> str:
        """A key's value without its column heading: "Territory 04", but just "Owners"."""
        text = self.texts[key.name][row]
        if not text or key.name in self._self_evident_keys:
            return text
        return f"{key.label}: {running(text)}" if text[0].isalpha() else f"{key.label} {text}"

    @cached_property
    def _self_evident_keys(self) -> set[str]:
        return {
            key.name
            for key in self.keys
            if key.name in ("segment", "name", "year", "accident_year")
            or key.kind is Kind.TEXT
            or (key.kind is Kind.NAME and any(" " in text for text in self.texts[key.name]))
        }

    def _texts(self, column: Column) -> list[str]:
        values = self.frame[column.name]
        if formats := self.formats.get(column.name):
            return list(map(shown_value, values, formats))
        texts = shown_values(values, column).to_list()
        if column.kind is Kind.NAME:
            return list(map(self.spelled, texts))
        if column.totals or column.choices or column.kind in (Kind.CODE, Kind.FLAG):
            return [in_words(text) if _is_name(text, column) else text for text in texts]
        return texts


def listing_of(review: Review, name: str, spelled: Spellings | None = None) -> Listing:
    """An input or exhibit of the review."""
    node, frame = review.line.nodes[name], review.table(name)
    step = review.step(name)
    remarks = step.formula.split("\n\n") if step else []
    labels = {other: of.title for other, of in review.line.nodes.items()} if step else {}
    labels |= {column.name: column.label for column in node.schema.columns()}
    listing = Listing(
        name=name,
        title=node.title,
        description=plain(node.description),
        columns=tuple(
            _exact(column, frame[column.name]) if _is_quoted(column, node) else column
            for column in node.schema.columns()
        ),
        frame=frame,
        is_table=True,
        footnotes=footnotes(review.rows(name)),
        remarks=tuple(capitalized(plain(text, labels)) for text in remarks if text),
        totals=positions(frame, node.schema.is_total()),
        spelled=spelled or Spellings.of(review),
    )
    if not isinstance(node, Exhibit):
        return listing
    return replace(listing, chart=node.chart, selected=_selected_cells(review, node))


def text_listing(
    name: str,
    description: str,
    labels: Mapping[str, str],
    rows: Sequence[Sequence[str]],
    *,
    keys: int = 1,
    title: str = "",
) -> Listing:
    """A table of text, whose first `keys` columns are its keys."""
    return Listing(
        name=name,
        title=title or in_words(name),
        description=description,
        columns=tuple(
            Column(Kind.TEXT, "", column, label, key=position < keys)
            for position, (column, label) in enumerate(labels.items())
        ),
        frame=pl.DataFrame(rows, schema=dict.fromkeys(labels, pl.String), orient="row"),
    )


def cells_of(review: Review, table: str, column: str, rows: Sequence[int | None]) -> list[Link]:
    """Links to those rows of a table's column."""
    source = review.rows(table)
    return [None if row is None else cell(source, row, column) for row in rows]


def as_triangle(review: Review, listing: Listing) -> Listing:
    """The last printed column, with a column for each age."""
    keys = [key for key in listing.keys if key.name != AGE]
    result = (replace(listing, on_page=None).printed or listing.values)[-1]
    chosen = {row for rows in listing.selected.values() for row in rows}
    cells = listing.frame.with_row_index("_row")
    ages = cells[AGE].drop_nulls().unique().sort()
    figures, rows = (
        cells.pivot(AGE, ages, index=[key.name for key in keys], values=values)
        for values in (result.name, "_row")
    )
    by_age = [replace(result, name=str(age), label=f"Age {age}", description="") for age in ages]
    return Listing(
        name=f"{listing.name}_by_age",
        title=f"{listing.title}, by age",
        description=f"{result.label}: {running(plain(result.description))}",
        number=listing.number,
        columns=(*keys, *by_age),
        frame=figures,
        links={
            age.name: cells_of(review, listing.name, result.name, rows[age.name].to_list())
            for age in by_age
        },
        selected={
            age.name: frozenset(at for at, row in enumerate(rows[age.name]) if row in chosen)
            for age in by_age
        },
        spelled=listing.spelled,
    )


def positions(frame: pl.DataFrame, condition: pl.Expr) -> frozenset[int]:
    return frozenset(frame.with_columns(_found=condition)["_found"].arg_true())


def _is_quoted(column: Column, node: Node) -> bool:
    """Whether it is a filed rate or a supplied factor, which must be shown in full."""
    if isinstance(node, Exhibit):
        is_rate = column.is_number and column.kind not in (Kind.CHANGE, Kind.NUMBER)
        return column.name in node.rates and is_rate
    return column.kind in (Kind.FACTOR, Kind.RATIO, Kind.SHARE, Kind.NUMBER)


def _exact(column: Column, values: pl.Series) -> Column:
    """With the fewest places that show every value exactly, if any do."""
    figures = values.drop_nulls().cast(pl.Float64)
    for places in range(column.places, MOST_PLACES + 1):
        if ((figures - figures.round(places)).abs() < 1e-10).all():
            return replace(column, places=places)
    return column


def _selected_cells(review: Review, exhibit: Exhibit) -> dict[str, frozenset[int]]:
    cells: dict[str, frozenset[int]] = {}
    for selection in exhibit.selects:
        chosen = review.table(SELECTIONS).filter(name=selection.name).select(ADDRESS)["address"]
        is_chosen = selection.row_address.is_in(chosen.to_list())
        has_value = pl.col(selection.selected).is_not_null()
        if rows := positions(review.table(exhibit.name), is_chosen & has_value):
            cells[selection.selected] = rows | cells.get(selection.selected, frozenset())
    return cells


def _is_name(text: str, column: Column) -> bool:
    """Among codes, `statewide` is one of our names and `HO_3` is the user's."""
    is_ours = text == TOTAL or text in column.totals or text in column.choices
    return is_ours or (text.islower() and text[0].isalpha() and column.kind is not Kind.TEXT)
