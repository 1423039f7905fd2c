"""Commercial property excess and statewide exhibits."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.commercial_property import keys
from ratemaking_assets.schemas.commercial_property.inputs import MEASURES
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.table import Table


class ExcessRatios(Table):
    segment: str = keys.segment()
    year: int = f.experience_year(totals=(TOTAL,))
    earned_premiums: float = f.dollars("Premiums earned in the year.")
    losses: float = f.dollars("Incurred losses other than hurricane.")
    normal_losses: float = f.dollars("The part under the cutoff.")
    normal_ratio: float = f.ratio("Normal losses per dollar of premium.")
    excess_ratio: float = f.ratio("The other losses per dollar of premium.")


class ExcessFactors(Table):
    segment: str = keys.segment()
    normal_ratios: float = f.ratio("The sum of the yearly normal ratios.", positive=True)
    excess_ratios: float = f.ratio("The sum of the yearly excess ratios.")
    excess_component: float = f.ratio("Excess losses per dollar of normal losses.")
    factor: float = f.factor("Loads normal losses for an average year's excess.", low=1)


class AdjustedLosses(Table):
    segment: str = keys.segment()
    year: int = f.experience_year()
    incurred_losses: float = f.dollars("Losses as reported.")
    trended_losses: float = f.dollars("Losses at future claim costs.")
    average_trend_factor: float = f.factor("The one over the other.", optional=True)
    normal_share: float = f.share("The share of the losses that is not excess.", places=6)
    excess_factor: float = f.factor("Loads normal losses for an average excess.", places=6)
    frequency_factor: float = f.factor("Takes the year to future claim frequency.", places=6)
    to_ultimate: float = f.factor("The development factor at the year's age.")
    lae_factor: float = f.factor("The load for adjustment expense.")
    adjusted_losses: float = f.dollars("Smoothed, final losses and expense at the future level.")


class ExperienceRatios(Table):
    segment: str = keys.segment()
    year: int = f.experience_year()
    unadjusted_loss_costs: float = f.dollars("Earned loss costs as reported.")
    incurred_losses: float = f.dollars("Losses as reported.")
    unadjusted_ratio: float = f.ratio("Reported losses over reported loss costs.")
    loss_costs: float = f.dollars("Present loss costs at future amounts, without hurricane.")
    adjusted_losses: float = f.dollars("Smoothed, final losses and expense at the future level.")
    experience_ratio: float = f.ratio("Adjusted losses over those loss costs.")
    weight: float = f.share("The year's weight.", places=2)


class StatewideCredibility(Table):
    segment: str = keys.segment()
    frequency_standard: float = f.number(
        "Claims that make frequency fully credible; blank where a standard is set.", optional=True
    )
    claims_standard: float = f.number("Claims that make the state fully credible.", positive=True)
    risks_per_claim: float = f.number("Earned risks per claim in all states.", places=3)
    risks_standard: float = f.number("The standard in earned risks.")
    loss_costs: float = f.dollars("The period's loss costs at the present level.")
    earned_risks: float = f.number("The period's earned risk years.")
    loss_costs_per_risk: float = f.cents("Loss costs per earned risk.", places=3)
    loss_costs_standard: float = f.dollars("The standard in loss costs.")
    credibility: float = f.share("The weight on the experience.")


class StatewideIndications(Table):
    segment: str = keys.segment()
    weighted_experience_ratio: float = f.ratio("The year-weighted experience ratio.")
    credibility: float = f.share("The weight on the experience.")
    expected_experience_ratio: float = f.ratio("Adequate loss costs after a year of net trend.")
    credibility_weighted_ratio: float = f.ratio("The indicated level.", positive=True)
    coverage_change: float = f.change("The change for monoline and packages together.")


class MonolineChanges(Table):
    segment: str = keys.segment()
    aggregate_loss_costs: float = f.dollars("The latest year's loss costs at the present level.")
    coverage_factor: float = f.factor("The indicated level of all policy types together.")
    monoline_relativity: float = f.factor("Monoline against all policy types.", places=4)
    mix_factor: float = f.factor("The effect of the spread over the rating cells.", places=6)
    indicated_change: float = f.change("The change that the experience indicates.")
    filed_change: float = f.change("The selected change, or else the indicated one.")
    selection_factor: float = f.factor("Takes indicated loss costs to filed ones.", places=6)


class PriorComparison(Table):
    segment: str = keys.segment(optional=True)
    coverage: str = keys.coverage(optional=True)
    measure: str = f.name("The figure.", key=True, choices=MEASURES)
    prior: float = f.factor("Its value in the last review.", places=4)
    current: float = f.factor("Its value in this one.", places=4)
    ratio: float = f.factor("This review over the last.")
