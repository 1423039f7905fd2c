"""Personal auto statewide exhibits."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.common import exhibits as common
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.table import Table


class LaeRatios(Table):
    group: str = f.name("The expense group.", key=True)
    year: int = f.experience_year()
    unallocated_lae: float = f.dollars("Expense that no claim bears.", optional=True)
    losses_and_allocated_lae: float = f.dollars("Losses and the rest of it.", optional=True)
    losses_and_lae: float = f.dollars("Losses and all expense.", optional=True)
    lae_factor: float = f.factor("Those over losses alone.", places=4, optional=True)
    incurred_to_paid_factor: float = f.factor("Incurred over paid losses.", places=4, optional=True)
    ratio: float = f.ratio("The load per dollar of experience.", places=4, low=-1, high=1)


class ExcessFactors(Table):
    year: int = f.experience_year(totals=(TOTAL,))
    wind_and_water_losses: float = f.dollars("Paid wind and water losses.")
    non_wind_losses: float = f.dollars("Paid losses of other causes.")
    wind_ratio: float = f.ratio("Wind and water per dollar of the rest; in total, the normal.")
    variation: float = f.ratio("The normal ratio less the year's.", low=-f.LARGEST)
    adjustment: float = f.dollars("Brings wind and water to normal.", low=-f.LARGEST)
    lae_factor: float = f.factor("Takes paid losses to incurred, with expense.")
    adjustment_with_lae: float = f.dollars("The adjustment, loaded.", low=-f.LARGEST)
    losses_with_lae: float = f.dollars("Paid losses of all causes, loaded.")
    adjusted_losses: float = f.dollars("Losses and expense with normal wind and water.")


class DevelopedLosses(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    losses: float = f.dollars("Incurred with allocated expense; paid for collision.")
    to_ultimate: float = f.factor("The development factor; 1 for collision.")
    lae_factor: float = f.factor("The load for adjustment expense.")
    losses_and_lae: float = f.dollars("Losses at their final value, with all expense.")


class DeductibleLossCosts(Table):
    segment: str = f.segment()
    deductible: int = k.deductible(totals=(TOTAL,))
    untrended_loss_costs: float = f.dollars("The latest year's, at the base deductible.")
    symbol_factor: float = f.factor("The growth from dearer cars.")
    model_year_factor: float = f.factor("The growth from newer cars.")
    base_loss_costs: float = f.dollars("Loss costs at the base deductible, with that growth.")
    relativity: float = f.factor("Relative to the base deductible.")
    aggregate_loss_costs: float = f.dollars("Loss costs at the deductible that was bought.")


class DeductibleChanges(Table):
    segment: str = f.segment()
    deductible: int = k.deductible(totals=(TOTAL,))
    relativity: float = f.factor("Relative to the base deductible.")
    aggregate_loss_costs: float = f.dollars("Loss costs at the present level.")
    filed_change: float = f.change("The change that is filed.")


class ExperienceRatios(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    exposures: float = f.number("Earned car years.", positive=True)
    losses_and_lae: float = f.dollars("Losses at their final value, with all expense.")
    claims: float = f.number("The year's claims.", optional=True)
    loss_trend: float = f.change("The yearly change in losses.")
    trend_years: float = f.number("From mid-year to the average future accident.", places=2)
    trend_factor: float = f.factor("The trend over those years.")
    credibility: float = f.share("The weight on the experience.", places=2)
    present_provision: float = f.cents("Present loss costs per car year.", positive=True)
    provision_trend_factor: float = f.factor("The trend since the prior effective date.")
    projected_loss_cost: float = f.cents("The year's estimate of future costs per car year.")
    weight: float = f.share("The year's weight.", places=2)


class StatewideIndications(Table):
    segment: str = f.segment()
    loss_trend: float = f.change("The yearly change in losses.", optional=True)
    credibility: float = f.share("The weight on the experience.", places=2, optional=True)
    projected_loss_cost: float = f.cents("The year-weighted cost per car year.")
    present_provision: float = f.cents("Present loss costs per car year.", positive=True)
    indicated_change: float = f.change("The change that the experience indicates.")
    filed_change: float = f.change("The selected change, or else the indicated one.")


class SingleLimitProvisions(Table):
    segment: str = f.segment(totals=(TOTAL,))
    present_basic: float = f.cents("The present provision at basic limits.")
    present_factor: float = f.factor("The present factor for the single limit.", places=2)
    present_at_limit: float = f.cents("The present provision at that limit.")
    present_provision: float = f.cents("The same, with the lower part discounted.")
    present_share: float = f.share("The part's share of the sum.", places=2)
    filed_basic: float = f.cents("The provision at basic limits after the filed change.")
    filed_factor: float = f.factor("The filed factor for the single limit.", places=2)
    filed_at_limit: float = f.cents("The filed provision at that limit.")
    filed_provision: float = f.cents("The same, with the lower part discounted.")


class FirstPartyLayers(Table):
    policies: str = f.name(
        "All policies, or those with added medical.", key=True, choices=(k.ADDED_MEDICAL, k.ALL)
    )
    layer: str = f.name(
        "The limit that losses are capped at; `excess` is what lies above added medical.",
        key=True,
        choices=(k.BASIC_MEDICAL, k.ADDED_MEDICAL, k.TOTAL_LIMITS, k.EXCESS),
    )
    exposures: float = f.number("Earned car years.")
    losses: float = f.dollars("Incurred losses with allocated expense.", optional=True)
    to_ultimate: float = f.factor("The development factor.", optional=True)
    lae_factor: float = f.factor("The load for adjustment expense.", optional=True)
    trend_factor: float = f.factor("The trend to the average future accident.", optional=True)
    projected_losses: float = f.dollars("Losses and expense at future costs.")
    projected_loss_cost: float = f.cents("The same, per car year.")


class FirstPartyIndications(Table):
    layer: str = f.name(
        "The layer of benefits.", key=True, choices=(k.ADDED_MEDICAL, k.EXCESS, k.TOTAL_LIMITS)
    )
    segment: str = f.segment(key=False)
    indicated_factor: float = f.factor("Added over basic medical costs.", optional=True)
    selected_factor: float = f.factor("The selected factor, or else that.", optional=True)
    projected_loss_cost: float = f.cents("The layer's cost per car year.", optional=True)
    present_provision: float = f.cents("Its present loss costs per car year.", optional=True)
    indicated_change: float = f.change("The change that the experience indicates.", optional=True)
    excess_change: float = f.change("The selected change in excess, or else that.", optional=True)
    combined_change: float = f.change("The effect of the changes in all layers.", optional=True)
    total_limits_change: float = f.change("The selected effect, or else that.", optional=True)
    filed_change: float = f.change("The layer's change that is filed.", optional=True)


class Summary(common.Summary):
    segment: str = f.segment(totals=(k.LIABILITY_TOTAL, k.PHYSICAL_DAMAGE_TOTAL, TOTAL))
