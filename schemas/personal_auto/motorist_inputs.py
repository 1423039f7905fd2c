"""The supplied tables of the uninsured and underinsured motorists coverages."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.expectations import Expect
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.table import Table


class Tiers(Table):
    """Each tier's uninsured motorists experience, and the inputs of the underinsured model."""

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
        "The average bodily injury class factor, where it is back-solved.",
        seldom_given=True,
        places=5,
        optional=True,
        positive=True,
        high=10,
        expect=[Expect(within=None, between=(0.3, 3))],
    )


class TierExposures(Table):
    """The latest year's uninsured and underinsured motorists exposure."""

    segment: str = f.segment(choices=k.MOTORISTS)
    tier: str = k.tier()
    tort: str = k.tort()
    exposures: float = f.number("Earned car years.")


class WrittenLimits(Table):
    """Written exposure by limit. Limits without a loss cost are `other_split` or `other_single`."""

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
    """Supplied layer costs, for limits that the underinsured model lacks the factors to price."""

    tier: str = k.tier()
    limit: str = k.limit()
    implied_layer_factor: float = f.factor(
        "The layer's cost per dollar of bodily injury loss cost.",
        places=5,
        positive=True,
        high=50,
        expect=[Expect(among=("limit",)), Expect(within=15)],
    )
