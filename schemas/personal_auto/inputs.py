"""What a personal auto review folder supplies."""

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
    """The state's paid severities and frequencies, for years ending each quarter."""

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
    """Each region's paid severities and frequencies, for years ending each quarter."""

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


class CarPrices(Table):
    """The average price of a new car, for years ending each quarter, forecasts included."""

    period_end: date = f.period_end()
    average_price: float = f.dollars(
        "The average price new.",
        positive=True,
        expect=[Expect(within=1.15, between=(3000, 200_000))],
    )


class Symbols(Table):
    """The price and relativity of each rating symbol, in each symbol table."""

    segment: str = f.segment(choices=k.PHYSICAL_DAMAGE)
    first_model_year: int = f.year("The first model year of the symbol table.", key=True)
    symbol: str = f.code("The rating symbol.", key=True, width=2)
    average_price: float = f.dollars(
        "Average price new; may be blank below or above the priced symbols.",
        optional=True,
        positive=True,
        expect=[],
    )
    relativity: float = f.factor(
        "Relative to the base symbol.",
        places=2,
        positive=True,
        high=100,
        expect=[Expect(per="average_price", among=("segment", "first_model_year"), within=4)],
    )


class VehicleAges(Table):
    """Shares of exposure by vehicle age: earned in the latest year, and written, with forecasts."""

    segment: str = f.segment(choices=k.PHYSICAL_DAMAGE)
    basis: str = f.name("How exposure is counted.", key=True, choices=(k.EARNED, k.WRITTEN))
    period_end: date = f.period_end()
    vehicle_age: int = k.vehicle_age()
    share: float = f.share("The age's share of the year's exposure.", expect=[])


class ModelYears(Table):
    """The model year relativity and the written premium of each vehicle age."""

    segment: str = f.segment(choices=k.PHYSICAL_DAMAGE)
    vehicle_age: int = k.vehicle_age()
    relativity: float = f.factor(
        "Relative to a new car.", places=2, positive=True, high=10, expect=[Expect(within=1.5)]
    )
    written_premium: float = f.dollars(
        "Weights the offset for a change of base year.", expect=[Expect(within=5)]
    )


class Experience(Table):
    """Exposures, undeveloped losses and claims, at basic limits or the base deductible."""

    segment: str = f.segment(choices=k.REVIEWED)
    year: int = f.experience_year()
    exposures: float = f.number("Earned car years.", positive=True, expect=[Expect(within=1.6)])
    losses: float = f.losses(
        "Incurred losses and allocated LAE; paid for collision. Blank: the triangle's diagonal. "
        "Comprehensive takes its losses from the excess history.",
        optional=True,
        expect=[Expect(per="exposures", between=(0.2, 3000))],
    )
    claims: float = f.number(
        "The claim count. Blank: the annual average of the territories' claims.",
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
    """The rating territories, each in a tier for the motorist coverages."""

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


class Tiers(Table):
    """Each tier's uninsured motorists experience, and what the underinsured model needs."""

    tier: str = k.tier()
    experience_loss_cost: float = f.losses(
        "Ultimate basic limit losses and LAE per car year.",
        places=2,
        expect=[Expect(per="single_car_provision", within=None, between=(0.2, 4))],
    )
    claims: float = f.number("The claim count of the experience period.")
    single_car_provision: float = f.cents(
        "Present basic limit loss costs per car year, before discounts.",
        positive=True,
        expect=[Expect(per="present_loss_cost", within=None, between=(0.5, 3))],
    )
    present_loss_cost: float = f.cents(
        "The present basic limit loss cost: full tort, non-stacked, single car.",
        positive=True,
        expect=[],
    )
    single_car_share: float = f.share(
        "The share of cars on single car policies.",
        expect=[Expect(within=None, between=(0.08, 0.9))],
    )
    insured_share: float = f.share(
        "The share of at-fault drivers who are insured.",
        positive=True,
        expect=[Expect(within=None, between=(0.5, 1))],
    )
    class_factor: float = f.factor(
        "The average bodily injury class factor, at full tort.",
        places=5,
        seldom_given=True,
        optional=True,
        positive=True,
        high=10,
        expect=[Expect(within=None, between=(0.3, 3))],
    )
    implied_class_factor: float = f.factor(
        "Another name for class_factor.",
        seldom_given=True,
        places=5,
        optional=True,
        positive=True,
        high=10,
        expect=[Expect(within=None, between=(0.3, 3))],
    )


class TierExposures(Table):
    """The latest year's exposure of the motorist coverages."""

    segment: str = f.segment(choices=k.MOTORISTS)
    tier: str = k.tier()
    tort: str = k.tort()
    exposures: float = f.number("Earned car years.")


class WrittenLimits(Table):
    """Written exposure by limit. `other_split` and `other_single` are the unpriced limits."""

    segment: str = f.segment(choices=k.MOTORISTS)
    tier: str = k.tier()
    tort: str = k.tort()
    stacking: str = k.stacking()
    limit: str = k.limit()
    car_months: float = f.number("Written car months.")


class PresentUnderinsuredLossCosts(Table):
    """The present full tort underinsured motorists loss costs."""

    tier: str = k.tier()
    stacking: str = k.stacking()
    limit: str = k.limit()
    cars: str = k.cars()
    present_loss_cost: float = f.cents(
        "The present loss cost.",
        positive=True,
        expect=[
            Expect(among=("tier", "limit"), within=4),
            Expect(among=("tier", "stacking", "cars"), within=8),
        ],
    )


class UnderinsuredLayerFactors(Table):
    """The underinsured model's result at limits whose factors are not all known."""

    tier: str = k.tier()
    limit: str = k.limit()
    implied_layer_factor: float = f.factor(
        "The layer's cost per dollar of bodily injury loss cost.",
        places=5,
        positive=True,
        high=50,
        expect=[Expect(among=("limit",)), Expect(within=15)],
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
