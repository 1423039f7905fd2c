"""Earns summed policy terms over the periods that they cover."""

from collections.abc import Sequence
from datetime import date

import polars as pl

from ratemaking_assets.methods.means import without_noise


def earned_by_period(
    spans: pl.DataFrame, keys: Sequence[str], amounts: Sequence[str], last_day: date, months: int
) -> pl.DataFrame:
    """What each of the `keys` earns of the `amounts` in each period, by `year` and `period_end`.

    Periods of `months` are counted back from 0, which ends on `last_day`, and so are days. A row
    of `spans` sums coverage that runs from `first_period` to `last_period`. It holds each amount by
    the day (`daily:x`), and that times the first day (`start:x`) and the day after the last
    (`stop:x`).
    """
    period = pl.col("period")

    def period_end(back: pl.Expr) -> pl.Expr:
        return pl.lit(last_day).dt.offset_by(pl.format("-{}mo", back * months)).dt.month_end()

    def edge(amount: str, own: str, own_period: str, back: pl.Expr) -> pl.Expr:
        next_day = (period_end(back) - last_day).dt.total_days() + 1
        whole = pl.col(f"daily:{amount}") * next_day
        return pl.when(period == pl.col(own_period)).then(f"{own}:{amount}").otherwise(whole)

    earned = {
        amount: edge(amount, "stop", "last_period", period)
        - edge(amount, "start", "first_period", period + 1)
        for amount in amounts
    }
    return (
        spans.with_columns(period=pl.int_ranges("last_period", pl.col("first_period") + 1))
        .explode("period", empty_as_null=False)
        .with_columns(**earned)
        .group_by(*keys, "period")
        .agg(without_noise(pl.col(amounts).sum()))
        .select(
            *keys,
            (last_day.year - period * months // 12).alias("year"),
            period_end(period).alias("period_end"),
            *amounts,
        )
        .sort(*keys, "period_end")
    )
