"""What a reader must be told beside the exhibits: warnings, sources, settings, fingerprints."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import reduce

import polars as pl

from ratemaking_assets.filing.listings import Listing
from ratemaking_assets.filing.wording import in_words, long_date, plain, running
from ratemaking_assets.folders.fingerprints import fingerprints
from ratemaking_assets.graph import Records, Review
from ratemaking_assets.graph.declarations import SELECTIONS, SETTINGS
from ratemaking_assets.schemas.fields import Column, Kind
from ratemaking_assets.settings.model import BySegment

WARNINGS, SOURCES, FINGERPRINTS = "warnings", "data_sources", "input_fingerprints"
BACK_SOLVED, IMPLIED = "back_solved_inputs", "implied_"
DIGEST = "sha256"
PLACES = ("segment", "group", "coverage", "peril", "column", "year")
AS_WRITTEN = ("file", "headings", "code", "claim_id")  # the user's own, to be found again


def warnings(review: Review) -> Listing:
    rows = []
    for warning in review.line.warnings:
        node = review.line.nodes[warning.table]
        found = review.flagged(warning)
        known = {column.name: column for column in node.schema.columns()}
        columns = tuple(known.get(name) or _column_for(found[name]) for name in found.columns)
        texts = Listing(name="", title="", description="", columns=columns, frame=found).texts
        heading = f"{node.title}: {running(plain(warning.description))}"
        for row in zip(*texts.values(), strict=True):
            cells = [(column, text) for column, text in zip(columns, row, strict=True) if text]
            keys = _phrase((column, text) for column, text in cells if column.key)
            figures = _phrase((column, text) for column, text in cells if not column.key)
            rows.append((heading, keys, figures))
    return _text_listing(
        WARNINGS,
        "Figures that a check singles out for a second look. None of them stops the calculation.",
        {"warning": "Warning", "place": "Where", "figures": "Figures"},
        rows,
        keys=2,
    )


def sources(review: Review) -> Listing:
    rows = [
        (node.title, plain(node.description), source)
        for name, node in review.line.inputs.items()
        if name != SELECTIONS and (source := source_of(review, name))
    ]
    return _text_listing(
        SOURCES,
        "The data behind the exhibits. The workbook has a sheet for each table but the records.",
        {"table": "Table", "holds": "What it holds", "source": "Source"},
        rows,
    )


def source_of(review: Review, name: str) -> str:
    """Where an input comes from; nothing for one that the review does without."""
    if isinstance(review.line.nodes[name], Records):
        return "Records, as supplied." if review.folder.files_of(name) else ""
    if review.table(name).is_empty():
        return ""
    if review.step(name):
        return "Derived from the records."
    files = review.folder.files_of(name)
    is_shared = bool(files) and not files[0].is_relative_to(review.folder.path)
    return "Supplied for all states." if is_shared else "Supplied for the state."


def back_solved(review: Review) -> Listing:
    rows = [
        (node.title, column.label, plain(column.description))
        for name, node in review.line.inputs.items()
        if not review.step(name)
        for column in node.schema.columns()
        if column.name.startswith(IMPLIED) and review.table(name)[column.name].count()
    ]
    listing = _text_listing(
        BACK_SOLVED,
        "These inputs were not observed. Each is the value that reproduces a printed result.",
        {"table": "Table", "column": "Column", "holds": "What it holds"},
        rows,
    )
    return replace(listing, title="Back-solved inputs")


def settings(review: Review) -> Listing:
    rows = []
    for name, value in review.settings.walk():
        *sections, own = name.split(".")
        section = reduce(getattr, sections, review.settings)
        meaning = plain(type(section).model_fields[own].description or "")
        if value is not None:
            heading = in_words("_".join(sections) or "general")
            words = value if name == "data_note" else _setting_words(value)
            rows.append((heading, in_words(own), str(words or "Default"), meaning))
    return _text_listing(
        SETTINGS,
        "The dates and parameters of the method, with the defaults that are in force.",
        {"section": "Section", "setting": "Setting", "value": "Value", "meaning": "Meaning"},
        sorted(rows, key=lambda row: row[0] != "General"),
        keys=2,
    )


def input_fingerprints(review: Review) -> Listing:
    found = fingerprints(review.folder, review.line.inputs)
    return _text_listing(
        FINGERPRINTS,
        "The SHA-256 digest of each file that the review was computed from. Any change to a file "
        "changes its digest.",
        {"file": "File", DIGEST: "SHA-256"},
        list(dict.fromkeys((each.file, each.sha256) for each in found)),
    )


def _setting_words(value: object) -> str:
    if isinstance(value, BySegment):
        return _setting_words(value.root)
    if isinstance(value, dict):
        return "\n".join(_entries(value))
    if isinstance(value, list | tuple):
        return ", ".join(map(_setting_words, value))
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, int | float):
        # A year takes no comma.
        return f"{value:,.15g}" if abs(value) > 2200 else f"{value:.15g}"
    return long_date(value) if isinstance(value, date) else in_words(str(value))


def _entries(table: Mapping[object, object], above: str = "") -> Iterator[str]:
    for key, value in table.items():
        label = f"{above}, {running(in_words(str(key)))}" if above else in_words(str(key))
        if isinstance(value, dict):
            yield from _entries(value, label)
        else:
            yield f"{label}: {running(_setting_words(value))}"


def _column_for(values: pl.Series) -> Column:
    """A format for a warning's column that its table does not have."""
    column = Column(Kind.NAME, "", values.name, in_words(values.name), key=values.name in PLACES)
    if values.name in AS_WRITTEN:
        return replace(column, kind=Kind.TEXT)
    if not values.dtype.is_numeric():
        return column
    is_whole = (values == values.round()).all() or (values.abs() >= 1000).all()
    kind = Kind.YEAR if values.name.endswith("year") else Kind.NUMBER
    if values.name.endswith("change"):
        return replace(column, kind=Kind.CHANGE, places=3)
    return replace(column, kind=kind, places=0 if is_whole else 3)


def _phrase(cells: Iterable[tuple[Column, str]]) -> str:
    phrase = ", ".join(
        running(text)
        if column.key and column.kind in (Kind.NAME, Kind.TEXT)
        else f"{running(column.label)} {text}"
        for column, text in cells
    )
    return phrase[:1].upper() + phrase[1:]


def _text_listing(
    name: str,
    description: str,
    labels: Mapping[str, str],
    rows: Sequence[Sequence[str]],
    keys: int = 1,
) -> Listing:
    return Listing(
        name=name,
        title=in_words(name),
        description=description,
        columns=tuple(
            Column(Kind.TEXT, "", column, label, key=position < keys)
            for position, (column, label) in enumerate(labels.items())
        ),
        frame=pl.DataFrame(rows, schema=dict.fromkeys(labels, pl.String), orient="row"),
    )
