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
    losses: float = f.losses("Incurred non-hurricane losses.")
    normal_losses: float = f.losses("The part under the threshold.")
    normal_ratio: float = f.ratio("The normal loss ratio.", low=-f.LARGEST)
    excess_ratio: float = f.ratio("The excess loss ratio.")


class ExcessFactors(Table):
    segment: str = keys.segment()
    normal_ratios: float = f.ratio("The sum of the yearly normal ratios.", positive=True)
    excess_ratios: float = f.ratio("The sum of the yearly excess ratios.")
    excess_component: float = f.ratio("Excess losses per dollar of normal losses.")
    factor: float = f.factor("Loads normal losses for average excess losses.", low=1)


class FrequencyFactors(Table):
    segment: str = keys.segment()
    year: int = f.experience_year()
    buildings_share: float = f.share("The share of losses on buildings.")
    contents_share: float = f.share("The share on contents.")
    time_element_share: float = f.share("The share on time element.", low=-0.002)
    months: float = f.number("The trend period.", places=1)
    implied_mix_factor: float = f.factor(
        "A back-solved correction for the mix of coverages, if any.", places=6, optional=True
    )
    factor: float = f.factor("The frequency trend factor.", places=6)


class AdjustedLosses(Table):
    segment: str = keys.segment()
    year: int = f.experience_year()
    incurred_losses: float = f.losses("Reported incurred losses.")
    trended_losses: float = f.losses("Losses trended for severity.")
    average_trend_factor: float = f.factor(
        "The average severity trend.", optional=True, low=-f.LARGEST
    )
    normal_share: float = f.ratio("Normal over total losses.", places=6, low=-f.LARGEST)
    excess_factor: float = f.factor("The load for average excess losses.", places=6, low=-f.LARGEST)
    frequency_factor: float = f.factor("The frequency trend factor.", places=6)
    age: int = f.whole("The year's age in months at the evaluation date.")
    to_ultimate: float = f.factor("The development factor at that age.")
    lae_factor: float = f.factor("The load for loss adjustment expense.")
    adjusted_losses: float = f.losses("Trended ultimate losses and LAE, adjusted for excess.")


class ExperienceRatios(Table):
    segment: str = keys.segment()
    year: int = f.experience_year()
    unadjusted_loss_costs: float = f.dollars("Earned loss costs as reported.")
    incurred_losses: float = f.losses("Reported incurred losses.")
    unadjusted_ratio: float = f.ratio("Reported losses over reported loss costs.", low=-f.LARGEST)
    loss_costs: float = f.dollars("Trended non-hurricane loss costs at current level.")
    adjusted_losses: float = f.losses("Trended ultimate losses and LAE, adjusted for excess.")
    experience_ratio: float = f.ratio("Adjusted losses over those loss costs.", low=-f.LARGEST)
    weight: float = f.share("The year's weight.", places=2)


class StatewideCredibility(Table):
    segment: str = keys.segment()
    normal_quantile: float = f.number(
        "The z-value; blank where a standard is set.", places=4, optional=True
    )
    frequency_standard: float = f.number(
        "Claims for full credibility of frequency alone.", optional=True
    )
    claims_standard: float = f.number("Claims for full credibility.", positive=True)
    risks_per_claim: float = f.number("Multistate earned risks per claim.", places=3)
    risks_standard: float = f.number("The standard in earned risks.")
    loss_costs: float = f.dollars("The period's aggregate loss costs at current level.")
    earned_risks: float = f.number("The period's earned risk years.")
    loss_costs_per_risk: float = f.cents("Loss costs per earned risk.", places=3)
    loss_costs_standard: float = f.dollars("The standard in loss costs.")
    weighted_loss_costs: float = f.dollars(
        "Loss costs of the years whose weight is above 0.", label="Loss costs of weighted years"
    )
    credibility: float = f.share("The credibility of the state's experience.")


class StatewideIndications(Table):
    segment: str = keys.segment()
    weighted_experience_ratio: float = f.ratio("The weighted average of the years.", low=-f.LARGEST)
    credibility: float = f.share("The credibility of the state's experience.")
    expected_experience_ratio: float = f.ratio("The complement: one year of net trend.")
    credibility_weighted_ratio: float = f.ratio("The indicated level.", positive=True)
    coverage_change: float = f.change("The change for monoline and package policies combined.")


class PriorComparison(Table):
    segment: str = keys.segment(optional=True)
    coverage: str = keys.coverage(optional=True)
    measure: str = f.name("The figure.", key=True, choices=MEASURES)
    prior: float = f.factor("Its value in the prior review.", places=4)
    current: float = f.factor("Its value in this review.", places=4, low=-f.LARGEST)
    ratio: float = f.factor("Current over prior.", low=-f.LARGEST)
