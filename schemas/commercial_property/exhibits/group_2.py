"""Basic Group II relativities and indicated loss costs."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.commercial_property import keys
from ratemaking_assets.schemas.commercial_property.keys import LATEST, PERIOD
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.table import Table


class HurricaneLossCosts(Table):
    territory: str = f.territory()
    coverage: str = keys.coverage()
    symbol: str = keys.symbol()
    premium: float = f.dollars("The latest year's premium.")
    modeled_loss_cost: float = f.cents("Per $100 of replacement cost.", places=5)
    adjustment_factor: float = f.factor("To the manual's coinsurance, deductible and limit.")
    lae_factor: float = f.factor("The load for loss adjustment expense.")
    loss_cost: float = f.cents("The hurricane provision per $100 of insurance.", places=3)


class PolicyTypes(Table):
    policy_type: str = keys.policy_type(totals=(keys.MULTILINE, keys.MULTILINE_AVERAGE, TOTAL))


class PolicyTypeVolumes(PolicyTypes):
    latest_loss_costs: float = f.dollars(LATEST)


class Group2Relativities(PolicyTypes):
    weight: float = f.dollars("The latest year's loss costs, with capped packages in monoline.")
    period_loss_costs: float = f.dollars(PERIOD, optional=True)
    experience_ratio: float = f.ratio(
        "Adjusted losses over loss costs; blank if capped.", optional=True, low=-f.LARGEST
    )
    formula_relativity: float = f.factor("Relative to the total.", optional=True, low=-f.LARGEST)
    credibility: float = f.share("The credibility of that relativity.", optional=True)
    weighted_relativity: float = f.factor("The credibility-weighted relativity.", optional=True)
    balanced_relativity: float = f.factor("With the packages balanced to multiline.")
    normalized_relativity: float = f.factor("Scaled to an average of 1.", places=4, positive=True)


class PolicyTypeRelativities(Group2Relativities, PolicyTypeVolumes):
    indicated_change: float = f.change("The indicated change, including hurricanes.")


class LossCostParts(Table):
    territory: str = f.territory(totals=(TOTAL,))
    coverage: str = keys.coverage(totals=(TOTAL,))
    symbol: str = keys.symbol(totals=(TOTAL,))
    latest_loss_costs: float = f.dollars(LATEST)
    present_loss_cost: float = f.cents("The present loss cost.", places=3)
    present_non_hurricane_loss_cost: float = f.cents("Its non-hurricane part.", places=3)
    non_hurricane_factor: float = f.factor("The indicated monoline non-hurricane level.")
    non_hurricane_loss_cost: float = f.cents("The indicated non-hurricane part.", places=3)
    modeled_hurricane_loss_cost: float = f.cents("The modeled hurricane provision.", places=3)
    indicated_loss_cost: float = f.cents("The sum of the two parts.", places=3)


class IndicatedLossCosts(LossCostParts):
    indicated_change: float = f.change("The indicated change.")
