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
    experience_loss_cost: float = f.cents("Losses and expense per car year.")
    claims: float = f.number("The claims behind that loss cost.")
    experience_ratio: float = f.ratio("The loss cost over the provision.")
    credibility: float = f.share("The weight on the territory's own ratio.", places=1)
    weighted_ratio: float = f.ratio("The credibility-weighted ratio.")
    indicated_relativity: float = f.factor("The territory's indicated move against the state.")
    relativity: float = f.factor("That move, held to the bounds and rebalanced.")


class BaseLossCosts(Table):
    segment: str = f.segment()
    territory: str = f.territory()
    present_loss_cost: float = f.dollars("The base class loss cost in force.")
    statewide_change: float = f.change("The coverage's filed change.")
    relativity: float = f.factor("The territory's move against the state.")
    offset_factor: float = f.factor("For the change of base model year; 1 for liability.")
    indicated_loss_cost: float = f.dollars("The loss cost that these give.")
    filed_loss_cost: float = f.dollars("The selected loss cost, or else that.", positive=True)


class SingleLimitLossCosts(Table):
    territory: str = f.territory()
    tort: str = k.tort()
    bodily_injury_at_limit: float = f.cents("The filed bodily injury loss cost at the limit.")
    property_damage_at_limit: float = f.cents("The filed property damage loss cost at the limit.")
    present_loss_cost: float = f.dollars("The single limit loss cost in force.")
    filed_loss_cost: float = f.dollars("The single limit loss cost that is filed.")


class FiledLossCosts(Table):
    segment: str = f.segment()
    territory: str = f.territory()
    tort: str = k.tort(across=True)
    present_loss_cost: float = f.dollars("The base class loss cost in force.", positive=True)
    filed_loss_cost: float = f.dollars("The base class loss cost that is filed.", positive=True)


class TerritoryChanges(Table):
    segment: str = f.segment()
    territory: str = f.territory()
    tort: str = k.tort(across=True)
    change: float = f.change("The filed change, apart from the change of base model year.")


class ModelYearLossCosts(Table):
    segment: str = f.segment()
    territory: str = f.territory()
    model_year: int = k.model_year(across=True)
    filed_loss_cost: float = f.dollars("The loss cost at the base symbol and deductible.")


class AddedMedicalLossCosts(Table):
    territory: str = f.territory()
    tort: str = k.tort(across=True)
    present_loss_cost: float = f.dollars("The loss cost in force, with added medical.")
    filed_loss_cost: float = f.dollars("The loss cost that is filed, with added medical.")


class AddedBenefitLossCosts(Table):
    benefit: str = f.name("The benefit.", key=True)
    limit: str = f.code("Its limit, as the manual words it.", key=True)
    tort: str = k.tort()
    cars: str = k.cars(across=True)
    present_loss_cost: float = f.cents("The charge in force.")
    filed_loss_cost: float = f.cents("The charge that is filed.")
