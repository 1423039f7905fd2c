"""Personal auto territory exhibits and rate pages."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.table import Table


class Relativities(Table):
    segment: str = f.segment()
    territory: str = f.territory(totals=(TOTAL,))
    exposures: float = f.number("Earned car years of the latest year.")
    provision: float = f.cents("Present loss costs per car year.")
    experience_loss_cost: float = f.losses("Losses and LAE per car year.", places=2)
    claims: float = f.number("The claim count of the experience period.")
    experience_ratio: float = f.ratio("The loss cost relative to the provision.", low=-f.LARGEST)
    credibility: float = f.share("Territory credibility.", places=1)
    weighted_ratio: float = f.ratio("The credibility-weighted ratio.", low=-f.LARGEST)
    indicated_relativity: float = f.factor(
        "The indicated change relative to the statewide change.", low=-f.LARGEST
    )
    capped: int = f.whole("1 where the indicated relativity is beyond a bound.")
    balancing_factor: float = f.factor("Offsets the effect of capping.", places=4)
    relativity: float = f.factor("The capped and rebalanced relativity.")


class BaseLossCosts(Table):
    segment: str = f.segment()
    territory: str = f.territory()
    present_loss_cost: float = f.dollars("The present base class loss cost.")
    statewide_change: float = f.change("The filed statewide change.")
    relativity: float = f.factor("The change relative to the statewide change.")
    offset_factor: float = f.factor("The offset for the change of base model year.")
    tort_adjustment: float = f.dollars("Added to keep the tort differential.", optional=True)
    indicated_loss_cost: float = f.dollars("The indicated base class loss cost.")
    filed_loss_cost: float = f.dollars("The filed base class loss cost.", positive=True)


class SingleLimitLossCosts(Table):
    territory: str = f.territory()
    tort: str = k.tort()
    present_bodily_injury: float = f.dollars("Present bodily injury at basic limits.")
    present_bodily_injury_at_limit: float = f.cents("Present bodily injury at the single limit.")
    present_property_damage_at_limit: float = f.cents("Present property damage at that limit.")
    present_loss_cost: float = f.dollars("The present single limit loss cost.")
    filed_bodily_injury: float = f.dollars("Filed bodily injury at basic limits.")
    bodily_injury_at_limit: float = f.cents(
        "Filed bodily injury at the single limit.", label="Filed bodily injury at limit"
    )
    property_damage_at_limit: float = f.cents(
        "Filed property damage at the single limit.", label="Filed property damage at limit"
    )
    filed_loss_cost: float = f.dollars("The filed single limit loss cost.")


class FiledLossCosts(Table):
    segment: str = f.segment()
    territory: str = f.territory()
    tort: str = k.tort(across=True)
    present_loss_cost: float = f.dollars("The present base class loss cost.", positive=True)
    filed_loss_cost: float = f.dollars("The filed base class loss cost.", positive=True)


class TerritoryChanges(Table):
    segment: str = f.segment()
    territory: str = f.territory()
    tort: str = k.tort(across=True)
    change: float = f.change("The filed change, excluding the base model year offset.")


class ModelYearLossCosts(Table):
    segment: str = f.segment()
    territory: str = f.territory()
    model_year: int = k.model_year(across=True)
    filed_loss_cost: float = f.dollars("The filed loss cost at the base symbol and deductible.")


class AddedMedicalLossCosts(Table):
    territory: str = f.territory()
    tort: str = k.tort(across=True)
    present_loss_cost: float = f.dollars("The present loss cost with added medical.")
    filed_loss_cost: float = f.dollars("The filed loss cost with added medical.")


class AddedBenefitLossCosts(Table):
    benefit: str = f.name("The benefit.", key=True)
    limit: str = f.code("Its limit, as the manual states it.", key=True)
    tort: str = k.tort()
    cars: str = k.cars(across=True)
    tort_factor: float = f.factor("The tort option factor.", places=4)
    cars_factor: float = f.factor("The multi-car factor.", label="Multi-car factor")
    present_loss_cost: float = f.cents("The present charge.")
    filed_loss_cost: float = f.cents("The filed charge.")
