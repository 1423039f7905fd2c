"""What is disclosed beside the exhibits: sources, back-solved inputs, warnings, fingerprints."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import polars as pl

from ratemaking_assets.checks import ReviewWarning, review_warnings
from ratemaking_assets.filing.listings import Listing, text_listing
from ratemaking_assets.filing.wording import Spellings, capitalized, in_words, plain, running
from ratemaking_assets.folders.fingerprints import fingerprints
from ratemaking_assets.graph import Records, Review
from ratemaking_assets.graph.declarations import SELECTIONS
from ratemaking_assets.schemas.fields import Column, Kind

WARNINGS, SOURCES, FINGERPRINTS = "warnings", "data_sources", "input_fingerprints"
BACK_SOLVED, IMPLIED = "back_solved_inputs", "implied_"
DIGEST = "sha256"
PLACES = ("segment", "group", "coverage", "peril", "column", "year")
AS_WRITTEN = ("file", "headings", "code", "claim_id")  # printed as typed, to be found again


def warnings(review: Review, found: Sequence[ReviewWarning] | None = None) -> Listing:
    if found is None:
        review.tables()
        found = review_warnings(review)
    rows = []
    for warning in found:
        node = review.line.nodes[warning.check.table]
        heading = f"{node.title}: {running(plain(warning.check.description))}"
        effect = "" if warning.effect is None else f"{warning.effect:+.1%}"
        for place, figures in _cases(review, warning):
            rows.append((heading, place, figures, effect, warning.reason or ""))
    first = {heading: rank for rank, (heading, *_) in reversed(list(enumerate(rows)))}
    return text_listing(
        WARNINGS,
        "Figures to check. None of them stops the calculation.",
        {
            "warning": "Warning",
            "place": "Where",
            "figures": "Figures",
            "effect": "Effect if corrected",
            "reason": "Acknowledged",
        },
        sorted(rows, key=lambda row: first[row[0]]),
        keys=2,
    )


def sources(review: Review, left_out: Iterable[str] = ()) -> Listing:
    skipped = {SELECTIONS, *left_out}
    rows = [
        (node.title, plain(node.description), source)
        for name, node in review.line.inputs.items()
        if name not in skipped and (source := source_of(review, name))
    ]
    labels = {"table": "Data", "holds": "Description", "source": "Source"}
    return text_listing(SOURCES, "The data that the exhibits are computed from.", labels, rows)


def source_of(review: Review, name: str) -> str:
    """Where an input comes from; nothing for one that the review does not have."""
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
    return text_listing(
        BACK_SOLVED,
        "These inputs were not observed. Each is the value that reproduces a published result.",
        {"table": "Data", "column": "Column", "holds": "Description"},
        rows,
        title="Back-solved inputs",
    )


def input_fingerprints(review: Review) -> Listing:
    found = fingerprints(review.folder, review.line.inputs)
    return text_listing(
        FINGERPRINTS,
        "The SHA-256 digest of each file that the review was computed from. Any change to a file "
        "changes its digest.",
        {"file": "File", DIGEST: "SHA-256"},
        list(dict.fromkeys((each.file, each.sha256) for each in found)),
    )


def _cases(review: Review, warning: ReviewWarning) -> Iterator[tuple[str, str]]:
    """The place and the figures of each row that is flagged."""
    problem, rows = warning.problem, warning.details
    if rows is None:
        rows = pl.DataFrame([dict(problem.where)] if problem.where else [])
    table = problem.table if problem.table in review.line.nodes else warning.check.table
    known = {column.name: column for column in review.line.nodes[table].schema.columns()}
    columns = tuple(known.get(name) or _column_for(rows[name]) for name in rows.columns)
    listing = Listing(
        name="", title="", description="", columns=columns, frame=rows, spelled=Spellings.of(review)
    )
    for row in zip(*listing.texts.values(), strict=True) if columns else [()]:
        cells = [(column, text) for column, text in zip(columns, row, strict=True) if text]
        if warning.details is None:
            file = problem.file.name if problem.file else ""
            yield _phrase(cells) or file, capitalized(problem.cause)
        else:
            keys = _phrase((column, text) for column, text in cells if column.key)
            yield keys, _phrase((column, text) for column, text in cells if not column.key)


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
    return capitalized(
        ", ".join(
            running(text)
            if column.key and column.kind in (Kind.NAME, Kind.TEXT)
            else f"{running(column.label)} {text}"
            for column, text in cells
        )
    )
