"""What the lines' ties have in common."""

import polars as pl

from ratemaking_assets.checks import Amount

Sides = tuple[Amount, Amount]
# The same year's losses in two tables may differ in deductible, valuation date and year end.
LOSS_RATIOS = (0.7, 1.4)


def latest_diagonal(triangles: pl.DataFrame) -> Amount:
    """Each `year`'s losses at its latest age."""
    latest = triangles.filter(pl.col("age") == pl.col("age").max().over("segment", "accident_year"))
    rows = latest.with_columns(year="accident_year")
    return Amount("triangles", "losses", rows, label="the latest diagonal")


def mean_on(weight: str) -> pl.Expr:
    """Each row's share of its segment's weight, which makes an `Amount` a weighted mean."""
    return pl.col(weight) / pl.col(weight).sum().over("segment")
