"""The settings of a personal auto review."""

import re
from collections.abc import Iterable
from datetime import date
from math import inf
from typing import Annotated, Literal, Self

import polars as pl
from pydantic import Field, field_validator, model_validator

from ratemaking_assets.graph import Review
from ratemaking_assets.methods import limits
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.settings.model import (
    ANY_SPELLING,
    Count,
    Name,
    Positive,
    Quarters,
    Section,
    Share,
)
from ratemaking_assets.settings.records import SettingsWithRecords

Discount = Annotated[float, Field(gt=0, le=1)]
Load = Annotated[float, Field(ge=1, le=5)]
Step = Annotated[float, Field(ge=0.001, le=1)]
Year = Annotated[int, Field(ge=1900, le=2200)]
Limit = Annotated[int, Field(ge=1000, le=100_000_000)]
TortSegment = Annotated[
    Literal[
        "bodily_injury", "first_party_benefits", "uninsured_motorists", "underinsured_motorists"
    ],
    ANY_SPELLING,
]


def _check_split(setting: str, limit: str) -> None:
    parts = re.match(limits.SPLIT_LIMIT, limit)
    if not parts or float(parts[1]) > float(parts[2]):
        raise ValueError(f"{setting} has {limit!r}: write one in thousands, as 15/30")


class TrendSettings(Section):
    region: Name | None = Field(
        None, description="The state's region in `regional_trend_data`; by default none is used."
    )
    fit_quarters: Quarters = Field(
        title="Quarters fitted", description="Quarters in the fit that gives the trend."
    )
    shown_quarters: list[Quarters] = Field(
        [], title="Quarters in other fits", description="Quarters in the fits shown as support."
    )


class CredibilitySettings(Section):
    claims_standard: Positive = Field(
        title="Full credibility standard",
        description="Claims for full credibility of the state, a territory or a tier.",
    )
    step: Step = Field(
        0.1,
        title="Credibility step",
        description="Credibility is rounded down to a multiple of this.",
    )
    statewide_minimum: Share = Field(
        title="Minimum statewide credibility", description="The minimum statewide credibility."
    )
    trend_claims_standard: Positive = Field(
        title="Trend credibility standard",
        description="The full credibility standard for trend, in claims of the latest year.",
    )
    trend_step: Step = Field(
        0.05, title="Trend credibility step", description="The same, for trend credibility."
    )
    year_weights: list[tuple[Annotated[float, Field(ge=0)], Share]] = Field(
        title="Weight of the latest year",
        description="The latest year's weight, for each minimum of average annual claims.",
    )

    @field_validator("year_weights")
    @classmethod
    def _claims_rise_from_zero(cls, pairs: list[tuple[float, float]]) -> list[tuple[float, float]]:
        claims = [least for least, _ in pairs]
        if claims[:1] != [0] or claims != sorted(set(claims)):
            raise ValueError("the claims of its pairs must start at 0 and rise")
        return pairs


class TerritorySettings(Section):
    years: Count = Field(
        title="Years of experience",
        description="Years in the territory and tier experience period.",
    )
    minimum_relativity: Share = Field(
        description="The lower bound on a territory's change relative to the state's."
    )
    maximum_relativity: Load = Field(description="The upper bound on that change.")


class ModelYearSettings(Section):
    present_base: Year = Field(
        title="Present base model year", description="The present base model year."
    )
    filed_base: Year = Field(
        title="Filed base model year", description="The filed base model year."
    )
    first_month: int = Field(
        ge=7, le=12, description="A model year starts in this month of the year before."
    )
    annual_factor: float = Field(
        ge=1,
        le=2,
        title="Annual model year factor",
        description="The factor for each model year after the base.",
    )
    years_ahead: int = Field(
        ge=0,
        le=20,
        title="Future model years",
        description="Model years rated beyond the filed base.",
    )

    @model_validator(mode="after")
    def _filed_base_is_not_earlier(self) -> Self:
        if not 0 <= self.filed_base - self.present_base <= 20:
            raise ValueError("filed_base must be present_base, or up to 20 years after it")
        return self

    def on(self, day: date) -> int:
        """The newest model year on that day."""
        return day.year + (day.month >= self.first_month)

    def end_of(self, model_year: int) -> date:
        """The day that the next model year starts."""
        return date(model_year, self.first_month, 1)


class SingleLimitSettings(Section):
    limit: Limit = Field(description="The basic single limit of liability, in dollars.")
    discount_factor: Discount = Field(
        title="Single limit discount factor",
        description="The factor on the lower of its two components.",
    )


class MotoristSettings(Section):
    split_limits: list[str] = Field(
        min_length=1, description="The split limits that are priced. The first is the basic limit."
    )
    single_limits: list[Limit] = Field(
        [], description="The single limits that are priced. The first is the basic one."
    )
    multi_car_factor: Discount = Field(description="The discount factor for multi-car policies.")
    defensive_driver_factor: Discount = Field(
        1, description="The average defensive driver discount factor."
    )

    @model_validator(mode="after")
    def _limits_are_valid(self) -> Self:
        for limit in self.split_limits:
            _check_split("split_limits", limit)
        for name, rows in self.limits().group_by("limit_type", maintain_order=True):
            person = rows.select(limits.per_person(pl.col("limit"))).to_series()
            if rows["limit"].is_duplicated().any() or person[0] != person.min():
                raise ValueError(f"{name[0]}_limits must name each limit once, the lowest first")
        return self

    def limits(self) -> pl.DataFrame:
        """Each priced `limit`, with its `limit_type` and the `basic_limit` of that type."""
        listed = {k.SPLIT: self.split_limits, k.SINGLE: list(map(str, self.single_limits))}
        rows = [(limit, kind, texts[0]) for kind, texts in listed.items() for limit in texts]
        return pl.DataFrame(rows, schema=["limit", "limit_type", "basic_limit"], orient="row")


class TortSettings(Section):
    segments: list[TortSegment] = Field(
        title="Coverages", description="The coverages that have a limited tort option."
    )
    limited_factor: Discount = Field(
        title="Limited tort factor", description="Limited tort relative to full tort."
    )
    maximum_ratio: Discount = Field(
        1,
        title="Maximum limited tort ratio",
        description="The highest ratio of limited to full tort in a territory's loss costs.",
    )
    limited_share: Share | None = Field(
        None,
        title="Limited tort share",
        description="The share of cars with limited tort. If given, full tort is raised by a "
        "dollar in some territories, so that maximum_ratio is revenue neutral.",
    )


class StackingSettings(Section):
    policy_shares: dict[Annotated[int, Field(ge=2, le=20)], Share] = Field(
        title="Multi-car shares",
        description="Shares of multi-car exposure, by the cars on the policy.",
    )
    uninsured_single_car_factor: Load = Field(
        title="Uninsured stacking factor",
        description="Stacked relative to non-stacked for one car; divided out for several.",
    )
    underinsured_single_car_factor: Load = Field(
        title="Underinsured stacking factor",
        description="Stacked relative to non-stacked for one car.",
    )
    underinsured_one_limit_factor: Load = Field(
        1,
        title="Underinsured load",
        description="A load on all underinsured loss costs except stacked multi-car.",
    )

    @field_validator("policy_shares")
    @classmethod
    def _add_to_one(cls, shares: dict[int, float]) -> dict[int, float]:
        if abs(sum(shares.values()) - 1) > 1e-6:
            raise ValueError(f"the shares add to {sum(shares.values()):g}, and must add to 1")
        return shares


class FirstPartySettings(Section):
    present_added_medical_factor: float = Field(
        gt=1, le=10, description="The present ratio of added to basic medical loss costs."
    )
    multi_car_factor: Discount = Field(description="The multi-car factor on the added benefits.")


class BasicLimitSettings(Section):
    bodily_injury: str | None = Field(None, description="The basic split limit, in thousands.")
    property_damage: Limit | None = Field(None, description="The basic limit per accident.")
    basic_medical: Limit | None = Field(
        None, description="The basic limit of first party medical benefits."
    )
    added_medical: Limit | None = Field(None, description="The limit of added medical benefits.")

    @model_validator(mode="after")
    def _limits_are_valid(self) -> Self:
        if self.bodily_injury is not None:
            _check_split("bodily_injury", self.bodily_injury)
        if self.added_medical and not self.added_medical > (self.basic_medical or inf):
            raise ValueError("added_medical needs a basic_medical below it")
        return self


class ExcessSettings(Section):
    cap_multiple: Positive = Field(
        5,
        title="Wind ratio cap",
        description="Where territory wind ratios come from records, each year's is capped at "
        "this times the state's median.",
    )
    minimum_median: Share = Field(0.05, description="The minimum median that the cap is based on.")


class PersonalAutoSettings(SettingsWithRecords):
    prior_effective_date: date = Field(description="When the present loss costs took effect.")
    trend: TrendSettings
    credibility: CredibilitySettings
    territories: TerritorySettings
    model_year: ModelYearSettings
    single_limit: SingleLimitSettings
    uninsured: MotoristSettings
    tort: TortSettings | None = None
    stacking: StackingSettings | None = None
    first_party_benefits: FirstPartySettings | None = None
    basic_limits: BasicLimitSettings = BasicLimitSettings()
    excess: ExcessSettings = ExcessSettings()

    @model_validator(mode="after")
    def _prior_date_is_earlier(self) -> Self:
        if self.prior_effective_date >= self.effective_date:
            raise ValueError("prior_effective_date must be before effective_date")
        return self

    @property
    def years(self) -> list[int]:
        """The two years of the statewide experience."""
        return [self.review_date.year - 1, self.review_date.year]

    @property
    def first_territory_year(self) -> int:
        return self.review_date.year + 1 - self.territories.years

    @property
    def stacking_options(self) -> list[str]:
        return [k.STACKED, k.NON_STACKED] if self.stacking else [k.NON_STACKED]

    @property
    def car_counts(self) -> pl.DataFrame:
        """Each `car_count` that is priced, with its `policy_share` of multi-car exposure."""
        shares = self.stacking.policy_shares if self.stacking else {}
        schema = {"car_count": pl.Int64, "policy_share": pl.Float64}
        return pl.DataFrame([(1, 1.0), *shares.items()], schema=schema, orient="row")

    def tort_options(self, segments: Iterable[str]) -> pl.DataFrame:
        """Each `segment`'s `tort` options, with their `tort_factor`."""
        rows: list[tuple[str, str, float]] = []
        for segment in dict.fromkeys(segments):
            if self.tort and segment in self.tort.segments:
                rows += [(segment, k.FULL, 1), (segment, k.LIMITED, self.tort.limited_factor)]
            else:
                rows.append((segment, k.ALL, 1))
        schema = {"segment": pl.String, "tort": pl.String, "tort_factor": pl.Float64}
        return pl.DataFrame(rows, schema=schema, orient="row")


def auto_settings(review: Review) -> PersonalAutoSettings:
    assert isinstance(review.settings, PersonalAutoSettings)
    return review.settings
