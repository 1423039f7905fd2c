"""What the lines' ties have in common."""

import polars as pl

from ratemaking_assets.checks import Amount

Sides = tuple[Amount, Amount]
# The same year's losses in two tables may differ in deductible, valuation date and year end.
LOSS_RATIOS = (0.7, 1.4)


def latest_diagonal(
    cells: pl.DataFrame, table: str = "triangles", column: str = "losses"
) -> Amount:
    """Each `year`'s amount at its latest age."""
    year = [name for name in cells.columns if name not in ("age", column)]
    latest = cells.filter(pl.col("age") == pl.col("age").max().over(year))
    rows = latest.with_columns(year="accident_year")
    return Amount(table, column, rows, label="the latest diagonal")


def mean_on(weight: str) -> pl.Expr:
    """Each row's share of its segment's weight, which makes an `Amount` a weighted mean."""
    return pl.col(weight) / pl.col(weight).sum().over("segment")
