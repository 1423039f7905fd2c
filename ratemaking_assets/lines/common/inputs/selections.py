"""The rule that a selection in dollars is not written as a percentage."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Review, rule
from ratemaking_assets.graph.declarations import SELECTIONS
from ratemaking_assets.problems import Problem
from ratemaking_assets.readers import read_file
from ratemaking_assets.schemas.common.inputs import SelectionTexts
from ratemaking_assets.schemas.fields import Kind


@rule
def dollars_are_not_percentages(selections: pl.DataFrame, review: Review) -> Iterator[Problem]:
    """A selection that is in dollars is not written as a percentage."""
    in_dollars = [
        name
        for name, (selection, exhibit) in review.line.selections.items()
        if exhibit.schema.column_named(selection.selected).kind is Kind.DOLLARS
    ]
    small = selections.filter(pl.col("name").is_in(in_dollars), pl.col("value").abs() < 10)
    if small.is_empty() or not (supplied := review.supplied.get(SELECTIONS)):
        return
    # One column holds selections of every kind, so the reader has taken 5% for 0.05.
    written = read_file(supplied.file, SELECTIONS, SelectionTexts)
    rows = zip(written.rows, supplied.frame["name"], written.frame["value"], strict=True)
    for row, name, text in rows:
        if name in in_dollars and "%" in text:
            cause = f"{text!r} is a percentage, and {name} is in dollars"
            yield Problem(cause, "Write the amount.", SELECTIONS, "value", rows=(row,))
