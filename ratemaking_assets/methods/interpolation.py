"""Linear interpolation between known points."""

from collections.abc import Sequence

import polars as pl

# The interpolated value, on a frame from `bracketed`.
BETWEEN = pl.col("lower") + pl.col("weight") * (pl.col("upper") - pl.col("lower"))


def bracketed(
    points: pl.DataFrame, knots: pl.DataFrame, x: pl.Expr, y: str, by: Sequence[str] = ()
) -> pl.DataFrame:
    """Adds the `y` of the two knots around each point, `lower` and `upper`, and a `weight`.

    `x` must work on both frames. The weight is 0 at the lower knot and 1 at the upper. Beyond
    either end the nearest two knots are used, so clip the weight to avoid extrapolating.
    """

    def in_series(value: pl.Expr) -> pl.Expr:
        return value.over(by) if by else value

    at, lower_x, upper_x = pl.col("at"), pl.col("lower_x"), pl.col("upper_x")
    spans = (
        knots.select(*by, lower_x=x.cast(pl.Float64), lower=y)
        .sort("lower_x")
        .with_columns(
            upper_x=in_series(lower_x.shift(-1)),
            upper=in_series(pl.col("lower").shift(-1)),
            is_first=in_series(lower_x == lower_x.min()),
        )
        .filter(upper_x.is_not_null() | pl.col("is_first"))
        .with_columns(at=pl.when("is_first").then(float("-inf")).otherwise(lower_x))
        .sort("at")
    )
    return (
        points.with_columns(at=x.cast(pl.Float64))
        .sort("at", maintain_order=True)
        .join_asof(spans, on="at", by=by or None, check_sortedness=False)
        .select(
            *points.columns,
            "lower",
            upper=pl.coalesce("upper", "lower"),
            weight=((at - lower_x) / (upper_x - lower_x)).fill_null(0),
        )
    )
