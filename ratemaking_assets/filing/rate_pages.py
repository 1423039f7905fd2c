"""Rate pages: an exhibit's present and filed figures, with all that is needed to apply them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import polars as pl

from ratemaking_assets.filing.listings import Link, Listing, cells_of, positions
from ratemaking_assets.filing.wording import counted, long_date, running, state_name
from ratemaking_assets.formulas.cells import Apply, Each, Literal, Term
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.presentation import RatePage, presentation_of, text_of
from ratemaking_assets.schemas.fields import Column, Kind

CODE_NAMES, RANGE = "code_names", "range_of_changes"
PAGE = "_page"  # ends the name of a rate page whose exhibit is also shown whole
Names = Mapping[str, Mapping[str, str]]


def rate_page(review: Review, exhibit: Listing, names: Names) -> Listing:
    """It takes the exhibit's place if that has no other rows or columns."""
    declared = presentation_of(review).rate_pages.get(exhibit.name, RatePage())
    rates = review.line.exhibits[exhibit.name].rates
    columns = (*exhibit.keys, *map(exhibit.column, rates))
    notes = tuple(filter(None, (text_of(note, review) for note in declared.notes)))
    page = replace(exhibit, columns=columns, terms=_terms(review, declared))
    if len(columns) == len(exhibit.columns) and declared.where is None:
        return _with_names(replace(page, remarks=(*notes, *page.remarks)), names)
    rows = sorted(positions(page.frame, pl.lit(True) if declared.where is None else declared.where))

    def moved(marked: frozenset[int]) -> frozenset[int]:
        return frozenset(new for new, old in enumerate(rows) if old in marked)

    page = replace(
        page,
        name=exhibit.name + PAGE,
        description="",
        columns=tuple(replace(column, description="") for column in columns),
        frame=page.frame[rows],
        is_table=False,
        footnotes={},
        remarks=notes,
        links={
            name: cells_of(review, exhibit.name, name, rows)
            for name in rates
            if exhibit.column(name).is_number
        },
        chart=None,
        totals=moved(page.totals),
        selected={name: moved(of) for name, of in page.selected.items() if name in rates},
    )
    return _with_names(page, names)


def with_notes(review: Review, definitions: Listing) -> Listing:
    """A table of definitions, with the notes that the line gives it."""
    declared = presentation_of(review).rate_pages.get(definitions.name, RatePage())
    notes = filter(None, (text_of(note, review) for note in declared.notes))
    return replace(definitions, remarks=(*notes, *definitions.remarks))


def code_names(review: Review) -> Names:
    """By key column, the name of each code."""
    names = {
        column: {_essence(code): name for code, name in own.items()}
        for column, own in presentation_of(review).names(review).items()
    }
    if CODE_NAMES in review.line.inputs:
        for column, code, name in review.table(CODE_NAMES).iter_rows():
            names.setdefault(column, {})[_essence(code)] = name
    return names


def filed_pair(page: Listing) -> tuple[str, str] | None:
    """The columns of the present and the filed amounts, if the page has both."""
    amounts = [column.name for column in page.values if column.kind is Kind.DOLLARS]
    present = [name for name in amounts if name.startswith("present")]
    filed = [name for name in amounts if name.startswith(("filed", "proposed"))]
    return (present[0], filed[0]) if present and filed else None


def range_of_changes(review: Review, pages: Iterable[Listing]) -> Listing:
    """The lowest and highest change on each rate page, by segment."""
    rows: list[tuple[object, ...]] = []
    links: dict[str, list[Link]] = {"least": [], "most": []}
    is_derived = False
    for page in pages:
        shown = [column.name for column in page.values if column.kind is Kind.CHANGE]
        if not (names := shown[:1] or filed_pair(page)):
            continue
        is_derived |= not shown
        change = pl.col(names[0]) if shown else pl.col(names[1]) / pl.col(names[0]) - 1
        segment = pl.col("segment") if "segment" in page.frame.columns else pl.lit("all")
        found = (
            page.frame.with_row_index("_row")
            .filter(~pl.col("_row").is_in(page.totals), change.is_finite())
            .with_columns(segment=segment)
            .group_by("segment", maintain_order=True)
            .agg("_row", least=change.min(), most=change.max())
        )
        cells = [
            page.links.get(name) or cells_of(review, page.name, name, range(len(page.frame)))
            for name in names
        ]
        for name, members, least, most in found.iter_rows():
            rows.append((page.title, page.spelled(name), len(members), least, most))
            changes = Each(tuple(_change([of[row] for of in cells]) for row in members))
            links["least"].append(Apply("min", (changes,)))
            links["most"].append(Apply("max", (changes,)))
    columns = (
        Column(Kind.TEXT, "", "page", "Rate page", key=True),
        Column(Kind.TEXT, "", "segment", "Segment", key=True),
        Column(Kind.WHOLE, "", "count", "Number"),
        Column(Kind.CHANGE, "", "least", "Lowest change", places=3),
        Column(Kind.CHANGE, "", "most", "Highest change", places=3),
    )
    return Listing(
        name=RANGE,
        title="Range of the filed changes",
        description="The lowest and highest change on each rate page.",
        remarks=("Where a rate page has no column of changes, they are filed / present − 1.",)
        * is_derived,
        columns=columns,
        frame=pl.DataFrame(rows, schema=[column.name for column in columns], orient="row"),
        links=links,
    )


def _change(cells: list[Link]) -> Term:
    first, *others = (each or Literal(None) for each in cells)
    return Apply("-", (Apply("/", (others[0], first)), Literal(1))) if others else first


def _terms(review: Review, declared: RatePage) -> tuple[tuple[str, str], ...]:
    settings, presentation = review.settings, presentation_of(review)
    line = text_of(presentation.title, review) or review.title
    effective = f"Policies written on or after {long_date(settings.effective_date)}"
    if settings.filing.purpose == "information":
        effective = f"Not in effect: for information only, as if for {running(effective)}"
    terms = {
        "Company": settings.filing.company or "",
        "State and line": f"{state_name(review.folder.state)}, {running(line)}",
        "Effective": effective,
        "Policy term": counted(settings.policy_months, "month"),
        **dict(declared.terms(review)),
    }
    return tuple((label, value) for label, value in terms.items() if value)


def _with_names(page: Listing, names: Names) -> Listing:
    """With a column of names after the keys, for each key that has some."""
    named = {}
    for key in page.keys:
        if key != page.across and (own := names.get(key.name)):
            found = [own.get(_essence(str(code))) for code in page.frame[key.name]]
            if any(found):
                column = Column(Kind.TEXT, "", f"{key.name}_name", f"{key.label} name")
                named[column] = pl.Series(column.name, found, pl.String)
    return replace(
        page,
        columns=(*page.keys, *named, *page.values),
        frame=page.frame.with_columns(named.values()),
    )


def _essence(code: str) -> str:
    """A code without the leading zeros that a spreadsheet drops."""
    return code.strip().casefold().lstrip("0")
