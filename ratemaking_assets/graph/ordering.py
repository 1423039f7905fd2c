"""One order for the rows of a table, whatever order they came in, and for their sums."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import polars as pl

from ratemaking_assets.schemas.fields import TOTAL, Kind
from ratemaking_assets.schemas.table import Table

NO_PARTITION = "POLARS_NO_PARTITION"


@contextmanager
def sums_in_order() -> Iterator[None]:
    """Past 1,000 rows Polars shares a group's sum between threads, and its last bit then varies."""
    is_ours = NO_PARTITION not in os.environ
    os.environ.setdefault(NO_PARTITION, "1")
    try:
        yield
    finally:
        if is_ours:
            os.environ.pop(NO_PARTITION, None)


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
