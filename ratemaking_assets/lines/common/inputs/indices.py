"""External price series, the settings that blend them into cost indices, and their rules."""

from collections.abc import Iterator
from typing import Protocol

import polars as pl
from pydantic import Field

from ratemaking_assets.checks import Amount, Likely, likely_settings, tie
from ratemaking_assets.graph import Driver, Input, rule
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows
from ratemaking_assets.lines.common.inputs.ties import Sides
from ratemaking_assets.methods.periods import latest_quarters, month_end
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.common.inputs import Indices
from ratemaking_assets.settings.model import Blend, Name, QuarterEnd, Quarters, Section, Settings

INDICES = Input("indices", Indices, Driver.TREND, multistate=True)


class IndexSettings(Section):
    latest_quarter_end: QuarterEnd = Field(
        description="The current cost level is the middle of this quarter."
    )
    fit_quarters: Quarters = Field(
        title="Quarters fitted", description="Points in the exponential fit of a cost index."
    )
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
    because = "trend.index_weights, latest_quarter_end and fit_quarters require it"
    yield from missing_rows("indices", indices, expected, because)


@tie("indices", by=["series", "period_end"], tolerance=0.07)
def yearly_indices_tie(indices: pl.DataFrame) -> Sides:
    """A series' yearly averages are on the same base as its quarters."""
    years, quarters = indices.filter(months=12), indices.filter(months=3)
    days = (pl.col("quarter") - pl.col("period_end")).dt.total_days()
    is_within = days.is_between(-360, 0)
    near = (
        years.select("series", "period_end")
        .join(quarters.rename({"period_end": "quarter"}), on="series", maintain_order="left_right")
        # The year's own quarters, or else the first after it.
        .filter(
            is_within
            | (days.is_between(0, 190) & (days == days.min().over("series", "period_end")))
        )
    )
    mean = 1 / pl.len().over("series", "period_end")
    return (
        Amount("indices", "value", years, label="the yearly average"),
        Amount("indices", "value", near.drop("months"), mean, "the mean of its quarters"),
    )


@likely_settings
def unlikely_latest_quarter(settings: Settings, indices: pl.DataFrame) -> Iterator[Likely]:
    """trend.latest_quarter_end is early for the review date, or for the quarters supplied."""
    name, day = "trend.latest_quarter_end", settings.review_date
    quarters = indices.filter(pl.col("period_end") <= settings.effective_date, months=3)
    ends = quarters.group_by("series").agg(pl.col("period_end").max())
    supplied = ends.select(pl.col("period_end").min()).item()
    if supplied and supplied >= day:
        basis = f"indices has quarters up to {supplied}"
        yield Likely(name, month_end(supplied, -3), settings.effective_date, basis, supplied)
    else:
        yield Likely(name, month_end(day, -3), settings.effective_date, f"the review date is {day}")
