"""An exhibit's formulas, with each name that they quote as a reader would look it up."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from ratemaking_assets.filing.listings import Listing
from ratemaking_assets.filing.outline import Filing
from ratemaking_assets.filing.wording import QUOTED_NAME, in_words, running
from ratemaking_assets.graph.declarations import SETTINGS

# A docstring wraps its lines, so only one that ends a sentence ends a formula.
FORMULA_END = re.compile(r"(?<=\.)\n+")


class Run(NamedTuple):
    """A stretch of a sentence. A name has its column's number, or the exhibit that holds it."""

    text: str
    is_name: bool = False
    column: int | None = None
    exhibit: str = ""


def formulas(filing: Filing, listing: Listing, numbers: Mapping[str, int]) -> list[list[Run]]:
    """`numbers` are those of the columns on the page."""
    sentences = []
    for formula in filter(None, FORMULA_END.split(listing.formula)):
        pieces = QUOTED_NAME.split(" ".join(formula.split()))
        runs = [
            _named(filing, listing, piece, numbers) if position % 2 else Run(piece)
            for position, piece in enumerate(pieces)
            if piece
        ]
        first = runs[0].text
        sentences.append([runs[0]._replace(text=first[:1].upper() + first[1:]), *runs[1:]])
    return sentences


def formula_texts(filing: Filing, listing: Listing) -> list[str]:
    return [
        "".join(f"{run.text} [{run.exhibit}]" if run.exhibit else run.text for run in runs)
        for runs in formulas(filing, listing, {})
    ]


def _named(filing: Filing, listing: Listing, name: str, numbers: Mapping[str, int]) -> Run:
    tables = filing.listings
    if name in listing.frame.columns:
        label = next((c.label for c in listing.columns if c.name == name), in_words(name))
        return Run(running(label), True, numbers.get(name))
    if name in listing.reads and name in tables:
        return Run(running(tables[name].title), True, exhibit=tables[name].number)
    holders = [
        (column.label, tables[source].number)
        for source in listing.reads
        if source in tables and source != SETTINGS
        for column in tables[source].values
        if column.name == name
    ]
    if holders:
        # Where several tables have such a column, naming one would be a guess.
        label, number = holders[0]
        return Run(running(label), True, exhibit=number if len(holders) == 1 else "")
    if name in tables:
        return Run(running(tables[name].title), True, exhibit=tables[name].number)
    is_setting = any(name == setting for setting, _ in filing.review.settings.walk())
    words = running(in_words(name.replace(".", "_")))
    return Run(words, True, exhibit=tables[SETTINGS].number if is_setting else "")
