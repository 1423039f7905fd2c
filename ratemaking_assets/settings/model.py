"""The settings that every line takes, and the types that a line builds its own from."""

from datetime import date
from typing import Annotated, Any, Generic, Literal, Self, TypeVar

import polars as pl
from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    PrivateAttr,
    RootModel,
    Tag,
    model_validator,
)

from ratemaking_assets.methods.development import Average
from ratemaking_assets.methods.periods import future_accident_date, is_quarter_end, month_end
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.settings.filing import FilingSettings
from ratemaking_assets.settings.section import ANY_SPELLING as ANY_SPELLING
from ratemaking_assets.settings.section import Section as Section

T = TypeVar("T")
FORMAT_VERSION = 1
FOR_ALL, BY_SEGMENT = "<for all>", "<by segment>"
IN_DOLLARS = "Give the amount in dollars."


def _sums_to_one(weights: Any) -> Any:
    total = sum(weights.values() if isinstance(weights, dict) else weights)
    if abs(total - 1) > 1e-6:
        raise ValueError(f"the weights add to {total:g}, and must add to 1")
    return weights


def _quarter_end(day: date) -> date:
    if not is_quarter_end(day):
        raise ValueError("it must be the last day of a quarter")
    return day


def _month_end(day: date) -> date:
    if day != month_end(day):
        raise ValueError("it must be the last day of a month")
    return day


def _not_a_percentage(value: object) -> object:
    if isinstance(value, str) and "%" in value:
        raise ValueError(f"{value} is a percentage, but this setting is in dollars. {IN_DOLLARS}")
    return value


def _not_a_fraction(amount: float) -> float:
    if 0 < amount < 1:
        raise ValueError(f"{amount:g} is less than a dollar, like a percentage. {IN_DOLLARS}")
    return amount


Name = Annotated[str, ANY_SPELLING]  # such as a segment; a code is a plain `str`
Share = Annotated[float, Field(ge=0, le=1)]
Positive = Annotated[float, Field(gt=0)]
Dollars = Annotated[
    float, Field(ge=0), BeforeValidator(_not_a_percentage), AfterValidator(_not_a_fraction)
]
Count = Annotated[int, Field(ge=1, le=1000)]
Quarters = Annotated[int, Field(ge=2, le=400)]
YearWeights = Annotated[list[Share], AfterValidator(_sums_to_one)]
Blend = Annotated[dict[Name, Share], AfterValidator(_sums_to_one)]
AnyAverage = Annotated[Average, ANY_SPELLING]
QuarterEnd = Annotated[date, AfterValidator(_quarter_end)]
MonthEnd = Annotated[date, AfterValidator(_month_end)]


class BySegment(RootModel[T], Generic[T]):
    """One value for all segments, or a table by segment."""

    model_config = ConfigDict(allow_inf_nan=False, defer_build=True)
    root: Annotated[  # type: ignore[assignment]
        Annotated[T, Tag(FOR_ALL)] | Annotated[dict[Name, T], Tag(BY_SEGMENT)],
        Discriminator(lambda value: BY_SEGMENT if isinstance(value, dict) else FOR_ALL),
    ]
    _setting: str = PrivateAttr("")

    @property
    def segments(self) -> list[str]:
        """The segments that are named; none if one value applies to all."""
        return list(self.root) if isinstance(self.root, dict) else []

    def get(self, segment: str) -> T | None:
        return self.root.get(segment) if isinstance(self.root, dict) else self.root

    def of(self, segment: str) -> T:
        if (value := self.get(segment)) is None:
            cause = f"{self._setting} has no value for {segment}"
            raise InputError(Problem(cause, "Add one.", table="settings"))
        return value

    def column(self, frame: pl.DataFrame) -> pl.Expr:
        """The value for each row's `segment`. Every segment of the frame must have one."""
        values = {segment: self.of(segment) for segment in frame["segment"].unique().sort()}
        return pl.col("segment").replace_strict(values) if values else pl.lit(None)

    def column_or(self, default: T | None) -> pl.Expr:
        """The value for each row's `segment`, or else the default."""
        if not isinstance(self.root, dict):
            return pl.lit(self.root)
        if not self.root:
            return pl.lit(default)
        return pl.col("segment").replace_strict(self.root, default=pl.lit(default))


class ExpenseSettings(Section):
    group: BySegment[Name] = Field(
        title="LAE group", description="The group of expense data for each segment."
    )


class DevelopmentSettings(Section):
    evaluation_date: MonthEnd = Field(description="Sets the age of each accident year.")
    average: BySegment[AnyAverage] = Field(
        BySegment[AnyAverage]({}),
        description="How the link ratios at an age are averaged. "
        '"simple" (the default) or "volume".',
    )
    average_years: BySegment[Count] = Field(
        BySegment[Count]({}),
        title="Years averaged",
        description="The number of latest years in that average; by default all.",
    )
    exclude_high_low: BySegment[bool] = Field(
        BySegment[bool]({}),
        title="Excluding high and low",
        description="Whether it omits the highest and the lowest, if there are at least three.",
    )


class TriangleSettings(Section):
    incremental: bool | list[Name] | None = Field(
        None, description="true if triangle files hold increments, or a list of the tables that do."
    )
    thousands: bool | None = Field(
        None, description="true if triangle files give dollar amounts in thousands."
    )

    def is_incremental(self, table: str) -> bool | None:
        """None where the settings do not say."""
        if isinstance(self.incremental, list):
            return table in self.incremental or None
        return self.incremental


class Settings(Section):
    """What every line's `review.toml` holds."""

    review_date: date = Field(description="The end of the experience period: the folder's name.")
    kind: Name | None = Field(
        None, description="The kind of review, where that differs from the line's name."
    )
    format_version: Literal[1] = Field(1, description="The version of the folder's format.")
    rounding: Annotated[Literal["filing", "none"], ANY_SPELLING] = Field(
        "filing",
        description="Which figures are rounded before they are used. "
        '"filing" carries rounded figures; "none" rounds only the filed loss costs.',
    )
    data_note: str | None = Field(
        None,
        max_length=2000,
        description="A note on the data, printed in the report's summary.",
    )
    effective_date: date = Field(description="The proposed effective date.")
    policy_months: int = Field(
        12, ge=1, le=60, title="Policy term in months", description="The length of a policy."
    )
    expenses: ExpenseSettings
    development: DevelopmentSettings
    filing: FilingSettings = Field(default_factory=FilingSettings)
    triangles: TriangleSettings = TriangleSettings()

    @property
    def future_accident_date(self) -> float:
        return future_accident_date(self.effective_date, self.policy_months)

    @model_validator(mode="after")
    def _dates_in_order(self) -> Self:
        if self.effective_date <= self.review_date:
            raise ValueError(f"effective_date must be after the review date, {self.review_date}")
        if self.development.evaluation_date < self.review_date:
            raise ValueError(
                f"development.evaluation_date is before the review date, {self.review_date}"
            )
        return self

    @model_validator(mode="after")
    def _name_settings(self) -> Self:
        for name, value in self.walk():
            if isinstance(value, BySegment):
                value._setting = name
        return self
