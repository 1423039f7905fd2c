"""A table as the filing package shows it, on a page or on a sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import polars as pl

from ratemaking_assets.analysis.display import shown_value, shown_values
from ratemaking_assets.filing.wording import in_words, plain, running
from ratemaking_assets.graph import Chart, Exhibit, Review
from ratemaking_assets.graph.declarations import SELECTIONS
from ratemaking_assets.schemas.common.judgment import Selected
from ratemaking_assets.schemas.fields import TOTAL, Column, Kind
from ratemaking_assets.settings.selections import ADDRESS

AGE = "age"
MOST_PLACES = 8


@dataclass(frozen=True, kw_only=True)
class Listing:
    name: str
    title: str
    description: str
    columns: tuple[Column, ...]
    frame: pl.DataFrame
    number: str = ""
    formula: str = ""
    reads: tuple[str, ...] = ()
    chart: Chart | None = None
    totals: frozenset[int] = frozenset()  # positions of rows
    selected: Mapping[str, frozenset[int]] = field(default_factory=dict)  # the same, by column
    formats: Mapping[str, Sequence[Column]] = field(default_factory=dict)  # where rows differ

    @property
    def keys(self) -> list[Column]:
        return [column for column in self.columns if column.key]

    @property
    def values(self) -> list[Column]:
        return [column for column in self.columns if not column.key]

    @property
    def across(self) -> Column | None:
        return next((column for column in reversed(self.keys) if column.across), None)

    @property
    def is_triangle(self) -> bool:
        return self.across is not None and self.across.name == AGE

    def column(self, name: str) -> Column:
        return {column.name: column for column in self.columns}[name]

    @cached_property
    def texts(self) -> dict[str, list[str]]:
        """Each column's cells as they are read."""
        return {column.name: self._texts(column) for column in self.columns}

    def row_title(self, keys: Sequence[Column], row: int) -> str:
        return " · ".join(filter(None, (self.named(key, row) for key in keys)))

    def named(self, key: Column, row: int) -> str:
        """A key's value away from its column: "Territory 04", but just "Owners"."""
        text = self.texts[key.name][row]
        if not text or key.name in self._self_evident_keys:
            return text
        return f"{key.label}: {running(text)}" if text[0].isalpha() else f"{key.label} {text}"

    @cached_property
    def _self_evident_keys(self) -> set[str]:
        return {
            key.name
            for key in self.keys
            if key.name in ("segment", "name")
            or key.kind in (Kind.TEXT, Kind.YEAR)
            or (key.kind is Kind.NAME and any(" " in text for text in self.texts[key.name]))
        }

    def _texts(self, column: Column) -> list[str]:
        values = self.frame[column.name]
        if formats := self.formats.get(column.name):
            return list(map(shown_value, values, formats))
        texts = shown_values(values, column).to_list()
        if column.kind is Kind.NAME:
            return list(map(in_words, texts))
        if column.totals or column.choices or column.kind in (Kind.CODE, Kind.FLAG):
            return [in_words(text) if _is_name(text, column) else text for text in texts]
        return texts


def listing_of(review: Review, name: str) -> Listing:
    """An input or exhibit of the review."""
    node, frame = review.line.nodes[name], review.table(name)
    listing = Listing(
        name=name,
        title=node.title,
        description=plain(node.description),
        columns=node.schema.columns(),
        frame=frame,
        totals=_positions(frame, node.schema.is_total())
        if node.schema.has_totals()
        else frozenset(),
    )
    if not isinstance(node, Exhibit):
        return listing
    listing = replace(
        listing,
        formula=node.formula,
        reads=node.reads,
        chart=node.chart,
        selected=_selected_cells(review, node),
    )
    return _on_selections(review, listing) if issubclass(node.schema, Selected) else listing


def as_triangle(listing: Listing) -> Listing:
    """The last column, with a column for each age."""
    keys, result = [key for key in listing.keys if key.name != AGE], listing.values[-1]
    chosen = [row for rows in listing.selected.values() for row in rows]
    cells = listing.frame.with_columns(chosen=pl.int_range(pl.len()).is_in(chosen))
    ages = cells[AGE].unique().sort()
    figures, marks = (
        cells.pivot(AGE, ages, index=[key.name for key in keys], values=values)
        for values in (result.name, "chosen")
    )
    by_age = [replace(result, name=str(age), label=f"Age {age}", description="") for age in ages]
    return Listing(
        name=f"{listing.name}_by_age",
        title=f"{listing.title}, by age",
        description=f"{result.label}: {running(plain(result.description))}",
        number=listing.number,
        columns=(*keys, *by_age),
        frame=figures,
        selected={column.name: _positions(marks, pl.col(column.name)) for column in by_age},
    )


def _selected_cells(review: Review, exhibit: Exhibit) -> dict[str, frozenset[int]]:
    cells: dict[str, frozenset[int]] = {}
    for selection in exhibit.selects:
        chosen = review.table(SELECTIONS).filter(name=selection.name).select(ADDRESS)["address"]
        is_chosen = selection.row_address.is_in(chosen.to_list())
        has_value = pl.col(selection.selected).is_not_null()
        if rows := _positions(review.table(exhibit.name), is_chosen & has_value):
            cells[selection.selected] = rows | cells.get(selection.selected, frozenset())
    return cells


def _on_selections(review: Review, listing: Listing) -> Listing:
    """Each row's key in words, and its values in the format of the figure that it replaces."""
    keys, formats = [], []
    for name, key, value in listing.frame.select("name", "key", "selected").rows():
        selection, exhibit = review.line.selections[name]
        columns = map(exhibit.schema.column_named, selection.key)
        parts = zip(columns, key.split("|"), strict=False) if key else ()
        words = [_key_words(column, part.strip()) for column, part in parts]
        keys.append(", ".join([*words[:1], *map(running, words[1:])]))
        column = exhibit.schema.column_named(selection.selected)
        exact = (n for n in range(column.places, MOST_PLACES) if round(value, n) == value)
        formats.append(replace(column, places=next(exact, MOST_PLACES)))
    return replace(
        listing,
        frame=listing.frame.with_columns(key=pl.Series(keys, dtype=pl.String)),
        columns=tuple(
            replace(column, label="Applies to") if column.name == "key" else column
            for column in listing.columns
        ),
        formats=dict.fromkeys(("indicated", "selected", "alternative"), formats),
        selected={"selected": frozenset(range(len(keys)))},
    )


def _key_words(column: Column, value: str) -> str:
    return in_words(value) if column.kind is Kind.NAME else f"{column.label} {value}"


def _is_name(text: str, column: Column) -> bool:
    """Among codes, `statewide` is a word of ours and `HO_3` is the user's."""
    is_ours = text == TOTAL or text in column.totals or text in column.choices
    return is_ours or (text.islower() and text[0].isalpha() and column.kind is not Kind.TEXT)


def _positions(frame: pl.DataFrame, condition: pl.Expr) -> frozenset[int]:
    return frozenset(frame.with_columns(condition.alias("found"))["found"].arg_true())
