"""Least squares trend lines, and the factors that follow from them."""

import math
from collections.abc import Sequence

import polars as pl

from ratemaking_assets.methods import MethodError
from ratemaking_assets.methods.periods import period_end_count
from ratemaking_assets.methods.rounding import FILING, Rounding
from ratemaking_assets.problems import described


def years_of(period_end: str = "period_end") -> pl.Expr:
    """A column of month ends as time in years, to fit against."""
    return period_end_count(pl.col(period_end)) / 12


def linear_fit(
    points: pl.DataFrame, x: str | pl.Expr, y: str | pl.Expr, by: Sequence[str] = ()
) -> pl.DataFrame:
    """A line for each `by`: `points`, `mean_x`, `mean_y`, `slope` and `r_squared`."""
    dx, dy = pl.col("x") - pl.col("x").mean(), pl.col("y") - pl.col("y").mean()
    explained = (dx * dy).sum() ** 2 / (dx**2).sum() / (dy**2).sum()
    figures = {
        "points": pl.len().cast(pl.Int64),
        "mean_x": pl.col("x").mean(),
        "mean_y": pl.col("y").mean(),
        "slope": (dx * dy).sum() / (dx**2).sum(),
        # A level series lies on its line.
        "r_squared": pl.when(pl.col("y").n_unique() == 1).then(1.0).otherwise(explained.clip(0, 1)),
    }
    data = points.select(*by, x=x, y=y).drop_nulls(["x", "y"])
    fits = data.group_by(by, maintain_order=True).agg(**figures) if by else data.select(**figures)
    for fit in fits.filter(~pl.col("slope").is_finite()).iter_rows(named=True):
        series = described({key: fit[key] for key in by}) or "the series"
        raise MethodError(
            f"no trend can be fitted to {series}: it needs two or more dates, "
            "and an exponential fit needs values above 0"
        )
    return fits


def exponential_fit(
    points: pl.DataFrame, x: str | pl.Expr, y: str, by: Sequence[str] = ()
) -> pl.DataFrame:
    """`linear_fit` to the logs, with `annual_change` where `x` is in years."""
    fits = linear_fit(points, x, pl.col(y).log(), by)
    return fits.with_columns(annual_change=pl.col("slope").exp() - 1)


def with_fitted_curve(points: pl.DataFrame, y: str, by: Sequence[str]) -> pl.DataFrame:
    """The quarterly points with `fitted_value`, from their exponential fit."""
    fits = exponential_fit(points, years_of(), y, by).select(*by, "mean_x", "mean_y", "slope")
    curve = (pl.col("mean_y") + pl.col("slope") * (years_of() - pl.col("mean_x"))).exp()
    return points.join(fits, on=by, maintain_order="left").select(
        *points.columns, fitted_value=curve
    )


def latest_points(points: pl.DataFrame, counts: Sequence[int], by: Sequence[str]) -> pl.DataFrame:
    """The latest quarters of each series, once for each of the `counts` that it can fill.

    The count stands in `window`, to fit by.
    """
    windows = pl.DataFrame({"window": sorted(set(counts))}, schema={"window": pl.Int64})
    back = pl.col("period_end").rank("ordinal", descending=True).over(by)
    return (
        points.with_columns(back=back, length=pl.len().over(by))
        .join(windows, how="cross")
        .filter(pl.col("back") <= pl.col("window"), pl.col("window") <= pl.col("length"))
        .drop("back", "length")
    )


def projection_factor(annual_change: pl.Expr, months: pl.Expr | float) -> pl.Expr:
    """The change compounded over that many months."""
    return (1 + annual_change) ** (months / 12)


def tempered(factor: pl.Expr, share: pl.Expr | float) -> pl.Expr:
    """The factor with only that share of its change recognized."""
    return 1 + share * (factor - 1)


def compounded_to_latest(
    changes: pl.DataFrame, by: Sequence[str], rounding: Rounding = FILING
) -> pl.DataFrame:
    """Adds `factor`: the `change` of every later `year`, compounded and rounded at each step."""
    back = pl.col("year").max().over(by) - pl.col("year")
    carried = rounding((pl.col("factor") * (1 + pl.col("change"))).shift(-1).over(by), 3)
    factors = changes.sort(*by, "year").with_columns(back=back, factor=1.0)
    for step in range(1, factors["back"].n_unique()):
        factors = factors.with_columns(
            factor=pl.when(pl.col("back") == step).then(carried).otherwise("factor")
        )
    return factors.drop("back")


def earning_weights(last_month: int, policy_months: int = 12) -> list[float]:
    """Of the twelve months to `last_month`, the share earned from each calendar year's writings.

    The first is of the year in which they end, the next of the year before, and so on.
    """

    def written_before(month: int) -> float:
        # Twice the area under a ramp, at each corner of the parallelogram of earning.
        lead = month - last_month
        corners = (lead + 12 + policy_months, lead + 12, lead + policy_months, lead)
        a, b, c, d = (max(corner, 0) ** 2 for corner in corners)
        return (a - b - c + d) / (24 * policy_months)

    years = math.ceil((12 + policy_months - last_month) / 12) + 1
    return [written_before(12 - 12 * back) - written_before(-12 * back) for back in range(years)]
