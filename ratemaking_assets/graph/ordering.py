"""One order for the rows of a table, whatever order they came in."""

from collections.abc import Sequence

import polars as pl

from ratemaking_assets.schemas.fields import TOTAL, Kind
from ratemaking_assets.schemas.table import Table


def in_order(frame: pl.DataFrame, schema: type[Table], order: Sequence[str] = ()) -> pl.DataFrame:
    """Sorted by key: listed names as listed, codes by their numbers, and totals last."""
    ranks: list[pl.Expr] = []
    for column in schema.columns():
        if not column.key:
            continue
        key = pl.col(column.name)
        if column.is_text:
            if column.totals:
                ranks.append(key.eq_missing(TOTAL))
            if listed := list(dict.fromkeys([*column.choices, *order])):
                ranks.append(key.cast(pl.Enum(listed), strict=False))
        if column.kind is Kind.CODE:
            numbers = (r"^(\d+)", r"^\d+\D+(\d+)")
            ranks += [key.str.extract(number).cast(pl.Float64) for number in numbers]
        ranks.append(key)
    if not ranks:
        return frame
    named = [rank.alias(str(position)) for position, rank in enumerate(ranks)]
    return frame.sort(named, nulls_last=True, maintain_order=True)
