"""Sums, weighted averages and total rows."""

from collections.abc import Sequence

import polars as pl

TOTAL = "total"


def weighted_mean(value: str | pl.Expr, weight: str | pl.Expr) -> pl.Expr:
    """Σ value × weight / Σ weight, named after the value. A blank value makes it blank."""
    values = pl.col(value) if isinstance(value, str) else value
    weights = pl.col(weight) if isinstance(weight, str) else weight
    products = values * weights
    return pl.when(products.null_count() == 0).then(products.sum() / weights.sum())


def ratio_or_zero(part: pl.Expr, whole: pl.Expr) -> pl.Expr:
    """`part` / `whole`, where 0 / 0 is 0."""
    return pl.when((whole == 0) & (part == 0)).then(0.0).otherwise(part / whole)


def with_totals(
    frame: pl.DataFrame, *figures: pl.Expr, over: str | Sequence[str], by: Sequence[str] = ()
) -> pl.DataFrame:
    """The frame with a row of `figures` for each `by`, keyed `total` in the `over` columns.

    A key that is not text is left null. Columns that have no figure are left blank.
    """
    if frame.is_empty():
        return frame
    totals = frame.group_by(by, maintain_order=True).agg(figures) if by else frame.select(figures)
    keys = [over] if isinstance(over, str) else over
    marks = {key: pl.lit(TOTAL) for key in keys if frame.schema[key] == pl.String}
    return pl.concat([frame, totals.with_columns(**marks)], how="diagonal_relaxed")


def without_noise(total: pl.Expr) -> pl.Expr:
    """Drops the last digits of a sum of records, which vary with the order that threads add in."""
    return total.round(6).round_sig_figs(10)
