"""Rate pages: the present and filed figures of an exhibit, without the working between them."""

from collections.abc import Iterable
from dataclasses import replace

import polars as pl

from ratemaking_assets.reports.listings import Listing
from ratemaking_assets.reports.wording import in_words
from ratemaking_assets.schemas.fields import Column, Kind

STAGE = "loss_costs"
PRESENT, FILED = "present_loss_cost", "filed_loss_cost"
CHANGES = ("filed_change", "change")


def rate_page(exhibit: Listing, stage: str) -> Listing | None:
    """The exhibit itself if it holds no working, and nothing if it files no rate."""
    names = [column.name for column in exhibit.values]
    if FILED not in names:
        return exhibit if stage == STAGE and "change" in names else None
    wanted = [name for name in (PRESENT, FILED, *CHANGES) if name in names]
    columns = (*exhibit.keys, *map(exhibit.column, wanted))
    if len(wanted) == len(names):
        return replace(exhibit, columns=columns)
    return replace(
        exhibit,
        name=f"{exhibit.name}_page",
        description="",
        formula=f"The working is in `{exhibit.name}`.",
        columns=columns,
        chart=None,
        selected={name: rows for name, rows in exhibit.selected.items() if name in wanted},
    )


def range_of_changes(pages: Iterable[Listing]) -> Listing:
    """How far the loss costs of each rate page move, by segment."""
    rows = []
    for page in pages:
        names = {column.name for column in page.columns}
        shown = [pl.col(name) for name in CHANGES if name in names]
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
