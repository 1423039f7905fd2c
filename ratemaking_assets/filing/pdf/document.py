"""The filing as a PDF. This says what stands on the pages; `filing.typ` says how it looks."""

from ratemaking_assets.filing.charts.exhibits import chart_of
from ratemaking_assets.filing.listings import Listing
from ratemaking_assets.filing.narrative import cover, opening
from ratemaking_assets.filing.notes import formulas
from ratemaking_assets.filing.outline import Filing, Part
from ratemaking_assets.filing.pdf.fitting import LANDSCAPE, PORTRAIT, fitted
from ratemaking_assets.filing.pdf.grids import column_numbers, grids, printed_values
from ratemaking_assets.filing.pdf.tables import Block
from ratemaking_assets.filing.wording import joined, plain, running


def document_of(filing: Filing) -> Block:
    """The data for the template."""
    parts = [
        {
            "letter": part.letter,
            "title": part.value,
            "opening": opening(filing, part),
            "exhibits": [_exhibit(filing, listing) for listing in listings],
        }
        for part, listings in filing.parts.items()
        if part is not Part.INPUTS
    ]
    return {"title": filing.title, "subtitle": filing.subtitle, **cover(filing), "parts": parts}


def _exhibit(filing: Filing, listing: Listing) -> Block:
    tables, is_landscape = fitted(grids(listing))
    numbers = column_numbers(listing)
    width = LANDSCAPE if is_landscape else PORTRAIT
    caption, drawings = chart_of(listing, listing.chart, width) if listing.chart else ("", [])
    return {
        "number": listing.number,
        "title": listing.title,
        "description": listing.description,
        "landscape": is_landscape,
        "tables": tables,
        "formulas": formulas(filing, listing, numbers),
        "notes": _notes(filing, listing, numbers),
        "caption": caption,
        "drawings": [vars(drawing) for drawing in drawings],
    }


def _notes(filing: Filing, listing: Listing, numbers: dict[str, int]) -> list[str]:
    printed = printed_values(listing)
    meanings = [
        f"({numbers[column.name]})\N{NO-BREAK SPACE}{plain(column.description)}"
        for column in printed
        if column.name in numbers and column.description
    ]
    if across := listing.across:
        meanings.append(f"{across.label}: {running(plain(across.description))}")
    unprinted = [column for column in listing.values if column not in printed]
    if labels := joined([running(column.label) for column in unprinted]):
        lead = "The workbook also has" if listing.is_triangle else "Left out, being blank:"
        meanings.append(f"{lead} {labels}.")
    notes = ["\N{EN SPACE}".join(meanings)]
    if listing.selected and not listing.formats:
        number = filing.listings["selected_values"].number
        notes.append(f"A shaded figure is a selection: Exhibit {number} gives its reason.")
    return [note for note in notes if note]
