"""Tables with a row for each selection, in words and in the format of the figure selected."""

from dataclasses import replace

import polars as pl

from ratemaking_assets.filing.listings import Link, Listing, cells_of
from ratemaking_assets.filing.wording import Spellings, running
from ratemaking_assets.graph import Review
from ratemaking_assets.schemas.fields import Column, Kind
from ratemaking_assets.settings.selections import ADDRESS

MOST_PLACES = 8
FIGURES = ("indicated", "selected", "alternative")


def by_selection(review: Review, listing: Listing) -> Listing:
    """A table of `name`, `segment` and `key`, linked to the cells that its selections replace."""
    keys, formats = [], []
    links: dict[str, list[Link]] = {"selected": []}
    addresses = {
        name: review.table(exhibit.name)
        .with_columns(selection.row_address)
        .select(pl.when(pl.col(selection.selected).is_not_null()).then("address"))
        .to_series()
        for name, (selection, exhibit) in review.line.selections.items()
        if name in listing.frame["name"]
    }
    rows = listing.frame.select("name", "key", "selected", ADDRESS)
    for name, key, value, address in rows.iter_rows():
        selection, exhibit = review.line.selections[name]
        columns = map(exhibit.schema.column_named, selection.key)
        parts = zip(columns, key.split("|"), strict=False) if key else ()
        words = [_key_words(column, part.strip(), listing.spelled) for column, part in parts]
        keys.append(", ".join([*words[:1], *map(running, words[1:])]))
        column = exhibit.schema.column_named(selection.selected)
        exact = (n for n in range(column.places, MOST_PLACES) if round(value, n) == value)
        formats.append(replace(column, places=next(exact, MOST_PLACES)))
        row = addresses[name].index_of(address)
        links["selected"] += cells_of(review, exhibit.name, selection.selected, [row])
        source = selection.indicated
        is_shown = isinstance(source, str) and source in exhibit.schema.names()
        found = cells_of(review, exhibit.name, str(source), [row if is_shown else None])
        links.setdefault("indicated", []).extend(found)
    return replace(
        listing,
        frame=listing.frame.with_columns(key=pl.Series(keys, dtype=pl.String)),
        columns=tuple(
            replace(column, label="Applies to") if column.name == "key" else column
            for column in listing.columns
        ),
        links=links,
        formats=dict.fromkeys(FIGURES, formats),
        selected={"selected": frozenset(range(len(keys)))},
    )


def _key_words(column: Column, value: str, spelled: Spellings) -> str:
    return spelled(value) if column.kind is Kind.NAME else f"{column.label} {value}"
