"""Territory experience by year, and its projection."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table


class TerritoryYears(Table):
    """Each territory's undeveloped non-hurricane losses at the base deductible, by year.

    They give the five-year figures that `territory_experience` leaves blank.
    """

    segment: str = f.segment()
    territory: str = f.territory()
    year: int = f.experience_year()
    house_years: float = f.number("Earned exposure.", places=1, positive=True)
    classification_factor: float = f.factor(
        "The average loss cost relative to the base class.", positive=True, high=1000
    )
    losses: float = f.losses("Incurred losses other than hurricane.")
    wind_losses: float = f.losses("The wind part; for excess segments.", optional=True)
    water_losses: float = f.losses("The water part; for excess segments.", optional=True)


class TerritoryWindRatios(Table):
    """Each territory's long-term ratio of wind and excess water to its other losses."""

    segment: str = f.segment()
    territory: str = f.territory()
    wind_ratio: float = f.ratio("The average of the yearly ratios.")


class TerritoryProjections(Table):
    segment: str = f.segment()
    territory: str = f.territory()
    year: int = f.experience_year()
    house_years: float = f.number("Earned exposure.", places=1)
    developed_losses: float = f.losses("Losses developed to ultimate.")
    other_losses: float = f.losses("Those that are not wind or excess water.")
    expected_wind_losses: float = f.losses(
        "The period's other losses at the territory's long-term wind ratio.", optional=True
    )
    wind_share: float = f.share("The territory's share of the statewide provision.", optional=True)
    wind_provision: float = f.losses("Replaces its wind and excess water losses.")
    classification_factor: float = f.factor("The average loss cost relative to the base class.")
    cost_factor: float = f.factor("Takes the year's costs to the latest year.")
    amount_factor: float = f.factor("Takes the year's amounts to the latest year.")
    projected_losses: float = f.losses("For the base class in the latest year.")
