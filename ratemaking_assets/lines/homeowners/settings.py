"""The settings of a homeowners review."""

from datetime import date
from typing import Any, Self

import polars as pl
from pydantic import Field, model_validator

from ratemaking_assets.lines.common.inputs.experience import weighted_years
from ratemaking_assets.lines.common.inputs.indices import IndexSettings
from ratemaking_assets.methods.periods import month_end
from ratemaking_assets.problems import suggestion
from ratemaking_assets.settings.model import (
    Blend,
    BySegment,
    Dollars,
    Name,
    Positive,
    Quarters,
    Section,
    Share,
    YearWeights,
)
from ratemaking_assets.settings.records import SettingsWithRecords

FORMS = ("owners", "tenants", "condominium")


class ExperienceSettings(Section):
    year_weights: BySegment[YearWeights] = Field(
        description="The weight of each year of experience, oldest first."
    )
    base_deductible: BySegment[Dollars] = Field(
        description="The deductible that losses and loss costs are stated at."
    )
    base_class: BySegment[str] = Field(
        BySegment[str]({}), description="The base class in words, as the rate pages state it."
    )


class TrendSettings(IndexSettings):
    shown_quarters: list[Quarters] = Field(
        [],
        title="Quarters in other fits",
        description="Pure premium fits that support the selected loss trend.",
    )
    index: BySegment[Name] = Field(
        BySegment[Name]({}),
        title="Cost index",
        description="The cost index of each segment. One without an index needs a `loss_trend`.",
    )
    index_weights: dict[Name, Blend] = Field(
        {},
        description="Each cost index as a blend of the series in `indices`. Without any, "
        "`latest_quarter_end` and `fit_quarters` may be left out.",
    )
    amount_tempering: BySegment[Share] = Field(
        description="The share of the growth in amounts of insurance that is recognized."
    )

    @model_validator(mode="after")
    def _indices_exist(self) -> Self:
        chosen = self.index.root
        for index in chosen.values() if isinstance(chosen, dict) else [chosen]:
            if index not in self.index_weights:
                fix = suggestion(index, self.index_weights)
                raise ValueError(f"index names {index}, which index_weights lacks. {fix}")
        return self


class ExcessSettings(Section):
    segments: list[Name] = Field([], description="The segments whose wind and water are smoothed.")
    cap_multiple: BySegment[Positive] = Field(
        BySegment[Positive](5),
        description="A year's wind and water ratio is capped at this multiple of the median.",
    )
    minimum_median: BySegment[Share] = Field(
        BySegment[Share](0.1), description="The minimum median that the cap is based on."
    )


class CredibilitySettings(Section):
    statewide_standard: BySegment[Positive] = Field(
        description="House years for full statewide credibility."
    )
    territory_standard: BySegment[Positive] = Field(
        description="House years for full territory credibility."
    )
    statewide_minimum: BySegment[Share] = Field(description="The minimum statewide credibility.")


class HurricaneSettings(Section):
    coverage_weights: dict[Name, dict[Name, Positive]] = Field(
        {}, description="By segment, each coverage's limit over the amount of insurance."
    )
    dwelling_weights: dict[Name, Blend] = Field(
        {}, description="By segment, each dwelling type's share of the exposure."
    )


class WaterBackupSettings(Section):
    base_limit: int = Field(gt=0, description="The limit that the experience is stated at.")
    maximum_change: float = Field(
        ge=0, le=5, description="The largest increase for any limit and settlement option."
    )


class HomeownersSettings(SettingsWithRecords):
    prior_effective_date: date = Field(description="When the present loss costs took effect.")
    experience: ExperienceSettings
    trend: TrendSettings
    excess: ExcessSettings = ExcessSettings()
    credibility: CredibilitySettings
    hurricane: HurricaneSettings = HurricaneSettings()
    water_backup: WaterBackupSettings | None = None

    @model_validator(mode="before")
    @classmethod
    def _without_an_index(cls, values: Any) -> Any:
        """The current cost level is then that of the last quarter of the experience."""
        trend = values.get("trend") if isinstance(values, dict) else None
        if not isinstance(trend, dict) or trend.get("index_weights"):
            return values
        defaults: dict[str, object] = {"fit_quarters": 12}
        if isinstance(ending := values.get("review_date"), date):
            defaults["latest_quarter_end"] = month_end(ending, -(ending.month % 3))
        return {**values, "trend": defaults | trend}

    @model_validator(mode="after")
    def _trend_dates_in_order(self) -> Self:
        if self.prior_effective_date >= self.effective_date:
            raise ValueError("prior_effective_date must be before effective_date")
        if self.trend.latest_quarter_end > self.effective_date:
            raise ValueError("trend.latest_quarter_end is after effective_date")
        return self

    def is_weighted(self, frame: pl.DataFrame, fewest: int = 1) -> pl.Expr:
        """True on the years whose weight is above 0, or on all if a segment has too few such."""
        weighted = (pl.col("weight") > 0) | ((pl.col("weight") > 0).sum().over("segment") < fewest)
        years = self.years(frame).filter(weighted).select(pl.struct("segment", "year"))
        return pl.struct("segment", "year").is_in(years.to_series().implode())

    def years(self, frame: pl.DataFrame) -> pl.DataFrame:
        """The years of experience of the frame's segments, each with its `weight`."""
        return weighted_years(frame["segment"], self.experience.year_weights, self.review_date)
