"""The settings of a rate review."""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from ratemaking_assets.methods.periods import month_count
from ratemaking_assets.settings.model import (
    ANY_SPELLING,
    BySegment,
    Count,
    DevelopmentSettings,
    Dollars,
    ExpenseSettings,
    Name,
    Positive,
    Section,
    YearWeights,
)
from ratemaking_assets.settings.rating import RateSettings
from ratemaking_assets.settings.records import SettingsWithRecords

Method = Annotated[Literal["loss_ratio", "pure_premium"], ANY_SPELLING]
Tail = Annotated[Literal["none", "exponential", "inverse_power"], ANY_SPELLING]
OnLevel = Annotated[Literal["parallelogram", "supplied", "rerating"], ANY_SPELLING]
Steps = Annotated[Literal["one_step", "two_step"], ANY_SPELLING]
Complement = Annotated[Literal["net_trend", "last_indication"], ANY_SPELLING]
FixedBasis = Annotated[Literal["premium", "exposure"], ANY_SPELLING]
Points = Annotated[int, Field(ge=3, le=400)]
Age = Annotated[int, Field(ge=1, le=1200)]
Multiplier = Annotated[float, Field(ge=0.1, le=10)]


class Experience(Section):
    years: int = Field(
        5, ge=1, le=30, description="The years taken from records, where there are no year weights."
    )
    basis: Annotated[Literal["accident_year", "policy_year"], ANY_SPELLING] = Field(
        "accident_year",
        description="How the experience is grouped into years. "
        '"accident_year", with calendar year premium, or "policy_year".',
    )
    year_weights: BySegment[YearWeights] = Field(
        BySegment[YearWeights]({}),
        description="The weight of each year, oldest first. By default, its premium or exposure.",
    )


class Premium(Section):
    on_level: OnLevel | None = Field(
        None,
        title="On-level method",
        description="How premium is brought to current rates. "
        '"parallelogram", "supplied" or "rerating". By default, "supplied" where '
        'experience has on_level_factor, and otherwise "parallelogram".',
    )
    trend: BySegment[Steps] = Field(
        BySegment[Steps]("one_step"),
        description="Whether premium is trended in one step or two. "
        '"one_step", or "two_step" through the latest average written premium.',
    )
    loss_cost_multiplier: BySegment[Multiplier] = Field(
        BySegment[Multiplier]({}),
        description="The current multiplier, where earned premium is stated at loss cost level.",
    )


class Development(DevelopmentSettings):
    tail: BySegment[Tail] = Field(
        BySegment[Tail]("none"),
        description='The curve that gives the tail. "none", "exponential" or "inverse_power".',
    )
    tail_from_age: BySegment[Age] = Field(
        BySegment[Age]({}),
        title="First age of the tail's fit",
        description="The first age in the tail's fit. By default, the first.",
    )
    tail_to_age: BySegment[Age] = Field(
        BySegment[Age]({}),
        title="Last age of the tail",
        description="The age at which a fitted tail ends. By default, 120 months past the last.",
    )
    compare_methods: bool = Field(
        False,
        title="All methods shown",
        description="Whether the methods of development that have no weight are shown.",
    )
    expected_years: list[int] = Field(
        [],
        title="Years of the expected loss ratio",
        description="The years that indicate the expected loss ratio. By default, all.",
    )
    at_least_reported: bool = Field(
        False,
        title="Ultimate at least reported",
        description="Whether a year's ultimate losses are at least those reported.",
    )


class Trend(Section):
    windows: list[Points] = Field(
        [],
        title="Points in other fits",
        description="The numbers of latest points to fit, beside all. By default 3 and 5 years, "
        "or 8, 12, 16 and 20 shorter periods.",
    )
    points: BySegment[Points] = Field(
        BySegment[Points]({}),
        title="Points fitted",
        description="The latest points in the fit that indicates a trend. By default, all.",
    )
    point_months: int = Field(
        12,
        ge=1,
        le=12,
        title="Months in a point",
        description="The months that each row of trend_data covers.",
    )
    prospective_from: date | None = Field(
        None,
        title="Start of the prospective trend",
        description="The day on which the prospective trends take over. By default, the latest "
        "year's average accident date.",
    )


class LargeLosses(Section):
    cap: BySegment[Dollars] = Field(
        BySegment[Dollars]({}), description="Each claim is capped here, and an excess load added."
    )


class Catastrophes(Section):
    in_experience: bool = Field(
        True,
        title="Included in the experience",
        description="Whether the experience includes catastrophe_losses, which are then removed.",
    )


class Expenses(ExpenseSettings):
    group: BySegment[Name] = Field(
        BySegment[Name]({}),
        title="LAE group",
        description="The group of expense data for each segment. By default, the "
        "group of the segment's name, or the only one.",
    )
    fixed_per: FixedBasis = Field(
        "premium",
        title="Basis of fixed expenses",
        description='What fixed expenses are projected on. "premium" or "exposure".',
    )


class Credibility(Section):
    full_claims: BySegment[Positive] = Field(
        BySegment[Positive](1082),
        title="Claims for full credibility",
        description="The number of claims for full credibility.",
    )
    full_exposure: BySegment[Positive] = Field(
        BySegment[Positive]({}),
        title="Exposure for full credibility",
        description="The exposure for full credibility, in its place.",
    )
    complement: BySegment[Complement] = Field(
        BySegment[Complement]("net_trend"),
        description="The complement of credibility. "
        '"net_trend", or "last_indication" from prior_revisions.',
    )


class Indication(Section):
    method: BySegment[Method] = Field(
        BySegment[Method]("loss_ratio"),
        description='The method that the summary uses. "loss_ratio" or "pure_premium".',
    )


class Range(Section):
    probability: float = Field(
        0.8, ge=0.5, le=0.99, description="The share of the simulated indications in the range."
    )
    draws: int = Field(
        10_000, ge=1000, le=200_000, title="Simulations", description="The number of simulations."
    )
    seed: Count = Field(1, description="The same seed gives the same range.")


class RateReviewSettings(RateSettings, SettingsWithRecords):
    kind: Name = Field("rate_review", description="Makes this folder a rate review.")
    title: str | None = Field(None, max_length=100, description="The name of the line of business.")
    exposure_base: str | None = Field(
        None, max_length=100, description='The unit of exposure. For example, "house years".'
    )
    effective_date: date = Field(description="New rates apply to policies from this day.")
    in_force_months: int = Field(
        12, ge=1, le=60, title="Months in force", description="How long the rates will be in force."
    )
    development: Development
    expenses: Expenses = Expenses()
    experience: Experience = Experience()
    premium: Premium = Premium()
    trend: Trend = Trend()
    large_losses: LargeLosses = LargeLosses()
    catastrophes: Catastrophes = Catastrophes()
    credibility: Credibility = Credibility()
    indication: Indication = Indication()
    range: Range = Range()

    @property
    def future_accident_date(self) -> float:
        return month_count(self.effective_date) + (self.in_force_months + self.policy_months) / 2

    def first_year(self, segment: str) -> int:
        """The first year of experience that records give."""
        weights = self.experience.year_weights.get(segment)
        return self.review_date.year + 1 - (len(weights) if weights else self.experience.years)

    def method_of(self, segment: str) -> str:
        return self.indication.method.get(segment) or "loss_ratio"

    @property
    def by_policy_year(self) -> bool:
        return self.experience.basis == "policy_year"
