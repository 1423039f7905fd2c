"""The first sheet: a key to the colors, and each exhibit with its status and its fixed values."""

from ratemaking_assets.filing.narrative import footer
from ratemaking_assets.filing.outline import Filing, Part
from ratemaking_assets.filing.wording import capitalized, running
from ratemaking_assets.filing.xlsx.layout import Layout, Tab
from ratemaking_assets.filing.xlsx.sheets import (
    CONTENTS,
    FIRST_ROW,
    STATUS_ROW,
    Entry,
    Sheet,
    height,
)
from ratemaking_assets.filing.xlsx.status import Status
from ratemaking_assets.graph.declarations import SUMMARY

SELECTED = ("selected", "A figure that was selected when the workbook was written.")
KEY = [
    ("input", "An input or a setting. Change it, and the formulas follow."),
    ("boxed", "Type a selection here, or clear the cell to use the indicated value."),
    ("fixed", "A fixed value: no cell formula can give it. An edit may leave it out of date."),
    SELECTED,
]
WIDTHS = [9, 62, 12, 50, 90]


def contents(filing: Filing, layout: Layout, status: Status | None) -> Sheet:
    """A workbook of values has no status."""
    labels = ["Exhibit", "Title", *(["Status", "Fixed values"] if status else []), "Description"]
    widths = WIDTHS if status else [*WIDTHS[:2], WIDTHS[-1]]
    sheet = Sheet.titled(CONTENTS, filing.title, footer(filing), labels, widths)
    row = FIRST_ROW

    def band(letter: str, title: str) -> None:
        nonlocal row
        for at, text in enumerate([letter, title, *[""] * (len(labels) - 2)]):
            sheet.cells[row, at] = Entry(text, ("part",))
        row += 1

    band("", "Key")
    for style, meaning in KEY if status else [SELECTED]:
        styles = ("input", style) if style == "boxed" else (style,)
        sheet.cells[row, 0] = Entry("" if style == "boxed" else "1.000", ("right", *styles))
        sheet.cells[row, 1] = Entry(meaning)
        row += 1
    for part in filing.parts:
        band(filing.letter(part), part.value)
        for tab in (tab for tab in layout.tabs.values() if tab.part is part):
            texts = [tab.listing.number, tab.listing.title, tab.listing.description]
            if status:
                texts[2:2] = ["", _fixed(status, tab)]
            for at, text in enumerate(texts):
                sheet.cells[row, at] = Entry(text, ("wrap",))
            sheet.cells[row, 1] = Entry(texts[1], ("link", "wrap"), link=tab.sheet.name)
            sheet.heights[row] = height(texts, widths)
            if status and part is not Part.WORKING:
                formula = status.notice(tab.listing.name, "Out of date")
                sheet.cells[row, 2] = Entry("", ("alert",), formula=formula)
            row += 1
    if status:
        band("", "For the formulas")
        for other in (status.live.fixed_values, status.sheet):
            sheet.cells[row, 1] = Entry(other.name, ("link",), link=other.name)
            sheet.cells[row, len(labels) - 1] = Entry(other.cells[1, 0].value)
            row += 1
        formula = status.notice(SUMMARY, "The summary is out of date: see the status column.")
        sheet.cells[STATUS_ROW, 0] = Entry("", ("alert",), formula=formula)
    return sheet


def _fixed(status: Status, tab: Tab) -> str:
    found = status.live.calculations[tab.listing.name]
    columns = [running(tab.listing.column(name).label) for name in found.fixed_columns]
    return capitalized("; ".join([*columns, *found.fixed_terms]))
