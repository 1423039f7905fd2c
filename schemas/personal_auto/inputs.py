"""The supplied statewide and territory tables."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.common import inputs as common
from ratemaking_assets.schemas.expectations import WIND, Expect
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.table import Table


class Expenses(common.Expenses):
    """Losses and loss adjustment expense by year, usually countrywide."""

    allocated_lae: float = f.dollars(
        "Allocated LAE, for a group whose experience already includes it.",
        optional=True,
        expect=[Expect(per="losses")],
    )
    incurred_losses: float = f.dollars(
        "Incurred losses, for a group whose experience is paid losses.",
        optional=True,
        positive=True,
    )
    paid_losses: float = f.dollars(
        "Paid losses of the same business.",
        optional=True,
        positive=True,
        expect=[Expect(per="incurred_losses", between=(0.7, 1.4))],
    )


class TrendData(Table):
    """The state's paid claim costs and frequencies, for years ending each quarter."""

    segment: str = f.segment()
    period_end: date = f.period_end()
    claim_cost: float = f.dollars(
        "Paid losses per paid claim; blank without claims.",
        optional=True,
        expect=[Expect(within=1.5, between=(100, 500_000))],
    )
    frequency: float = f.number(
        "Paid claims per 100 car years.",
        places=4,
        optional=True,
        high=1000,
        expect=[Expect(within=1.5)],
    )
    claims: float = f.number("Paid claims; needed on the latest quarter.", optional=True)


class RegionalTrendData(Table):
    """Each region's paid claim costs and frequencies, for years ending each quarter."""

    region: str = f.name("The group of states.", key=True)
    segment: str = f.segment()
    period_end: date = f.period_end()
    claim_cost: float = f.dollars(
        "Paid losses per paid claim; blank without claims.",
        optional=True,
        expect=[Expect(within=1.5, between=(100, 500_000))],
    )
    frequency: float = f.number(
        "Paid claims per 100 car years.",
        places=4,
        optional=True,
        high=1000,
        expect=[Expect(within=1.5)],
    )
    claims: float = f.number("Paid claims; needed on the latest quarter.", optional=True)


class Experience(Table):
    """Exposures, undeveloped losses and claims, at basic limits or the base deductible."""

    segment: str = f.segment(choices=k.REVIEWED)
    year: int = f.experience_year()
    exposures: float = f.number("Earned car years.", positive=True, expect=[Expect(within=1.6)])
    losses: float = f.losses(
        "Incurred losses and allocated LAE, or paid losses for collision. Where blank, liability "
        "uses the triangle's diagonal. Comprehensive uses the wind and water history.",
        optional=True,
        expect=[Expect(per="exposures", between=(0.2, 3000))],
    )
    claims: float = f.number(
        "The claim count. Where blank, the territories' annual average is used.",
        optional=True,
        expect=[Expect(per="exposures", between=(2e-5, 0.5))],
    )


class ExcessHistory(Table):
    """The long-term history of comprehensive paid losses at the base deductible."""

    year: int = f.experience_year()
    wind_and_water_losses: float = f.losses("Paid wind and water losses.", expect=[WIND])
    paid_losses: float = f.dollars(
        "Paid losses of all causes.", positive=True, expect=[Expect(above=6)]
    )


class Deductibles(Table):
    """The latest year's physical damage loss costs, by the deductible written."""

    segment: str = f.segment(choices=k.PHYSICAL_DAMAGE)
    deductible: int = k.deductible()
    relativity: float = f.factor(
        "Relative to the base deductible.",
        places=2,
        positive=True,
        high=10,
        expect=[Expect(within=2, between=(0.3, 3))],
    )
    aggregate_loss_costs: float = f.cents(
        "At the present level and the base deductible, before symbol and model year trend.",
        expect=[],
    )


class PresentLevel(Table):
    """Liability provisions and aggregate loss costs at the present level, for the latest year."""

    segment: str = f.segment(
        choices=(k.SINGLE_LIMIT, k.BODILY_INJURY, k.PROPERTY_DAMAGE, k.FIRST_PARTY, *k.MOTORISTS)
    )
    basis: str = f.name(
        "The layer of coverage.",
        key=True,
        choices=(k.BASIC_LIMITS, k.BASIC_LIMITS_ALL_YEARS, k.EXCESS, k.TOTAL_LIMITS),
    )
    provision: float = f.cents("Loss costs per car year.", optional=True, positive=True, expect=[])
    aggregate_loss_costs: float = f.dollars("The year's aggregate loss costs.", optional=True)


class Territories(Table):
    """The rating territories, and their uninsured and underinsured motorists tiers."""

    territory: str = f.territory()
    name: str = f.text("The territory's name.", optional=True)
    tier: str = k.tier(key=False)


class TerritoryExperience(Table):
    """Each territory's exposure, experience loss cost and present loss cost."""

    segment: str = f.segment(choices=k.BY_TERRITORY)
    territory: str = f.territory()
    exposures: float = f.number("Earned car years of the latest year.")
    provision: float = f.cents(
        "Present loss costs per car year.",
        positive=True,
        expect=[Expect(per="present_loss_cost", within=2, between=(0.2, 8))],
    )
    experience_loss_cost: float = f.losses(
        "Ultimate losses and LAE per car year, adjusted for wind and water.",
        places=2,
        expect=[Expect(per="provision", volume="claims")],
    )
    claims: float = f.number(
        "The claim count of the experience period.", expect=[Expect(per="exposures", within=5)]
    )
    present_loss_cost: float = f.dollars(
        "The present full tort base class loss cost.", positive=True, expect=[]
    )


class IncreasedLimits(Table):
    """Increased limits factors, and the limits that at-fault drivers carry."""

    segment: str = f.segment(choices=(k.BODILY_INJURY, k.PROPERTY_DAMAGE, k.UNINSURED))
    limit: str = k.limit()
    present_factor: float = f.factor(
        "The present factor.", places=2, optional=True, positive=True, high=100
    )
    filed_factor: float = f.factor("The filed factor.", places=2, positive=True, high=100)
    claim_share: float = f.share(
        "On bodily injury rows: the share of claims against drivers with this limit.", optional=True
    )


class FirstPartyExperience(Table):
    """The latest year's undeveloped first party losses, by layer."""

    policies: str = f.name(
        "All policies, or those with added medical.", key=True, choices=(k.ADDED_MEDICAL, k.ALL)
    )
    layer: str = f.name(
        "The limit that losses are capped at.",
        key=True,
        choices=(k.BASIC_MEDICAL, k.ADDED_MEDICAL, k.TOTAL_LIMITS),
    )
    exposures: float = f.number("Earned car years.", positive=True)
    losses: float = f.dollars(
        "Incurred losses and allocated LAE.",
        positive=True,
        expect=[Expect(per="exposures", among=(), within=4, between=(1, 1000))],
    )


class AddedBenefits(Table):
    """The present charges for first party benefits beyond added medical."""

    benefit: str = f.name("The benefit.", key=True)
    limit: str = f.code("Its limit, as the manual states it.", key=True)
    present_loss_cost: float = f.cents("The full tort, single car charge.", positive=True)
