"""Homeowners excess wind and water exhibits."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.table import Table


class ExcessWaterLosses(Table):
    segment: str = f.segment()
    year: int = f.experience_year(totals=(TOTAL,))
    wind_losses: float = f.losses("Reported wind losses.")
    water_losses: float = f.losses("Reported water losses.")
    losses: float = f.dollars("All reported losses but hurricane.")
    other_losses: float = f.dollars("Losses other than wind and water.", positive=True)
    water_ratio: float = f.ratio("The ratio of water to other losses.", low=-f.LARGEST)
    normal_ratio: float = f.ratio("The average water ratio.", low=-f.LARGEST)
    excess_ratio: float = f.ratio("The water ratio above normal.")
    excess_losses: float = f.dollars("Water losses above normal.")


class ExcessWindWaterLosses(Table):
    segment: str = f.segment()
    year: int = f.experience_year(totals=(TOTAL,))
    wind_losses: float = f.losses("Reported wind losses.")
    excess_water_losses: float = f.dollars("Water losses above normal.")
    losses: float = f.dollars("All reported losses but hurricane.")
    other_losses: float = f.dollars("Losses other than wind and excess water.", positive=True)
    wind_water_ratio: float = f.ratio(
        "The ratio of wind and excess water to other losses.",
        label="Wind and water ratio",
        low=-f.LARGEST,
    )
    capped_ratio: float = f.ratio("That ratio, capped.", low=-f.LARGEST)
    capped_excess_ratio: float = f.ratio("The capped ratio above normal.")
    capped_excess_losses: float = f.dollars("Losses between normal and the cap.")
    above_cap_ratio: float = f.ratio("The ratio above the cap.")
    above_cap_losses: float = f.dollars("Losses above the cap.")
    excess_losses: float = f.dollars("All wind and water losses above normal.")


class ExcessFactors(Table):
    segment: str = f.segment()
    normal_water_ratio: float = f.ratio("The average water ratio.", optional=True, low=-f.LARGEST)
    average_excess_water_ratio: float = f.ratio("Its mean excess over normal.", optional=True)
    average_wind_water_ratio: float = f.ratio(
        "The average ratio before the cap.",
        label="Average wind and water ratio",
        optional=True,
        low=-f.LARGEST,
    )
    median_ratio: float = f.ratio("The median wind and water ratio.", optional=True, low=-f.LARGEST)
    cap: float = f.ratio("The cap on a year's ratio.", optional=True)
    normal_ratio: float = f.ratio("The average capped ratio.", optional=True, low=-f.LARGEST)
    average_capped_excess_ratio: float = f.ratio("The average excess below the cap.", optional=True)
    average_above_cap_ratio: float = f.ratio("The average excess above the cap.", optional=True)
    factor: float = f.factor("Loads normal losses for an average year's excess.", low=1)


class BaseDeductibleExcessLosses(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    wind_losses: float = f.losses("Developed wind losses at the base deductible.")
    water_losses: float = f.losses("Developed water losses at the base deductible.")
    excess_water_share: float = f.share("The excess share of the year's reported water losses.")
    excess_water_losses: float = f.losses("Water losses above normal.")
    wind_and_excess_water_losses: float = f.losses("Wind and excess water losses.")
    reported_wind_and_excess_water_losses: float = f.losses("The same in the excess history.")
    excess_share: float = f.share("The excess share of those reported losses.")
    excess_losses: float = f.losses("Losses that the excess factor replaces.")
