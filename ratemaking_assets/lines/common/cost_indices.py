"""External cost indices, for the property lines."""

from collections.abc import Iterator
from typing import Protocol

import polars as pl
from pydantic import Field

from ratemaking_assets.graph import Chart, Driver, Input, caution, rule
from ratemaking_assets.lines.common.rules import faulty_rows, missing_rows
from ratemaking_assets.methods import indices as index_methods
from ratemaking_assets.methods.periods import latest_quarters
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.methods.trend import with_fitted_curve
from ratemaking_assets.problems import Problem
from ratemaking_assets.review.settings import Blend, Name, QuarterEnd, Quarters, Section
from ratemaking_assets.schemas.common import Indices

INDICES = Input("indices", Indices, Driver.TREND, multistate=True)
INDEX_CHART = Chart("fit", x="period_end", y=("value", "fitted_value"), by=("index",))
# A level index fits badly and harmlessly, so a poor fit matters only with some slope.
POOR_FIT, SOME_SLOPE = 0.5, 0.01


class IndexSettings(Section):
    latest_quarter_end: QuarterEnd = Field(
        description="The current cost level is the middle of this quarter."
    )
    fit_quarters: Quarters = Field(description="Points in the exponential fit of a cost index.")
    index_weights: dict[Name, Blend] = Field(
        description="Each cost index as a blend of the series in `indices`."
    )


class HasIndices(Protocol):
    @property
    def trend(self) -> IndexSettings: ...


@rule
def indices_cover_the_fit(indices: pl.DataFrame, settings: HasIndices) -> Iterator[Problem]:
    """Every series of an index has each of the fitted quarters."""
    trend = settings.trend
    odd = indices.filter(~pl.col("months").is_in([3, 12]))
    keys = Indices.key_names()
    yield from faulty_rows("indices", odd, keys, "months", "it must be 3 or 12", "Correct it.")
    series = sorted({name for mix in trend.index_weights.values() for name in mix})
    quarters = latest_quarters(trend.latest_quarter_end, trend.fit_quarters)
    expected = pl.DataFrame({"series": series}, schema={"series": pl.String}).join(
        pl.DataFrame({"months": 3, "period_end": quarters}).cast({"months": pl.Int64}), how="cross"
    )
    because = "trend.index_weights, latest_quarter_end and fit_quarters call for it"
    yield from missing_rows("indices", indices, expected, because)


@caution("loss_projection_factors")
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
