"""External price series, the settings that blend them into cost indices, and their rules."""

from collections.abc import Iterator
from typing import Protocol

import polars as pl
from pydantic import Field

from ratemaking_assets.graph import Driver, Input, rule
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows
from ratemaking_assets.methods.periods import latest_quarters
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.common.inputs import Indices
from ratemaking_assets.settings.model import Blend, Name, QuarterEnd, Quarters, Section

INDICES = Input("indices", Indices, Driver.TREND, multistate=True)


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
