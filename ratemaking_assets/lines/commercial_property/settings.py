"""The settings of a commercial property review."""

from datetime import date
from typing import Annotated, Any, Literal, Self

import polars as pl
from pydantic import AfterValidator, Field, field_validator, model_validator

from ratemaking_assets.lines.common.inputs.experience import weighted_years
from ratemaking_assets.lines.common.inputs.indices import IndexSettings
from ratemaking_assets.methods.relativities import MAX_ITERATIONS, Fit
from ratemaking_assets.problems import listed, suggestion
from ratemaking_assets.schemas.commercial_property.keys import (
    COVERAGES,
    GROUP_1,
    GROUP_2,
    SEGMENTS,
    SPECIAL_CAUSES,
    VARIABLES,
)
from ratemaking_assets.settings.model import (
    BySegment,
    Count,
    Dollars,
    Name,
    Positive,
    QuarterEnd,
    Section,
    Share,
    YearWeights,
)
from ratemaking_assets.settings.records import SettingsWithRecords

# Those of the Commercial Statistical Plan.
SUBLINES = {
    GROUP_1: ["010", "015", "016", "017", "018"],
    GROUP_2: ["020", "025", "027", "029"],
    SPECIAL_CAUSES: ["028", "035", "045"],
}
Deductibles = BySegment[Dollars]
Amount = Annotated[Dollars, Field(gt=0)]


def _lower_first(limits: list[float]) -> list[float]:
    if limits[0] > limits[1]:
        raise ValueError("it must give the lower limit first")
    return limits


def _disjoint(groups: dict[str, list[str]]) -> dict[str, list[str]]:
    members = [member for group in groups.values() for member in group]
    if twice := sorted({member for member in members if members.count(member) > 1}):
        raise ValueError(f"it lists {listed(twice)} more than once")
    return groups


LossRatio = Annotated[float, Field(gt=0, le=20)]
Limits = Annotated[
    list[Annotated[float, Field(gt=0, le=10)]],
    Field(min_length=2, max_length=2),
    AfterValidator(_lower_first),
]
CodeGroups = Annotated[dict[Name, list[str]], AfterValidator(_disjoint)]
NameGroups = Annotated[dict[Name, list[Name]], AfterValidator(_disjoint)]


class ExperienceSettings(Section):
    year_weights: BySegment[YearWeights] = Field(
        description="The weight of each year of experience, oldest first."
    )


class RatingSettings(Section):
    base_deductible: Deductibles = Field(
        Deductibles(500),
        description="The deductible that the loss costs are stated at.",
    )
    large_deductible: Amount | None = Field(
        None, description="For records: a policy with this deductible or more is left out."
    )
    exposure_edit: Limits = Field(
        [0.5, 2.0],
        description="For records: bounds on the ratio of on-leveled to extended loss cost.",
    )
    buildings_category: str = Field(
        "01", description="For records: the special causes category of all but contents."
    )
    sublines: BySegment[list[str]] = Field(
        BySegment[list[str]]({}),
        description="For records: the sublines that are included; by default the usual ones.",
    )

    def sublines_of(self, segment: str) -> list[str]:
        return self.sublines.get(segment) or SUBLINES[segment]


class StudySettings(Section):
    latest_quarter_end: QuarterEnd = Field(description="The latest quarter of the study's indices.")
    effective_date: date = Field(description="The effective date that the study assumes.")
    severity_tempering: BySegment[Share] = Field(
        description="The share recognized of severity trend in excess of the index."
    )

    @property
    def last_year(self) -> int:
        """The last calendar year that is complete at the study's quarter."""
        return self.latest_quarter_end.year - (self.latest_quarter_end.month < 12)

    @model_validator(mode="after")
    def _dates_in_order(self) -> Self:
        if self.latest_quarter_end > self.effective_date:
            raise ValueError("latest_quarter_end is after effective_date")
        return self


class TrendSettings(IndexSettings):
    buildings_weight: BySegment[Share] = Field(
        description="The share of buildings where buildings and contents are trended together."
    )
    study: StudySettings

    @model_validator(mode="after")
    def _an_index_for_each_coverage(self) -> Self:
        if set(self.index_weights) != set(COVERAGES):
            raise ValueError(
                f"index_weights has {listed(self.index_weights)}, and must have {listed(COVERAGES)}"
            )
        return self


class LargeLossSettings(Section):
    cost_level_year: int = Field(
        ge=1900, le=2200, description="The cost level of the breakpoint and the maximum."
    )
    breakpoint: Amount = Field(description="An occurrence up to this size is all normal.")
    maximum_normal: Amount = Field(description="The upper limit of a loss's normal part.")
    years: Count = Field(10, description="The years of experience in the excess factors.")
    amount_bands: list[Annotated[int, Field(ge=0, le=10**12)]] = Field(
        [250_000, 500_000, 1_000_000, 2_500_000, 5_000_000, 10_000_000],
        description="The amounts of insurance at which a new band begins.",
    )
    construction_groups: NameGroups = Field(
        {}, description="Constructions that share their factors. Others are not grouped."
    )
    protection_groups: CodeGroups = Field({}, description="The same for protection classes.")

    @model_validator(mode="after")
    def _amounts_in_order(self) -> Self:
        if self.maximum_normal < self.breakpoint:
            raise ValueError("maximum_normal is below breakpoint")
        return self


class MonthlySettings(Section):
    normal_loss_ratio: LossRatio = Field(
        description="A month's special causes losses above this multiple of premium are excess."
    )


class ExcessSettings(Section):
    normal_loss_ratio: BySegment[LossRatio] = Field(
        BySegment[LossRatio]({}),
        description="A year's losses above this share of premium are excess.",
    )
    large_loss: LargeLossSettings | None = None
    monthly: MonthlySettings | None = None


class CredibilitySettings(Section):
    statewide_minimum: BySegment[Share] = Field(description="The minimum statewide credibility.")
    claims_standard: BySegment[Positive] = Field(
        BySegment[Positive]({}),
        description="Claims for full credibility. By default, from the probability, the tolerance "
        "and the severity factor.",
    )
    probability: float | None = Field(
        None,
        gt=0,
        lt=1,
        description="The probability that the claim count is within the tolerance.",
    )
    tolerance: float | None = Field(
        None, gt=0, lt=1, description="The allowed deviation from the expected count."
    )
    severity_factor: float | None = Field(
        None, ge=1, description="1 + the squared coefficient of variation of normal losses."
    )


class RelativitySettings(Section):
    monoline_policy_type: str = Field(description="The policy type whose loss costs are filed.")
    base_territory: str | None = Field(
        None, description="The territory that the multipliers are relative to."
    )
    package_factor_limits: Limits = Field(description="The minimum and maximum package factor.")
    policy_groups: CodeGroups = Field(
        {}, description="Policy types whose cells share a pool within a territory."
    )
    pooled_segments: list[Literal["basic_group_1", "special_causes"]] = Field(
        ["basic_group_1"], description="The segments that have cell credibility."
    )
    credibility_k: dict[Name, dict[Name, Dollars]] = Field(
        description="K in P / (P + K), by segment and rating variable."
    )
    fit: BySegment[Fit] = Field(
        BySegment[Fit]({}),
        description="The criterion of the fit; by default least squares. "
        '"least_squares", or "balance" for Bailey\'s balance principle.',
    )
    max_iterations: int = Field(
        MAX_ITERATIONS,
        ge=1,
        le=1_000_000,
        title="Maximum iterations",
        description="The most iterations allowed in the fit.",
    )
    minimum_formula_relativity: BySegment[Share] = Field(
        BySegment[Share]({}),
        description="A floor on the fit, for a level with few losses or none; by default 0.",
    )

    @property
    def policy_group(self) -> pl.Expr:
        """The group of each row's `policy_type`, if it has one."""
        groups = {member: name for name, types in self.policy_groups.items() for member in types}
        return pl.col("policy_type").replace_strict(groups, default=None, return_dtype=pl.String)

    @field_validator("credibility_k", mode="before")
    @classmethod
    def _one_for_all_segments(cls, value: Any) -> Any:
        is_shared = isinstance(value, dict) and value and set(value) <= set(VARIABLES)
        return dict.fromkeys(SEGMENTS, value) if is_shared else value

    @model_validator(mode="after")
    def _constants_are_known(self) -> Self:
        for segment, constants in self.credibility_k.items():
            for name, known in ((segment, SEGMENTS), *((name, VARIABLES) for name in constants)):
                if name not in known:
                    raise ValueError(f"credibility_k names {name}. {suggestion(name, known)}")
        return self


class HurricaneSettings(Section):
    adjustment_factors: dict[Name, Positive] = Field(
        examples=[{"buildings": 1.0, "contents": 1.0}],
        description="By coverage, adjusts modeled loss costs to the manual's coinsurance, "
        "deductible and limit.",
    )
    lae_factor: float | None = Field(
        None, ge=1, le=2, description="The LAE load on modeled losses; by default Basic Group II's."
    )


class PropertySettings(SettingsWithRecords):
    experience: ExperienceSettings
    rating: RatingSettings = RatingSettings()
    trend: TrendSettings
    excess: ExcessSettings = ExcessSettings()
    credibility: CredibilitySettings
    relativities: RelativitySettings
    hurricane: HurricaneSettings | None = None

    @model_validator(mode="after")
    def _trend_dates_in_order(self) -> Self:
        if self.trend.latest_quarter_end > self.effective_date:
            raise ValueError("trend.latest_quarter_end is after effective_date")
        return self

    @property
    def is_monoline(self) -> pl.Expr:
        return pl.col("policy_type") == self.relativities.monoline_policy_type

    def years(self, frame: pl.DataFrame) -> pl.DataFrame:
        """The years of experience of the frame's segments, each with its `weight`."""
        return weighted_years(frame["segment"], self.experience.year_weights, self.review_date)
