"""The settings of relativities and of the impact."""

from typing import Annotated, Literal

from pydantic import Field

from ratemaking_assets.settings.model import ANY_SPELLING, Name, Positive, Section

Method = Literal[
    "loss_ratio",
    "pure_premium",
    "adjusted_pure_premium",
    "balance",
    "poisson",
    "frequency_severity",
    "tweedie",
]
Increase = Annotated[float, Field(ge=0, le=1)]
Decrease = Annotated[float, Field(ge=0, lt=1)]


class RelativitySettings(Section):
    method: Annotated[Method, ANY_SPELLING] = Field(
        "loss_ratio",
        description="The method that indicates the relativities. "
        'One-way: "loss_ratio", "pure_premium" or "adjusted_pure_premium". '
        'Multivariate: "balance", or the GLMs "poisson", "frequency_severity" and "tweedie".',
    )
    full_claims: Positive = Field(
        1082,
        title="Claims for full credibility",
        description="A level's claims for full credibility.",
    )
    full_exposure: Positive | None = Field(
        None,
        title="Exposure for full credibility",
        description="A level's exposure for full credibility, in place of its claims.",
    )
    fixed: list[Name] = Field(
        [],
        title="Fixed variables",
        description="Variables that a multivariate fit keeps at their present factors.",
    )
    tweedie_power: float = Field(1.5, gt=1, lt=2, description="The Tweedie GLM's variance power.")
    loss_cap: Positive | None = Field(None, description="Caps each claim of the records.")
    adopt: list[Name] = Field(
        [],
        title="Adopted variables",
        description="Variables whose indicated relativities stand where none is selected.",
    )
    maximum_increase: Increase | None = Field(None, description="Caps each level's increase.")
    maximum_decrease: Decrease | None = Field(None, description="Caps each level's decrease.")
    places: int = Field(
        3,
        ge=1,
        le=6,
        title="Decimal places",
        description="The rounding of an adopted or a capped relativity.",
    )


class ImpactSettings(Section):
    maximum_increase: Increase | None = Field(None, description="Caps each policy's increase.")
    maximum_decrease: Decrease | None = Field(None, description="Caps each policy's decrease.")
    make_up_shortfall: bool = Field(
        False,
        title="Shortfall made up",
        description="Whether the base rate gives the filed change after the caps.",
    )
    base_rate_places: int = Field(
        2, ge=0, le=6, title="Decimal places", description="The rounding of a proposed base rate."
    )
    band_width: float = Field(
        0.05, ge=0.005, le=0.5, description="The width of a band in the histogram of changes."
    )


class RateSettings(Section):
    relativities: RelativitySettings = RelativitySettings()
    impact: ImpactSettings = ImpactSettings()
