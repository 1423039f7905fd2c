"""The memorandum's sections. Every figure in them comes from the review."""

from collections.abc import Iterable, Iterator

import polars as pl

from ratemaking_assets.filing.disclosures import BACK_SOLVED, SOURCES, WARNINGS
from ratemaking_assets.filing.judgment import JUDGMENT_SETTINGS
from ratemaking_assets.filing.listings import Listing
from ratemaking_assets.filing.memorandum.prose import (
    Prose,
    bullets,
    from_markdown,
    heading,
    left_open,
    paragraph,
)
from ratemaking_assets.filing.narrative import total
from ratemaking_assets.filing.notes import SELECTED_VALUES
from ratemaking_assets.filing.outline import DRIVERS, PRIOR, PRIOR_REVISIONS, TRENDS, Filing, Part
from ratemaking_assets.filing.wording import counted, joined, long_date, month_date, running
from ratemaking_assets.graph.declarations import SETTINGS, SUMMARY
from ratemaking_assets.graph.presentation import text_of
from ratemaking_assets.readers.memorandum import Topic, read_memorandum
from ratemaking_assets.schemas.common.judgment import DEFAULT, INDICATED
from ratemaking_assets.schemas.fields import TOTAL, Column, Kind

Content = Iterator[Prose | Listing]
SENSITIVITY = "sensitivity"
MOST_NAMED = 3
LEAST_EFFECT = 0.0005  # a smaller one rounds to 0.0 points
OPEN = {
    Topic.CHANGES: "The filer’s statement of any changes in method since the prior review.",
    Topic.DATA: "The filer’s statement on the quality of the data.",
    Topic.ACKNOWLEDGMENT: "The actuary’s acknowledgment of qualifications and responsibility.",
}
CARRIED = "The filer’s text is that of the prior review. It has not been updated for this one."


def memorandum(filing: Filing) -> Content:
    """Prose, and the exhibits that stand within it."""
    text = read_memorandum(filing.review.folder)
    if text.is_carried:
        yield ("notice", CARRIED)
    generated: dict[str, Iterable[Prose | Listing]] = {
        Topic.PROPOSAL: _proposal(filing),
        Topic.DRIVERS: _drivers(filing),
        Topic.TRENDS: _trends(filing),
        Topic.CHANGES: _changes(filing),
        Topic.DATA: _data(filing),
        Topic.METHODS: _methods(filing),
        Topic.CATASTROPHES: _catastrophes(filing),
        Topic.JUDGMENT: _judgment(filing),
    }
    own = [title for title in text.sections if title not in list(Topic)]
    for title in [*generated, *own, Topic.ACKNOWLEDGMENT]:
        content = [*generated.get(title, ()), *from_markdown(text.sections.get(title, ()))]
        if title in text.open_topics:
            content.append(left_open(OPEN[Topic(title)]))
        if title == Topic.ACKNOWLEDGMENT:
            content[-1] = ("with_next", content[-1:])  # the signatures never stand alone
        if title == Topic.JUDGMENT and not text.sections:
            yield ("closing", [heading(title), *content])  # or they would be all of a page
        elif content:
            yield heading(title)
            yield from content
    filer = filing.review.settings.filing
    yield ("signatures", [("Actuary", filer.actuary), ("Peer reviewer", filer.peer_reviewer)])


def _proposal(filing: Filing) -> Content:
    settings, subject = filing.review.settings, filing.presentation.subject
    summary = filing.listings[SUMMARY]
    filed, indicated = total(filing, "filed_change"), total(filing, "indicated_change")
    prices = f"{filing.state} {running(filing.line)} {subject}s"
    policies = f"policies written on or after {long_date(settings.effective_date)}"
    is_as_indicated = summary.texts["filed_change"] == summary.texts["indicated_change"]
    against = "as indicated" if is_as_indicated else f"against an indicated {indicated}"
    if filing.is_filed:
        proposal = (
            f"{settings.filing.company or 'This review'} files a total change of {filed} in "
            f"{prices}, {against}. The new {subject}s apply to {policies}."
        )
    else:
        proposal = (
            f"This review is for information, and revises no {subject}. It finds a total change "
            f"of {filed} in {prices}, {against}, for {policies}. Figures labeled “filed” are those "
            "that a revision would file."
        )
    weight = _weight(filing)
    segments = [running(name) for name in _segments(summary).values()]
    scope = (
        f"The review covers {joined(segments)}. The total is weighted on "
        f"${total(filing, weight.name)} of {running(weight.label)}."
    )
    if subject == "loss cost":
        scope += (
            " A loss cost provides for losses and loss adjustment expense, and for no other "
            "expense or profit."
        )
    besides = text_of(filing.presentation.proposal, filing.review)
    yield from map(paragraph, filter(None, (proposal, scope, besides)))
    for listing in filing.parts.get(Part.WORKING, ()):
        if listing.name == WARNINGS:
            count = counted(len(listing.frame), "figure")
            yield (
                "notice",
                f"Working copy: the warnings in Exhibit {listing.number} flag {count}.",
            )
    later = (DRIVERS, TRENDS, *PRIOR)
    yield from (of for of in filing.parts[Part.MEMORANDUM] if of.name not in later)


def _drivers(filing: Filing) -> Content:
    summary, weight = filing.listings[SUMMARY], _weight(filing).name
    segments, frame = _segments(summary), summary.frame
    whole = sum(frame[weight][row] or 0 for row in segments)
    if len(segments) > 1 and whole:
        shares = {row: (frame[weight][row] or 0) / whole for row in segments}
        points = {row: shares[row] * (frame["indicated_change"][row] or 0) for row in segments}
        yield paragraph(
            f"The largest contributions to the total indicated change of "
            f"{total(filing, 'indicated_change')} (Exhibit {summary.number}) are:"
        )
        yield bullets(
            f"{segments[row]}: {_points(points[row])}, from an indicated change of "
            f"{summary.texts['indicated_change'][row]} on {shares[row]:.1%} of the weight."
            for row in sorted(points, key=lambda row: -abs(points[row]))[:MOST_NAMED]
        )
    if Part.INDICATION in filing.parts:
        quoted = filing.listings.get(DRIVERS)
        lead = (
            f"Exhibit {quoted.number} gives the main components of each indication. "
            if quoted
            else ""
        )
        yield paragraph(f"{lead}Part {filing.letter(Part.INDICATION)} has the full calculation.")
    yield from _exhibit(filing, DRIVERS)


def _trends(filing: Filing) -> Content:
    if table := filing.listings.get(TRENDS):
        yield paragraph(
            f"Exhibit {table.number} gives the trends, and the exhibit that supports each. They "
            f"project the experience to policies of "
            f"{counted(filing.review.settings.policy_months, 'month')} written from "
            f"{long_date(filing.review.settings.effective_date)}, whose average accident date is "
            f"{month_date(filing.review.settings.future_accident_date)}."
        )
        yield table


def _changes(filing: Filing) -> Content:
    if table := filing.listings.get(PRIOR_REVISIONS):
        yield paragraph(_latest_revision(filing, table))
    yield from (filing.listings[name] for name in PRIOR if name in filing.listings)


def _latest_revision(filing: Filing, table: Listing) -> str:
    latest = table.frame["effective_date"].sort()[-1]
    rows = table.frame.with_row_index().filter(pl.col("effective_date") == latest)
    totals = rows.filter(segment=TOTAL)
    sentences = [f"The latest revision took effect on {long_date(latest)}."]
    for row in (rows.head(MOST_NAMED) if totals.is_empty() else totals)["index"]:
        changes = [
            f"{text} {name.removesuffix('_change')}"
            for name in ("indicated_change", "filed_change", "implemented_change")
            if (text := table.texts[name][row])
        ]
        if changes:
            segment = running(table.texts["segment"][row])
            sentences.append(f"Its {segment} change was {joined(changes)}.")
    sentences.append(
        f"This review indicates a total change of {total(filing, 'indicated_change')}."
    )
    return " ".join(sentences)


def _data(filing: Filing) -> Content:
    settings, tables = filing.review.settings, filing.listings
    text = (
        f"The experience ends on {long_date(settings.review_date)}, and its losses are evaluated "
        f"at {long_date(settings.development.evaluation_date)}. Exhibit {tables[SOURCES].number} "
        "lists the data and their sources."
    )
    if filing.review.has_records:
        text += " Some are derived from policy and claim records."
    if BACK_SOLVED in tables:
        text += f" Some inputs are back-solved (Exhibit {tables[BACK_SOLVED].number})."
    yield paragraph(text)
    if settings.data_note:
        yield paragraph(settings.data_note)


def _methods(filing: Filing) -> Content:
    for method in filing.presentation.methods:
        numbers = [
            filing.listings[name].number for name in method.exhibits if name in filing.listings
        ]
        if numbers and (text := text_of(method.text, filing.review)):
            exhibits = f"Exhibit{'s' * (len(numbers) > 1)} {joined(sorted(numbers, key=_rank))}"
            yield paragraph(f"{text} See {exhibits}.", lead=method.title)


def _catastrophes(filing: Filing) -> Content:
    if models := filing.review.settings.filing.catastrophe_models:
        yield paragraph("The modeled losses come from:")
        yield bullets(models)
    elif filing.presentation.uses_catastrophe_model(filing.review):
        yield left_open("The name and version of each catastrophe model.")


def _judgment(filing: Filing) -> Content:
    tables = filing.listings
    chosen = tables.get(SELECTED_VALUES)
    parameters = tables.get(JUDGMENT_SETTINGS, tables[SETTINGS])
    selections = (
        f"Exhibit {chosen.number} lists the review’s {counted(len(chosen.frame), 'selection')}, "
        "with the reason for each."
        if chosen
        else "No figure is replaced by a selection."
    )
    yield paragraph(
        f"{selections} The weights, credibility standards and other parameters of the method are "
        f"also matters of judgment, and Exhibit {parameters.number} lists them."
    )
    if (table := tables.get(SENSITIVITY)) is None:
        return
    largest = pl.max_horizontal(pl.col("indicated_move", "filed_move").abs())
    rows = (
        table.frame.with_row_index()
        .filter(pl.col("basis").is_in([INDICATED, DEFAULT]), largest >= LEAST_EFFECT)
        .sort(largest, descending=True, maintain_order=True)
        .head(MOST_NAMED)
    )
    if not rows.is_empty():
        which = "These selections move" if len(rows) > 1 else "This selection moves"
        yield paragraph(f"{which} the total most (Exhibit {table.number}):")
        yield bullets(
            f"{_selection(table, row)}: {table.texts['selected'][row]} in place of the "
            f"{table.frame['basis'][row]} {table.texts['alternative'][row]} moves "
            f"{_effects(indicated, filed)}."
            for row, indicated, filed in rows["index", "indicated_move", "filed_move"].iter_rows()
        )


def _effects(indicated: float, filed: float) -> str:
    if _points(indicated) == _points(filed):
        return f"the indicated and the filed change by {_points(filed)}"
    moves = (("indicated", indicated), ("filed", filed))
    return joined(
        f"the {name} change by {_points(move)}" for name, move in moves if abs(move) >= LEAST_EFFECT
    )


def _selection(table: Listing, row: int) -> str:
    name, *keys = filter(None, (table.texts[key.name][row] for key in table.keys))
    return f"{name} ({', '.join(map(running, keys))})" if keys else name


def _weight(filing: Filing) -> Column:
    summary = filing.listings[SUMMARY]
    amounts = [column.name for column in summary.values if column.kind is Kind.DOLLARS]
    return summary.column(filing.presentation.weight or amounts[0])


def _exhibit(filing: Filing, name: str) -> list[Listing]:
    return [filing.listings[name]] if name in filing.listings else []


def _segments(summary: Listing) -> dict[int, str]:
    names = enumerate(summary.texts["segment"])
    return {row: name for row, name in names if row not in summary.totals}


def _points(change: float) -> str:
    return f"{100 * change:+.1f} points" if abs(change) >= LEAST_EFFECT else "0.0 points"


def _rank(number: str) -> tuple[str, int]:
    letter, _, position = number.partition("-")
    return letter, int(position)
