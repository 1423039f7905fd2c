"""Capping relativities without changing their weighted total."""

from collections.abc import Sequence

import polars as pl


def held_to_bounds(
    frame: pl.DataFrame, value: str, weight: pl.Expr, low: float, high: float, by: Sequence[str]
) -> pl.DataFrame:
    """Caps `value` at the bounds and scales the rest to keep Σ value × weight, until none exceeds.

    Once every row of a `by` is capped, those that can move in the needed direction are scaled.
    """
    x, held, gap = pl.col(value), pl.col("held"), pl.col("gap")
    outside = ~x.is_between(low, high)
    any_free = ((x * weight).filter(~held).sum() > 0).over(by)
    movable = pl.when(any_free).then(~held).when(gap > 0).then(x < high).otherwise(x > low)
    moved = (x * weight).filter(pl.col("movable")).sum().over(by)
    scaled = pl.when(pl.col("movable") & (moved > 0)).then(x * (1 + gap / moved)).otherwise(x)
    rows = frame.with_columns(held=False, target=(x * weight).sum().over(by))
    # Each pass caps a row at one bound, and a row can reach each bound once.
    for _ in range(2 * len(frame)):
        if not rows.select(outside.any()).item():
            break
        rows = (
            rows.with_columns(x.clip(low, high), held=held | outside)
            .with_columns(gap=pl.col("target") - (x * weight).sum().over(by))
            .with_columns(movable=movable)
            .with_columns(scaled.alias(value))
        )
    return rows.select(frame.columns)
