"""Least squares trend fits, and trend factors."""

import math
from collections.abc import Iterable, Sequence
from typing import Annotated

import polars as pl

from ratemaking_assets.methods import MethodError
from ratemaking_assets.methods.arguments import (
    NUMBER,
    YEAR,
    Column,
    Figures,
    Names,
    Number,
    Term,
    checked,
    columns,
    dates,
    keys,
    required_dates,
)
from ratemaking_assets.methods.periods import period_end_count
from ratemaking_assets.methods.rounding import FILING, Rounding
from ratemaking_assets.problems import described

CHANGE = Number(above=-1)
X, Y = pl.col(":x"), pl.col(":y")  # names that no `by` column has


def _counts(counts: object, name: str) -> list[float]:
    each = counts if isinstance(counts, Iterable) else [counts]
    return [Number(low=1, whole=True).scalar(count, name) for count in each]


@checked
def years_of(period_end: str = "period_end") -> pl.Expr:
    """A column of dates as time in years, to fit against. A date counts as its month's end."""
    return period_end_count(pl.col(period_end)) / 12


@checked
def linear_fit(points: pl.DataFrame, x: Column, y: Column, by: Names = ()) -> pl.DataFrame:
    """A line for each `by`: `points`, `mean_x`, `mean_y`, `slope` and `r_squared`.

    A point with a blank `x` or `y` is left out.
    """
    return _fits(_points(points, x, y, by), by)


@checked
def exponential_fit(points: pl.DataFrame, x: Column, y: Column, by: Names = ()) -> pl.DataFrame:
    """`linear_fit` to the logs, with `annual_change` where `x` is in years."""
    data = _points(points, x, y, by)
    _refuse(data.filter(X.is_not_null(), Y <= 0), by, "an exponential fit needs values above 0")
    fits = _fits(data.with_columns(Y.log()), by)
    return fits.with_columns(annual_change=pl.col("slope").exp() - 1)


@checked
def with_fitted_curve(points: pl.DataFrame, y: str, by: Names) -> pl.DataFrame:
    """Adds `fitted_value`: the exponential fit at each `period_end`."""
    points = columns(points, {"period_end": dates, y: NUMBER})
    fits = exponential_fit(points, years_of(), y, by)
    curve = (pl.col("mean_y") + pl.col("slope") * (X - pl.col("mean_x"))).exp()
    times = points.select(*by, years_of().alias(":x"))
    fitted = times.join(fits, on=by or None, how="inner" if by else "cross", maintain_order="left")
    return points.with_columns(fitted.select(fitted_value=curve))


@checked
def latest_points(
    points: pl.DataFrame, counts: Annotated[Sequence[int], _counts], by: Names
) -> pl.DataFrame:
    """The latest points of each series, once for each of the `counts` that it has enough for.

    The count is in the column `window`, to fit by.
    """
    points = columns(points, {**keys(by), "period_end": required_dates}, [*by, "period_end"])
    windows = pl.DataFrame({"window": sorted(set(counts))}, schema={"window": pl.Int64})
    series, window = [*by, "window"], pl.col("window")
    back = pl.col("period_end").rank("ordinal", descending=True).over(series)
    return (
        points.drop("window", strict=False)
        .join(windows, how="cross", maintain_order="left_right")
        .filter(back <= window, window <= pl.len().over(series))
    )


@checked
def projection_factor(
    annual_change: Annotated[pl.Expr, CHANGE.figures],
    months: Annotated[pl.Expr | float, NUMBER.figures],
) -> pl.Expr:
    """The annual change compounded over that many months."""
    return (1 + annual_change) ** (months / 12)


@checked
def tempered(factor: Figures, share: Annotated[pl.Expr | float, NUMBER.figures]) -> pl.Expr:
    """The factor with only that share of its change recognized."""
    return 1 + share * (factor - 1)


@checked
def compounded_to_latest(
    changes: pl.DataFrame, by: Names, rounding: Rounding = FILING
) -> pl.DataFrame:
    """Adds `factor`: the `change` of every later `year`, compounded and rounded at each step.

    No year may be skipped. Only the first year's change may be blank, since no factor uses it.
    """

    def in_series(value: pl.Expr) -> pl.Expr:
        return value.over(by) if by else value

    year, change = pl.col("year"), pl.col("change")
    factors = columns(changes, {**keys(by), "year": YEAR, "change": CHANGE}, unique=[*by, "year"])
    factors = factors.sort(*by, "year")
    gaps = factors.filter(year > in_series(year.min()), (year.diff() > 1) | change.is_null())
    for row in gaps.select(*by, "year").head(1).iter_rows(named=True):
        raise MethodError(f"the change of {described(row)}, or of the year before, is missing")
    back = in_series(year.max()) - year
    carried = rounding(in_series((pl.col("factor") * (1 + change)).shift(-1)), 3)
    factors = factors.with_columns(factor=1.0)
    for step in range(1, factors.select(back.n_unique()).item()):
        factors = factors.with_columns(
            factor=pl.when(back == step).then(carried).otherwise("factor")
        )
    return factors


@checked
def earning_weights(
    last_month: Annotated[int, Number(low=1, high=12, whole=True).scalar], policy_months: Term = 12
) -> list[float]:
    """Of the twelve months to `last_month`, the share earned from each calendar year's writings.

    The first share is of the year in which they end, the next of the year before, and so on.
    """

    def written_before(month: int) -> float:
        # Twice the area under a ramp, at each corner of the parallelogram.
        lead = month - last_month
        corners = (lead + 12 + policy_months, lead + 12, lead + policy_months, lead)
        a, b, c, d = (max(corner, 0) ** 2 for corner in corners)
        return (a - b - c + d) / (24 * policy_months)

    years = math.ceil((12 + policy_months - last_month) / 12) + 1
    return [written_before(12 - 12 * back) - written_before(-12 * back) for back in range(years)]


def _points(
    points: pl.DataFrame, x: str | pl.Expr, y: str | pl.Expr, by: Sequence[str]
) -> pl.DataFrame:
    data = columns(points, keys(by)).with_columns(**{":x": x, ":y": y})
    return data.select(*by, NUMBER(data[":x"], "x"), NUMBER(data[":y"], "y"))


def _fits(points: pl.DataFrame, by: Sequence[str]) -> pl.DataFrame:
    is_known = X.is_not_null() & Y.is_not_null()
    x, y = X.filter(is_known), Y.filter(is_known)
    dx, dy = x - x.mean(), y - y.mean()
    explained = (dx * dy).sum() ** 2 / (dx**2).sum() / (dy**2).sum()
    figures = {
        "points": x.len().cast(pl.Int64),
        "mean_x": x.mean(),
        "mean_y": y.mean(),
        "slope": pl.when(x.n_unique() > 1).then((dx * dy).sum() / (dx**2).sum()),
        # A constant series lies on its line.
        "r_squared": pl.when(y.n_unique() == 1).then(1.0).otherwise(explained.clip(0, 1)),
    }
    fits = (
        points.group_by(by, maintain_order=True).agg(**figures) if by else points.select(**figures)
    )
    _refuse(fits.filter(pl.col("slope").is_null()), by, "it needs values at two or more dates")
    return fits


def _refuse(rows: pl.DataFrame, by: Sequence[str], cause: str) -> None:
    for row in rows.head(1).iter_rows(named=True):
        series = described({key: row[key] for key in by}) or "the series"
        raise MethodError(f"no trend can be fitted to {series}: {cause}")
