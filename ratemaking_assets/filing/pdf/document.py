"""The filing as a PDF. This says what is on the pages; `filing.typ` says how it looks."""

from collections.abc import Iterator

from ratemaking_assets.filing.charts.exhibits import chart_of
from ratemaking_assets.filing.listings import Listing
from ratemaking_assets.filing.memorandum.sections import memorandum
from ratemaking_assets.filing.narrative import cover, footer, opening
from ratemaking_assets.filing.notes import Note, column_notes, remarks
from ratemaking_assets.filing.outline import Filing, Part, is_printed
from ratemaking_assets.filing.pdf.fitting import LANDSCAPE, PORTRAIT, fitted
from ratemaking_assets.filing.pdf.grids import NEXT_AGE, grids
from ratemaking_assets.filing.pdf.tables import Block
from ratemaking_assets.filing.wording import plain, running

FEW_TERMS = 8
FEW_ROWS = 3  # too few to stand alone on a page
SHORT_PAGE = 15  # rows; a longer rate page starts a page of its own


def document_of(filing: Filing, exhibits: dict[str, Block] | None = None) -> Block:
    """The data for the template. `exhibits` keeps their layouts, by number, for another edition."""
    laid_out = {} if exhibits is None else exhibits

    def exhibit(listing: Listing, part: Part) -> Block:
        if listing.number not in laid_out:
            laid_out[listing.number] = _exhibit(filing, listing, part)
        return laid_out[listing.number]

    parts = []
    for part, listings in filing.parts.items():
        if part is Part.MEMORANDUM:
            prose = [
                ("exhibit", exhibit(item, part)) if isinstance(item, Listing) else item
                for item in memorandum(filing)
            ]
        else:
            prose = [("paragraph", [(text, ())]) for text in opening(filing, part)]
        printed = [] if part is Part.MEMORANDUM else filter(is_printed, listings)
        parts.append(
            {
                "letter": filing.letter(part),
                "title": part.value,
                "count": sum(map(is_printed, listings)),
                "prose": prose,
                "exhibits": [exhibit(listing, part) for listing in printed],
            }
        )
    return {
        "title": filing.title,
        "subtitle": filing.subtitle,
        "author": filing.review.settings.filing.company or (),
        "footer": footer(filing),
        **cover(filing),
        "parts": parts,
    }


def _exhibit(filing: Filing, listing: Listing, part: Part) -> Block:
    laid_out = grids(listing)
    lines = sum(len(grid.rows) for grid in laid_out)
    tables, is_landscape = fitted(
        laid_out, may_turn=part is not Part.MEMORANDUM, has_terms=bool(listing.terms)
    )
    if len(listing.terms) > FEW_TERMS:
        tables[0] = {**tables[0], "whole": False}  # or the terms could be left alone on a page
    width = LANDSCAPE if is_landscape else PORTRAIT
    caption, drawings = chart_of(listing, listing.chart, width) if listing.chart else ("", [])
    notes = column_notes(filing, listing, on_page=True)
    printed = {other.number for other in filing.listings.values() if is_printed(other)}
    return {
        "number": listing.number,
        "title": listing.title,
        "description": listing.description,
        "landscape": is_landscape,
        "new_page": bool(listing.terms) and lines > SHORT_PAGE,
        "is_slight": lines <= FEW_ROWS and not drawings,
        "terms": listing.terms,
        "tables": tables,
        "notes": list(_paragraphs(notes)),
        "linked": sorted({run.exhibit for note in notes for run in note.runs} & printed),
        "remarks": [*_across(listing), *remarks(filing, listing)],
        "caption": caption,
        "drawings": [vars(drawing) for drawing in drawings],
    }


def _paragraphs(notes: list[Note]) -> Iterator[list[Note]]:
    """A formula has a line to itself. The notes between formulas run on."""
    others: list[Note] = []
    for note in notes:
        if note.is_formula:
            yield from filter(None, [others, [note]])
            others = []
        else:
            others.append(note)
    yield from filter(None, [others])


def _across(listing: Listing) -> Iterator[str]:
    if listing.is_triangle and NEXT_AGE in listing.frame.columns:
        yield "Ages are in months."
    elif (across := listing.across) and across.description and not listing.terms:
        yield f"{across.label}: {running(plain(across.description))}"
    if listing.switch and listing.unused:
        yield "A figure in gray italics is left out of the indicated average."
