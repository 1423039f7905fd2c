"""Personal auto statewide exhibits."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.common import exhibits as common
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.table import Table


class LaeRatios(Table):
    group: str = f.name("The expense group.", key=True)
    year: int = f.experience_year()
    unallocated_lae: float = f.dollars("Unallocated LAE.", optional=True)
    losses_and_allocated_lae: float = f.dollars("Losses and allocated LAE.", optional=True)
    losses_and_lae: float = f.dollars("Losses and all LAE.", optional=True)
    lae_factor: float = f.factor("Losses and LAE relative to losses.", places=4, optional=True)
    incurred_to_paid_factor: float = f.factor(
        "Incurred relative to paid losses.", places=4, optional=True
    )
    ratio: float = f.ratio("The load on the experience losses.", places=4, low=-1, high=1)


class ExcessFactors(Table):
    year: int = f.experience_year(totals=(TOTAL,))
    paid_losses: float = f.dollars("Paid losses of all causes.")
    wind_and_water_losses: float = f.losses("Paid wind and water losses.")
    non_wind_losses: float = f.dollars("Paid losses of other causes.")
    wind_ratio: float = f.ratio(
        "Wind and water relative to non-wind losses; the total is the long-term average.", low=-1
    )
    variation: float = f.ratio(
        "The long-term ratio less the year's.", label="Average less actual", low=-f.LARGEST
    )
    adjustment: float = f.losses("Brings wind and water losses to the long-term average.")
    lae_factor: float = f.factor("Converts paid losses to incurred losses and LAE.")
    adjustment_with_lae: float = f.losses("The adjustment, loaded for LAE.")
    losses_with_lae: float = f.dollars("Losses of all causes, loaded for LAE.")
    adjusted_losses: float = f.dollars("Losses and LAE with average wind and water.")


class DevelopedLosses(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    losses: float = f.losses("Incurred losses and allocated LAE; paid losses for collision.")
    age: int = f.whole("The accident year's age in months.", optional=True)
    to_ultimate: float = f.factor("The loss development factor.")
    lae_factor: float = f.factor("The loss adjustment expense factor.")
    losses_and_lae: float = f.losses("Ultimate losses and LAE.")


class DeductibleLossCosts(Table):
    segment: str = f.segment()
    deductible: int = k.deductible(totals=(TOTAL,))
    untrended_loss_costs: float = f.dollars("The latest year's loss costs at the base deductible.")
    symbol_factor: float = f.factor("The symbol trend factor.")
    model_year_factor: float = f.factor("The model year trend factor.")
    base_loss_costs: float = f.dollars("Trended loss costs at the base deductible.")
    relativity: float = f.factor("Relative to the base deductible.")
    aggregate_loss_costs: float = f.dollars("Trended loss costs at the actual deductible.")


class DeductibleChanges(Table):
    segment: str = f.segment()
    deductible: int = k.deductible(totals=(TOTAL,))
    relativity: float = f.factor("Relative to the base deductible.")
    aggregate_loss_costs: float = f.dollars("Aggregate loss costs at the present level.")
    filed_change: float = f.change("The filed change.")


class ExperienceRatios(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    exposures: float = f.number("Earned car years.", positive=True)
    losses_and_lae: float = f.losses("Ultimate losses and LAE.")
    claims: float = f.number("The year's claim count.", optional=True)
    loss_trend: float = f.change("The selected annual loss trend.")
    trend_years: float = f.number("Years from mid-year to the average accident date.", places=2)
    trend_factor: float = f.factor("The loss trend factor.")
    credibility: float = f.share("Statewide credibility.", places=2)
    present_provision: float = f.cents("Present loss costs per car year.", positive=True)
    provision_trend_years: float = f.number("Years between the two effective dates.", places=2)
    provision_trend_factor: float = f.factor("The trend factor on the present provision.")
    projected_loss_cost: float = f.losses("The credibility-weighted loss cost.", places=2)
    weight: float = f.share("The year's weight.")


class StatewideIndications(Table):
    segment: str = f.segment()
    loss_trend: float = f.change("The selected annual loss trend.", optional=True)
    credibility: float = f.share("Statewide credibility.", places=2, optional=True)
    projected_loss_cost: float = f.cents("The projected loss cost per car year.")
    present_provision: float = f.cents("Present loss costs per car year.", positive=True)
    indicated_change: float = f.change("The indicated statewide change.")
    filed_change: float = f.change("The filed statewide change.")


class SingleLimitProvisions(Table):
    segment: str = f.segment(totals=(TOTAL,))
    present_basic: float = f.cents(
        "The present provision at basic limits.", label="Present at basic limits"
    )
    present_factor: float = f.factor("The present factor for the single limit.", places=2)
    present_at_limit: float = f.cents(
        "The present provision at the single limit.", label="Present at the single limit"
    )
    present_provision: float = f.cents("The present provision after the single limit discount.")
    present_share: float = f.share("The component's share of the present total.", places=2)
    filed_factor: float = f.factor("The filed factor for the single limit.", places=2)
    indicated_basic: float = f.cents(
        "The indicated provision at basic limits.", label="Indicated at basic limits"
    )
    indicated_at_limit: float = f.cents(
        "The indicated provision at the single limit.", label="Indicated at the single limit"
    )
    indicated_provision: float = f.cents("The indicated provision after the discount.")
    filed_basic: float = f.cents(
        "The filed provision at basic limits.", label="Filed at basic limits"
    )
    filed_at_limit: float = f.cents(
        "The filed provision at the single limit.", label="Filed at the single limit"
    )
    filed_provision: float = f.cents("The filed provision after the discount.")


class FirstPartyLayers(Table):
    policies: str = f.name(
        "All policies, or those with added medical.", key=True, choices=(k.ADDED_MEDICAL, k.ALL)
    )
    layer: str = f.name(
        "The limit that losses are capped at; excess is the layer above added medical.",
        key=True,
        choices=(k.BASIC_MEDICAL, k.ADDED_MEDICAL, k.TOTAL_LIMITS, k.EXCESS),
    )
    exposures: float = f.number("Earned car years.")
    losses: float = f.dollars("Incurred losses and allocated LAE.", optional=True)
    to_ultimate: float = f.factor("The loss development factor.", optional=True)
    lae_factor: float = f.factor("The loss adjustment expense factor.", optional=True)
    loss_trend: float = f.change("The selected annual loss trend.", optional=True)
    trend_years: float = f.number(
        "Years from mid-year to the average accident date.", places=2, optional=True
    )
    trend_factor: float = f.factor("The loss trend factor.", optional=True)
    projected_losses: float = f.dollars("Projected ultimate losses and LAE.")
    projected_loss_cost: float = f.cents("Projected losses and LAE per car year.")


class FirstPartyIndications(Table):
    layer: str = f.name(
        "The layer of benefits.", key=True, choices=(k.ADDED_MEDICAL, k.EXCESS, k.TOTAL_LIMITS)
    )
    segment: str = f.segment(key=False)
    projected_loss_cost: float = f.cents("The projected loss cost per car year.", optional=True)
    indicated_factor: float = f.factor("The indicated added medical factor.", optional=True)
    selected_factor: float = f.factor("The selected added medical factor.", optional=True)
    present_provision: float = f.cents("Present loss costs per car year.", optional=True)
    indicated_change: float = f.change("The indicated change.", optional=True)
    excess_change: float = f.change(
        "The selected change in excess benefits.", optional=True, label="Selected excess change"
    )
    added_medical_provision: float = f.losses(
        "The added medical part of the present provision.", places=2, optional=True
    )
    filed_provision: float = f.losses("Filed loss costs per car year.", places=2, optional=True)
    combined_change: float = f.change("The effect of the changes in all layers.", optional=True)
    total_limits_change: float = f.change(
        "The selected total limits change.", optional=True, label="Selected total limits change"
    )
    filed_change: float = f.change("The filed change.", optional=True)


class Summary(common.Summary):
    segment: str = f.segment(totals=(k.LIABILITY_TOTAL, k.PHYSICAL_DAMAGE_TOTAL, TOTAL))
