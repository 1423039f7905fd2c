"""Rate pages: the present and filed figures of an exhibit, without the working between them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import polars as pl

from ratemaking_assets.filing.listings import Listing
from ratemaking_assets.filing.wording import in_words
from ratemaking_assets.schemas.fields import Column, Kind

PRESENT, FILED = "present_loss_cost", "filed_loss_cost"


def rate_page(exhibit: Listing, rates: Sequence[str]) -> Listing:
    """It keeps the exhibit's name, and takes its place, if the exhibit holds no working."""
    columns = (*exhibit.keys, *map(exhibit.column, rates))
    if len(columns) == len(exhibit.columns):
        return replace(exhibit, columns=columns)
    return replace(
        exhibit,
        name=f"{exhibit.name}_page",
        description="",
        formula=f"See `{exhibit.name}`.",
        columns=columns,
        chart=None,
        selected={name: rows for name, rows in exhibit.selected.items() if name in rates},
    )


def range_of_changes(pages: Iterable[Listing]) -> Listing:
    """How far the loss costs of each rate page move, by segment."""
    rows = []
    for page in pages:
        names = {column.name for column in page.columns}
        shown = [pl.col(column.name) for column in page.values if column.kind is Kind.CHANGE]
        if shown or {PRESENT, FILED} <= names:
            change = shown[0] if shown else pl.col(FILED) / pl.col(PRESENT) - 1
            found = (
                page.frame.with_row_index()
                .filter(~pl.col("index").is_in(page.totals), change.is_finite())
                .with_columns(segment="segment" if "segment" in names else pl.lit("all"))
                .group_by("segment", maintain_order=True)
                .agg(pl.len(), least=change.min(), most=change.max())
            )
            rows += [(page.title, in_words(segment), *rest) for segment, *rest in found.rows()]
    columns = (
        Column(Kind.TEXT, "", "page", "Rate page", key=True),
        Column(Kind.TEXT, "", "segment", "Segment", key=True),
        Column(Kind.WHOLE, "", "count", "Rates"),
        Column(Kind.CHANGE, "", "least", "Lowest change", places=3),
        Column(Kind.CHANGE, "", "most", "Highest change", places=3),
    )
    return Listing(
        name="range_of_changes",
        title="Range of the filed changes",
        description="The lowest and highest change among the rates of each rate page.",
        formula="Where a rate page shows no change, it is the filed over the present figure − 1.",
        columns=columns,
        frame=pl.DataFrame(rows, schema=[column.name for column in columns], orient="row"),
    )
