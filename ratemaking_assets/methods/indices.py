"""Cost indices, weighted from published price series."""

from collections.abc import Mapping

import polars as pl

from ratemaking_assets.methods.periods import period_end_count
from ratemaking_assets.methods.rounding import FILING, Rounding

IndexWeights = Mapping[str, Mapping[str, float]]


def blend(
    series: pl.DataFrame, weights: IndexWeights, places: int, rounding: Rounding = FILING
) -> pl.DataFrame:
    """Each `index` by `period_end` and `months`, wherever all of its series have a `value`."""
    parts = pl.DataFrame(
        [
            (index, name, weight, len(mix))
            for index, mix in weights.items()
            for name, weight in mix.items()
        ],
        schema={"index": pl.String, "series": pl.String, "weight": pl.Float64, "parts": pl.Int64},
        orient="row",
    )
    return (
        series.join(parts, on="series", maintain_order="left")
        .filter(pl.len().over("index", "period_end", "months") == pl.col("parts"))
        .group_by("index", "period_end", "months", maintain_order=True)
        .agg(value=rounding((pl.col("value") * pl.col("weight")).sum(), places))
    )


def yearly_averages(
    series: pl.DataFrame,
    weights: IndexWeights,
    last_month: int,
    places: int,
    rounding: Rounding = FILING,
) -> pl.DataFrame:
    """Each index's `average_index` by `year`, for years that end in `last_month`.

    It is the yearly row named after the index, or else the blend of its series' yearly rows,
    or else the unrounded mean of its four quarters.
    """
    end = pl.col("period_end")
    blended = blend(series, weights, places, rounding)
    named = series.filter(pl.col("series").is_in(list(weights))).rename({"series": "index"})
    yearly = [
        rows.filter(pl.col("months") == 12, end.dt.month() == last_month).select(
            "index", year=end.dt.year(), average_index="value"
        )
        for rows in (named, blended)
    ]
    from_quarters = (
        blended.filter(pl.col("months") == 3)
        .with_columns(year=end.dt.year() + (end.dt.month() > last_month))
        .filter(pl.len().over("index", "year") == 4)
        .group_by("index", "year")
        .agg(average_index=pl.col("value").mean())
    )
    return (
        pl.concat([*yearly, from_quarters], how="vertical_relaxed")
        .unique(["index", "year"], keep="first", maintain_order=True)
        .cast({"year": pl.Int64})
    )


def current_cost_factors(
    averages: pl.DataFrame, latest: pl.DataFrame, rounding: Rounding = FILING
) -> pl.DataFrame:
    """The `value` of each index in its `latest` quarter, over each year's average."""
    return averages.join(latest.select("index", latest_index="value"), on="index").with_columns(
        factor=rounding(pl.col("latest_index") / pl.col("average_index"), 3)
    )


def levels_on(period_end: pl.Series, quarters: pl.DataFrame, years: pl.DataFrame) -> pl.DataFrame:
    """Each index's `level` on those month ends, interpolated geometrically between midpoints.

    `quarters` has a `value` by `period_end`, and `years` an `average_index` by calendar `year`,
    which counts only before the quarters begin. The level is constant after the last midpoint,
    and from the start of the first period to its midpoint. Before that it is blank.
    """
    time, start = pl.col("time"), pl.col("start")
    end = period_end_count(pl.col("period_end")).cast(pl.Float64)
    recent = quarters.select("index", level="value", time=end - 1.5, start=end - 3)
    january = 12.0 * pl.col("year")
    early = (
        years.select("index", level="average_index", time=january + 6, start=january)
        .join(recent.group_by("index").agg(first=start.min()), on="index")
        .filter(time <= pl.col("first"))
    )
    days = recent.select(pl.col("index").unique()).join(period_end.to_frame(), how="cross")
    level = pl.col("level").log().interpolate_by(time).forward_fill().backward_fill().exp()
    return (
        pl.concat([early.drop("first"), recent, days.with_columns(time=end)], how="diagonal")
        .sort("index", time)
        .with_columns(level=pl.when(time >= start.min()).then(level).over("index"))
        .drop_nulls("period_end")
        .select("index", "period_end", "level")
    )
