"""What commercial property records add up to."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.commercial_property import keys
from ratemaking_assets.schemas.commercial_property.records import POLICY_COVERAGES
from ratemaking_assets.schemas.records import USED
from ratemaking_assets.schemas.table import Table

BASES = ("extended", "no_manual_loss_cost", "failed_edit")
TERM_OUTCOMES = (
    USED,
    "new_business",
    "other_coverage",
    "combined_coverage",
    "no_premium",
    "no_amount",
    "moved_too_far",
)


class ExposureEdit(Table):
    segment: str = keys.segment()
    basis: str = f.name("Extended, or why it is on-leveled.", key=True, choices=BASES)
    earned_risks: float = f.number("Earned risk years.", places=1)
    earned_premiums: float = f.dollars("Premiums as they were charged.")
    manual_loss_costs: float = f.dollars("Monoline loss costs at the present level.")
    share: float = f.share("Their share of the segment's.")


class Renewals(Table):
    series: str = keys.amount_series()
    coverage: str = keys.coverage(choices=POLICY_COVERAGES)
    year: int = f.year("The calendar year of writing.", key=True)
    outcome: str = f.name("Used, or why it is left out.", key=True, choices=TERM_OUTCOMES)
    terms: int = f.whole("The terms written.")
    prior_premium: float = f.dollars("The premium of the terms that they renew.", optional=True)
    growth: float = f.dollars("Each used one's times its move.", low=-f.LARGEST, optional=True)
    change: float = f.change("The growth over the premium.", low=-f.LARGEST, optional=True)


class AccidentCostFactors(Table):
    period_end: date = f.period_end()
    buildings: float = f.factor("Takes that day's building costs to the future.", places=4)
    contents: float = f.factor("The same for contents.", places=4)
    time_element: float = f.factor("The same for time element.", places=4)


class LargeLossLimits(Table):
    cost_level_year: int = f.year("The year that the settings' amounts are stated at.", key=True)
    trend_factor: float = f.factor("Takes that year's claim costs to the future.", positive=True)
    breakpoint: float = f.dollars("An occurrence up to this size is all normal.")
    maximum_normal: float = f.dollars("What the normal part of a huge one approaches.")


class LargeLossExperience(Table):
    construction: str = f.name("The construction, or its group.", key=True)
    protection: str = f.code("The protection class, or its group.", key=True)
    amount_from: int = f.whole("The least amount of insurance of the band.", key=True)
    band: int = f.whole("The band's place, counted from 0.")
    trended_losses: float = f.dollars("Losses at future claim costs.")
    normal_losses: float = f.dollars("Their normal part.", positive=True)
    indicated_factor: float = f.factor("The one over the other.")
    base_excess: float = f.ratio("The smoothed excess of the first band.", places=6)
    growth: float = f.factor("Takes a band's excess to the next one's.", places=6)
    factor: float = f.factor("Loads normal losses for the excess of large ones.", low=1)


class RecordExperience(Table):
    segment: str = keys.segment()
    territory: str = f.territory(optional=True)
    policy_type: str = keys.policy_type()
    class_: str = keys.rating_class("The rating group, symbol or category.")
    coverage: str = keys.coverage()
    year: int = f.experience_year()
    earned_risks: float = f.number("Earned risk years.", places=1)
    earned_premiums: float = f.dollars("Premiums as they were charged.")
    unadjusted_loss_costs: float = f.dollars("Those over the loss cost multipliers.")
    manual_loss_costs: float = f.dollars("Monoline loss costs at the present level.")
    package_factor: float = f.factor("The package factor in force; 1 for monoline.")
    amount_factor: float = f.factor("Takes the year to future amounts of insurance.")
    loss_costs: float = f.dollars("Loss costs at the present level and at future amounts.")
    non_hurricane_loss_costs: float = f.dollars("The part that is not meant for hurricanes.")
    claims: float = f.number("Claims with losses.")
    incurred_losses: float = f.dollars("Losses as reported.", low=-f.LARGEST)
    trended_losses: float = f.dollars("Losses at future claim costs and the base deductible.")
    normal_losses: float = f.dollars("Their normal part; for Basic Group I.", optional=True)
    smoothed_losses: float = f.dollars("That part times its excess factors.", optional=True)


class HurricaneReplacements(Table):
    territory: str = f.territory()
    year: int = f.experience_year()
    months: int = f.whole("The year's months with a hurricane.", high=12)
    earned_premiums: float = f.dollars("The year's premiums as they were charged.")
    reported_ratio: float = f.ratio("Losses over premiums in the other months.", places=6)
    incurred_losses: float = f.dollars("What stands in for the months' reported losses.")
    loss_costs: float = f.dollars("The year's loss costs; 0 before the experience period.")
    trended_ratio: float = f.ratio("Trended losses over loss costs in the other months.", places=6)
    trended_losses: float = f.dollars("What stands in for the months' trended losses.")


class MonthlyExperience(Table):
    segment: str = keys.segment()
    period_end: date = f.period_end()
    year: int = f.experience_year(key=False)
    earned_premiums: float = f.dollars("Premiums earned in the month, as they were charged.")
    losses: float = f.dollars("Losses of the month, as reported.")
    normal_losses: float = f.dollars("The part under the monthly cutoff.", optional=True)


class CellYears(Table):
    segment: str = keys.segment()
    territory: str = f.territory(optional=True)
    policy_type: str = keys.policy_type()
    class_: str = keys.rating_class(optional=True)
    year: int = f.experience_year()
    loss_costs: float = f.dollars("Loss costs at the present level and at future amounts.")
    non_hurricane_loss_costs: float = f.dollars("The part that is not meant for hurricanes.")
    adjusted_losses: float = f.dollars("Smoothed, final losses and expense at the future level.")
    experience_ratio: float = f.ratio("Those losses over that part.")


class PoolConstants(Table):
    segment: str = keys.segment()
    territory: str = f.territory(optional=True)
    policy_group: str = f.name("One of `relativities.policy_groups`.", key=True)
    run: str = f.name("Before any cap, or after all.", key=True, choices=("first", "capped"))
    cells: int = f.whole("The cells of the pool.")
    within_variance: float = f.number(
        "Of a cell's ratio from year to year, times its loss costs.", optional=True
    )
    between_variance: float = f.number(
        "Of the cells' true ratios.", places=6, low=-f.LARGEST, optional=True
    )
    k: float = f.dollars("Blank where the cells differ no more than by chance.", optional=True)
