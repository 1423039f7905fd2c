"""Limits of liability. A split limit is in thousands (`15/30`), and a single one in dollars."""

import polars as pl

from ratemaking_assets.methods.interpolation import BETWEEN, bracketed

SPLIT_LIMIT = r"^([1-9]\d{0,5}(?:\.\d{1,3})?)/([1-9]\d{0,5}(?:\.\d{1,3})?)$"
SINGLE_LIMIT = r"^([1-9]\d{3,8})$"


def per_person(limit: pl.Expr) -> pl.Expr:
    """In dollars; blank where the text is not a limit."""
    return _dollars(limit, 1)


def per_accident(limit: pl.Expr) -> pl.Expr:
    """In dollars; blank where the text is not a limit."""
    return _dollars(limit, 2)


def is_limit(limit: pl.Expr) -> pl.Expr:
    return (per_person(limit) <= per_accident(limit)).fill_null(False)


def as_split(limit: pl.Expr, times: pl.Expr | int = 1) -> pl.Expr:
    """That many times the limit, as a split limit: `35000` is `35/35`."""
    return _split(per_person(limit) * times, per_accident(limit) * times)


def sum_of_limits(first: pl.Expr, second: pl.Expr) -> pl.Expr:
    return _split(
        per_person(first) + per_person(second), per_accident(first) + per_accident(second)
    )


def limit_factors(wanted: pl.Series, known: pl.DataFrame) -> pl.DataFrame:
    """The `factor` of each wanted split `limit`, and whether it is `interpolated`.

    A limit that `known` lacks is interpolated in the log of the limit per person, on two curves:
    that of the equal splits, and that of the limits with at least twice as much per accident.
    Between the two it is linear in the log of that multiple. Each curve is extrapolated linearly.
    """
    limit = pl.col("limit")
    multiple = per_accident(limit) / per_person(limit)
    rows = (
        wanted.unique(maintain_order=True)
        .to_frame("limit")
        .join(known.select("factor", limit=as_split(limit)), on="limit", how="left")
        .with_columns(person=per_person(limit))
    )
    for name, on_curve in (("equal", multiple == 1), ("wide", multiple >= 2)):
        knots = known.filter(on_curve)
        if knots.select(per_person(limit).n_unique()).item() < 2:
            knots = known
        curve = knots.group_by(person=per_person(limit)).agg(pl.col("factor").mean())
        found = bracketed(rows, curve, pl.col("person").log(), "factor")
        rows = found.select(*rows.columns, BETWEEN.alias(name))
    between = pl.col("equal") + multiple.log(2).clip(0, 1) * (pl.col("wide") - pl.col("equal"))
    return rows.select(
        "limit", factor=pl.coalesce("factor", between), interpolated=pl.col("factor").is_null()
    )


def _dollars(limit: pl.Expr, part: int) -> pl.Expr:
    split = (limit.str.extract(SPLIT_LIMIT, part).cast(pl.Float64) * 1000).round()
    return pl.coalesce(split, limit.str.extract(SINGLE_LIMIT).cast(pl.Float64))


def _split(*dollars: pl.Expr) -> pl.Expr:
    parts = [(part / 1000).round(3).cast(pl.String).str.strip_suffix(".0") for part in dollars]
    return pl.concat_str(parts, separator="/")
