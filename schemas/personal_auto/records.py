"""Personal auto records, the tables that only records need, and their sums."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.common import records
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.table import Table


class Policies(records.Policies):
    """A row for each car, coverage and period in which no rating characteristic changes."""

    territory: str = f.territory(key=False)
    rating_class: str = f.code("Needed where class_factors has the coverage.", optional=True)
    tort: str = f.name("full or limited, where the coverage has the option.", optional=True)
    limit: str = f.code(
        "For the motorist coverages, first party medical and added benefits.", optional=True
    )
    limit_type: str = f.name(
        "single, on the two liability rows of a single limit policy; blank is split.", optional=True
    )
    stacking: str = f.name("stacked or non_stacked, for the motorist coverages.", optional=True)
    cars: str = f.name(
        "single_car or multi_car, for the motorist coverages and added benefits.", optional=True
    )
    deductible: int = f.whole(
        "For physical damage; 0 is full coverage.", optional=True, high=1e9, coded=True
    )
    wind_deductible: float = f.dollars(
        "For wind and hail under comprehensive, if it differs.", optional=True, high=1e9, coded=True
    )
    glass_deductible: float = f.dollars(
        "For glass under comprehensive, if it differs.", optional=True, high=1e9, coded=True
    )
    model_year: int = f.year("For physical damage.", optional=True, coded=True)
    symbol: str = f.code(
        "For physical damage, from the model year's symbol table.", width=2, optional=True
    )


class Claims(records.Claims):
    """A row for each transaction on a claim. Incurred losses are paid + reserved − recovered."""

    accident_id: str = f.text("Separates two accidents of one car on one day.", optional=True)
    cause: str = f.name("The cause of a comprehensive loss, such as theft or hail.", optional=True)


class PresentLossCosts(Table):
    """The present base class loss costs, for rating policies."""

    segment: str = f.segment(choices=k.BY_TERRITORY)
    territory: str = f.territory()
    present_loss_cost: float = f.dollars(
        "For full tort; for physical damage, at the filed base model year.", positive=True
    )


class PresentUninsuredLossCosts(Table):
    """The present uninsured motorists loss costs, for rating policies."""

    tier: str = k.tier()
    present_loss_cost: float = f.cents(
        "At the basic limit: full tort, non-stacked, single car.", positive=True
    )


class ClassFactors(Table):
    """The present class plan. A coverage without rows is not rated by class."""

    segment: str = f.segment(choices=k.BY_TERRITORY)
    rating_class: str = f.code("The class, with its discounts and surcharges.", key=True)
    factor: float = f.factor("Relative to the base class.", places=2, positive=True, high=20)


class DeductibleFactors(Table):
    """The deductibles that policies may have. The base deductible has relativity 1."""

    segment: str = f.segment(choices=k.PHYSICAL_DAMAGE)
    deductible: int = k.deductible()
    relativity: float = f.factor("The present rating factor.", places=2, positive=True, high=10)
    factor: float = f.factor(
        "Above the base: converts losses to the base deductible. Blank is 1 / relativity.",
        optional=True,
        low=1,
        high=20,
    )


class TerritoryWindRatios(Table):
    """Each territory's long-term ratio of wind and water to its other comprehensive losses."""

    territory: str = f.territory()
    wind_ratio: float = f.ratio("The average of the capped annual ratios.", high=50)


class RecordPayments(Table):
    segment: str = f.segment()
    territory: str = f.territory(optional=True)
    period_end: date = f.period_end()
    is_wind: bool = f.flag("Whether these are comprehensive's wind and water claims.", key=True)
    year: int = f.experience_year(key=False)
    claims: int = f.whole("Claims that were first paid in the quarter.")
    paid_losses: float = f.dollars("At basic limits or the base deductible.", low=-f.LARGEST)
    total_paid_losses: float = f.dollars("As reported, added benefits included.", low=-f.LARGEST)


class RecordExperience(Table):
    segment: str = f.segment()
    territory: str = f.territory(optional=True)
    year: int = f.experience_year()
    exposures: float = f.number("Earned car years.", places=1)
    loss_costs: float = f.dollars(
        "Loss costs at the present level, basic limits and base deductible."
    )
    claims: int = f.whole("Claims with losses.")
    losses: float = f.dollars("At basic limits or the base deductible.", low=-f.LARGEST)
    wind_claims: int = f.whole("Comprehensive wind and water claims.")
    wind_losses: float = f.dollars("Comprehensive wind and water losses.", low=-f.LARGEST)


class RecordMix(Table):
    segment: str = f.segment()
    tier: str = k.tier(optional=True)
    tort: str = k.tort()
    stacking: str = k.stacking(optional=True)
    cars: str = k.cars(optional=True)
    option: str = f.code("The limit, limit type, medical layer or deductible.", key=True)
    vehicle_age: int = f.whole("1 when new; physical damage only.", key=True, optional=True)
    car_months: float = f.number("Car months of the terms written in the latest year.")
    exposures: float = f.number("Car years earned in the latest year.", places=1)
    base_loss_costs: float = f.dollars("Loss costs at the full tort base class.")
    class_loss_costs: float = f.dollars("Loss costs after class factors.")
    loss_costs: float = f.dollars("Fully rated loss costs at basic limits and the base deductible.")
    added_medical_loss_costs: float = f.dollars("The additional loss costs for added medical.")


class TerritoryWindProvisions(Table):
    territory: str = f.territory()
    wind_ratio: float = f.ratio("The long-term ratio of wind and water to other losses.")
    non_wind_losses: float = f.dollars("Non-wind losses of the experience period.", low=-f.LARGEST)
    wind_share: float = f.share("The territory's share of the state's provision.")
    wind_provision: float = f.dollars("Replaces the territory's wind and water losses.")
    exposures: float = f.number("Earned car years of the experience period.", places=1)
    loss_cost: float = f.cents("Losses per car year, with the provision.", low=-f.LARGEST)
    non_wind_claims: int = f.whole("Claims of other causes.")
    wind_claim_cost: float = f.dollars("Wind and water severity.", optional=True)
    claims: float = f.number("Claims, including those implied by the provision.")


class TerritoryProjections(Table):
    segment: str = f.segment()
    territory: str = f.territory()
    year: int = f.experience_year()
    exposures: float = f.number("Earned car years.", places=1)
    claims: float = f.number("Claims; for comprehensive, with average wind and water.")
    losses: float = f.dollars("Losses, on the same basis.", low=-f.LARGEST)
    age: int = f.whole("The accident year's age in months.", optional=True)
    to_ultimate: float = f.factor("The loss development factor.")
    lae_factor: float = f.factor("The loss adjustment expense factor.")
    trend_factor: float = f.factor("Trends the year's losses to the latest year.")
    projected_losses: float = f.dollars("Ultimate losses and LAE, trended.", low=-f.LARGEST)
