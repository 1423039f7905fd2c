"""The tables of judgment, with names in words and each selection in its figure's format."""

from dataclasses import replace

import polars as pl

from ratemaking_assets.filing.listings import Link, Listing, cells_of, positions, text_listing
from ratemaking_assets.filing.settings import in_words_by_setting
from ratemaking_assets.filing.wording import Spellings, in_words, running
from ratemaking_assets.graph import Chart, Review
from ratemaking_assets.schemas.common.judgment import STEP
from ratemaking_assets.schemas.fields import Column, Kind
from ratemaking_assets.settings.selections import ADDRESS

JUDGMENT_SETTINGS = "judgment_settings"
MOST_PLACES, LEAST_DRAWN = 8, 0.00005
EFFECTS = ("indicated_move", "filed_move")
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
    if EFFECTS[0] in listing.frame.columns:
        listing = _with_chart(listing)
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


def judgment_settings(review: Review, listing: Listing) -> Listing:
    """The exhibit of that name, with its settings in words."""
    bases = dict(listing.frame.select("setting", "basis").iter_rows())
    rows = []
    for entry, words in in_words_by_setting(review, listing.spelled):
        found = [basis for name, basis in bases.items() if f"{name}.".startswith(f"{entry.name}.")]
        if found and entry.value is not None:
            rows.append((entry.section, entry.label, words, in_words(found[0])))
    labels = {"section": "Section", "setting": "Parameter", "value": "Value", "basis": "Basis"}
    return text_listing(
        listing.name, listing.description, labels, rows, keys=2, title=listing.title
    )


def _with_chart(sensitivity: Listing) -> Listing:
    """Departures apart from tests of a step. The table says why the others have no effect."""
    moves = pl.max_horizontal(pl.col(EFFECTS).abs()) >= LEAST_DRAWN
    groups = {
        "Against the indication or the default": moves & (pl.col("basis") != STEP),
        "Against one step less, as a test": moves & (pl.col("basis") == STEP),
    }
    rows = {title: sorted(positions(sensitivity.frame, test)) for title, test in groups.items()}
    drawn = {title: members for title, members in rows.items() if members}
    remark = "The chart leaves out each selection whose effects both round to 0.00%."
    is_partial = 0 < sum(map(len, drawn.values())) < len(sensitivity.frame)
    notes = sensitivity.frame["note"].drop_nulls().unique(maintain_order=True)
    marks = {note: f"Note {number}" for number, note in enumerate(notes, 1)}
    return replace(
        sensitivity,
        frame=sensitivity.frame.with_columns(pl.col("note").replace(marks)),
        on_page=frozenset(sensitivity.frame.columns) - {"indicated"},
        chart=Chart("bar", x="name", y=EFFECTS),
        chart_rows=drawn,
        remarks=(
            *(f"{mark}. {note}" for note, mark in marks.items()),
            *sensitivity.remarks,
            *[remark] * is_partial,
        ),
    )


def _key_words(column: Column, value: str, spelled: Spellings) -> str:
    is_name = column.kind is Kind.NAME or (value.islower() and value[0].isalpha())
    if column.kind in (Kind.WHOLE, Kind.DOLLARS) and value.isdigit():
        value = f"{int(value):,}"
    return spelled(value) if is_name else f"{column.label} {value}"
