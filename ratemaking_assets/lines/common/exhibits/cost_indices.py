"""External cost indices, for the property lines."""

from datetime import date

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    crossed,
    mean_of,
    rows_of,
    setting,
    sum_of,
)
from ratemaking_assets.formulas.actuarial import (
    exponential_curve,
)
from ratemaking_assets.graph import Chart, warning
from ratemaking_assets.lines.common.inputs.indices import HasIndices
from ratemaking_assets.methods.periods import latest_quarters

INDEX_CHART = Chart("fit", x="period_end", y=("value", "fitted_value"), by=("index",))
# A level index fits badly and harmlessly, so a poor fit matters only with some slope.
POOR_FIT, SOME_SLOPE = 0.5, 0.01


@warning("loss_projection_factors")
def poor_trend_fit(loss_projection_factors: pl.DataFrame) -> pl.DataFrame:
    """A trend of 1% a year or more rests on a fit that explains under half of the variance."""
    return loss_projection_factors.filter(
        pl.col("r_squared") < POOR_FIT, pl.col("annual_change").abs() >= SOME_SLOPE
    ).select("index", "annual_change", "r_squared")


def blended(indices: Rows, settings: HasIndices, places: int, rounded: Rounded) -> Rows:
    """Each `index` by `period_end` and `months`, wherever all of its series have a `value`."""
    blends = settings.trend.index_weights
    members = pl.DataFrame(
        [(index, series) for index, blend in blends.items() for series in blend],
        schema={"index": pl.String, "series": pl.String},
        orient="row",
    )
    parts = crossed(indices, members)
    keys = ["index", "period_end", "months"]
    sizes = {index: len(blend) for index, blend in blends.items()}
    is_complete = pl.len().over(keys) == pl.col("index").replace_strict(sizes, default=None)
    rows = rows_of(parts.where(is_complete).distinct(*keys))
    weight = setting(settings, "trend.index_weights", parts["index"], parts.series)
    rows.value = rounded(sum_of(parts.value * weight), places)
    return rows


def index_quarters(
    indices: Rows, settings: HasIndices, last: date, places: int, rounded: Rounded
) -> Rows:
    """Each index over the `trend.fit_quarters` that end on `last`."""
    ends = latest_quarters(last, settings.trend.fit_quarters)
    quarters = indices.where(pl.col("months") == 3, pl.col("period_end").is_in(ends))
    return blended(quarters, settings, places, rounded)


def fitted_indices(indices: Rows, settings: HasIndices, places: int, rounded: Rounded) -> Rows:
    """Each index over the fitted quarters, with its exponential curve."""
    rows = index_quarters(indices, settings, settings.trend.latest_quarter_end, places, rounded)
    rows.fitted_value = exponential_curve(rows.value)
    return rows


def cost_factors(
    indices: Rows, latest: Rows, settings: HasIndices, month: int, places: int, rounded: Rounded
) -> Rows:
    """The factor from each year that ends in `month` to the `value` of each index in `latest`.

    A year's average is the yearly row named after the index, or else the blend of its series'
    yearly rows, or else the mean of its four quarters.
    """
    end = pl.col("period_end")
    years = indices.distinct("period_end").with_columns(
        year=(end.dt.year() + (end.dt.month() > month)).cast(pl.Int64)
    )
    is_yearly = (pl.col("months") == 12) & (end.dt.month() == month)
    levels = crossed(blended(indices, settings, places, rounded), years)
    is_named = pl.col("series").is_in(list(settings.trend.index_weights))
    named = crossed(indices.where(is_yearly, is_named), years)
    yearly = levels.where(is_yearly)
    quarters = levels.where(pl.col("months") == 3, pl.len().over("index", "year", "months") == 4)
    sources = {
        "years with an average of the index": named.frame.rename({"series": "index"}),
        "years with averages of its series": yearly.frame,
        "years with four quarters": quarters.frame,
    }
    found = pl.concat(
        frame.select("index", "year", source=pl.lit(source)) for source, frame in sources.items()
    ).unique(["index", "year"], keep="first", maintain_order=True)
    rows = rows_of(found.join(latest.distinct("index"), on="index"), keys=["index", "year"])
    averages = named.at(series=rows["index"]).value, yearly.value, mean_of(quarters.value)
    for source, average in zip(sources, averages, strict=True):
        rows.where(source=source).average_index = average
    rows.latest_index = latest.value
    rows.factor = rounded(rows.latest_index / rows.average_index, 3)
    return rows
