"""The exhibits that every line has on its selections: what they replace, and what they move."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import polars as pl

from ratemaking_assets.graph import Review, Span
from ratemaking_assets.graph.declarations import (
    SELECTIONS,
    SUMMARY,
    Chart,
    exhibit,
    warning,
)
from ratemaking_assets.methods.means import TOTAL, weighted_mean
from ratemaking_assets.schemas.common.judgment import SelectedValues, Sensitivity
from ratemaking_assets.schemas.fields import Kind
from ratemaking_assets.settings.selections import ADDRESS, Selection, Selections

STAGE = "judgment"
FAR_STEPS = 3
TRIED_AT_ONCE = 4  # more threads would only wait for the interpreter


@exhibit(
    SelectedValues,
    stage=STAGE,
    title="Selections and their indications",
    headline=pl.len().alias("selections"),
    spans=[Span.SELECTING],
)
def selected_values(selections: Selections, review: Review) -> pl.DataFrame:
    """Every use of judgment, beside the value that it replaces.

    `indicated` is the value that would stand without the selection; it is blank where the data
    indicate none.
    """
    indications = pl.concat(
        review.table(source.name)
        .drop_nulls(selection.selected)
        .with_columns(selection.row_address, indication=selection.indication.cast(pl.Float64))
        .select("address", name=pl.lit(selection.name), indicated="indication")
        .unique("address", keep="first", maintain_order=True)
        for selection, source in review.line.selections.values()
    )
    return selections.rows.with_columns(ADDRESS, selected="value").join(
        indications, on=["name", "address"], how="left"
    )


@warning("selected_values")
def selection_far_from_indication(selected_values: pl.DataFrame, review: Review) -> pl.DataFrame:
    """A selection is more than three of its steps from the indicated value."""
    steps = {name: selection.step for name, (selection, _) in review.line.selections.items()}
    step = pl.col("name").replace_strict(steps, return_dtype=pl.Float64)
    gap = (pl.col("selected") - pl.col("indicated")).abs()
    return selected_values.filter((gap / step).round(6) > FAR_STEPS).drop("reason")


@exhibit(
    Sensitivity,
    stage=STAGE,
    title="Sensitivity of the total change to each selection",
    headline=pl.col("filed_move").abs().max(),
    chart=Chart("bar", x="name", y=("filed_move",)),
    spans=[SUMMARY],
)
def sensitivity(
    selected_values: pl.DataFrame, selections: Selections, review: Review
) -> pl.DataFrame:
    """How far each selection, taken alone, moves the total change.

    The review is computed again with `alternative` in place of `selected`. That is the indicated
    value or, where there is none or it is the same, the selection less one step.
    `indicated_move` and `filed_move` = the total change as selected − that at the alternative,
    both before the total's last rounding.
    """
    base = _total_changes(review)

    def tried(row: dict[str, Any]) -> dict[str, Any]:
        selection, _ = review.line.selections[row["name"]]
        for basis, value, others in _alternatives(row, selection, selections.rows):
            other = review.replacing({SELECTIONS: others}, check_exhibits=False)
            if other.problems([SUMMARY]):
                continue
            indicated, filed = _total_changes(other)
            return row | {
                "basis": basis,
                "alternative": value,
                "alternative_change": other.table(SUMMARY)
                .filter(segment=TOTAL)["filed_change"]
                .item(),
                "indicated_move": round(base[0] - indicated, 12),
                "filed_move": round(base[1] - filed, 12),
            }
        return row | {"basis": "none"}

    with ThreadPoolExecutor(min(TRIED_AT_ONCE, pl.thread_pool_size())) as pool:
        rows = list(pool.map(tried, selected_values.iter_rows(named=True)))
    return pl.DataFrame(rows, schema=Sensitivity.polars_schema())


def _alternatives(
    row: dict[str, Any], selection: Selection, selections: pl.DataFrame
) -> Iterator[tuple[str, float, pl.DataFrame]]:
    """Values to hold a selection against, best first, each with the selections that try it."""
    is_this = pl.all_horizontal(
        pl.col(key).eq_missing(pl.lit(row[key])) for key in SelectedValues.key_names()
    )
    if row["indicated"] not in (None, row["selected"]):
        yield "indicated", row["indicated"], selections.filter(~is_this)
    for step in (-selection.step, selection.step):
        value = round(row["selected"] + step, 12)
        moved = pl.when(is_this).then(value).otherwise("value")
        yield "step", value, selections.with_columns(value=moved)


def _total_changes(review: Review) -> tuple[float, ...]:
    """The total indicated and filed changes, unrounded, so that a small move still shows."""
    schema = review.line.nodes[SUMMARY].schema
    weight = next(column.name for column in schema.columns() if column.kind is Kind.DOLLARS)
    segments = schema.details(review.table(SUMMARY))
    changes = pl.col("indicated_change"), pl.col("filed_change")
    return segments.select(weighted_mean(of, weight) for of in changes).row(0)
