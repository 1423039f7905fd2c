"""External cost indices, for the property lines."""

import polars as pl

from ratemaking_assets.graph import Chart, warning
from ratemaking_assets.lines.common.inputs.indices import IndexSettings
from ratemaking_assets.methods import indices as index_methods
from ratemaking_assets.methods.periods import latest_quarters
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.methods.trend import with_fitted_curve

INDEX_CHART = Chart("fit", x="period_end", y=("value", "fitted_value"), by=("index",))
# A level index fits badly and harmlessly, so a poor fit matters only with some slope.
POOR_FIT, SOME_SLOPE = 0.5, 0.01


@warning("loss_projection_factors")
def poor_trend_fit(loss_projection_factors: pl.DataFrame) -> pl.DataFrame:
    """A trend of 1% a year or more rests on a fit that explains under half of the variance."""
    return loss_projection_factors.filter(
        pl.col("r_squared") < POOR_FIT, pl.col("annual_change").abs() >= SOME_SLOPE
    ).select("index", "annual_change", "r_squared")


def fitted_quarters(
    indices: pl.DataFrame, trend: IndexSettings, places: int, rounding: Rounding
) -> pl.DataFrame:
    """Each index over the fitted quarters, with its curve."""
    quarters = latest_quarters(trend.latest_quarter_end, trend.fit_quarters)
    series = indices.filter(pl.col("months") == 3, pl.col("period_end").is_in(quarters))
    blended = index_methods.blend(series, trend.index_weights, places, rounding)
    return with_fitted_curve(blended, "value", by=["index"])
