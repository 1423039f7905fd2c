"""Commercial property records, the tables that only records need, and their sums."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.commercial_property import keys
from ratemaking_assets.schemas.commercial_property.inputs import RATING_METHODS, ExcessHistory
from ratemaking_assets.schemas.common import records
from ratemaking_assets.schemas.table import Table

COMBINED = "combined"  # buildings and contents under one amount
POLICY_COVERAGES = (*keys.COVERAGES, COMBINED)
EXCLUDED_PROGRAMS = (
    "non_voluntary",
    "dwelling",
    "farm",
    "countrywide_rated",
    "highly_protected",
    "terrorism",
)
CLASSED = (keys.GROUP_1, keys.SPECIAL_CAUSES)
BASES = ("extended", "no_manual_loss_cost", "failed_edit")
TERM_OUTCOMES = (
    records.USED,
    "new_business",
    "other_coverage",
    "combined_coverage",
    "no_premium",
    "no_amount",
    "moved_too_far",
)


class Policies(records.Policies):
    """A row for each period of one coverage and segment in which no rating variable changes."""

    unit: str = f.text(
        "The location and coverage, where the policy has several.", key=True, optional=True
    )
    premium: float = f.cents("The full-term premium at this row's rating variables.")
    policy_type: str = keys.policy_type(key=False)
    coverage: str = keys.coverage(key=False, choices=POLICY_COVERAGES)
    territory: str = f.territory(key=False, optional=True)
    class_code: str = f.code("The statistical class code.", width=4, optional=True)
    occupancy: str = f.name("The kind of business; for special causes contents.", optional=True)
    symbol: str = keys.symbol(key=False, optional=True)
    construction: str = f.name("The construction class.", optional=True)
    protection_class: str = f.code("The public protection class.", optional=True)
    rating_method: str = f.name(
        "Class-rated (the default) or specifically rated.", optional=True, choices=RATING_METHODS
    )
    amount_of_insurance: float = f.dollars("The limit.", optional=True, high=1e11)
    deductible: float = f.dollars("The deductible of an occurrence.", high=1e9, coded=True)
    deductible_share: float = f.share(
        "A share of the limit, where it is so stated; deductible is its minimum.",
        optional=True,
        high=0.5,
        coded=True,
    )
    loss_cost_multiplier: float = f.factor("The insurer's loss cost multiplier.", low=0.1, high=20)
    rating_modification: float = f.factor(
        "All other modifications, including the package factor; blank is 1.",
        optional=True,
        low=0.01,
        high=20,
    )
    subline: str = f.code("The statistical subline, if it is coded.", width=3, optional=True)
    program: str = f.name(
        "Excluded business; otherwise blank.", optional=True, choices=EXCLUDED_PROGRAMS
    )


class Claims(records.Claims):
    """A row for each transaction on a claim. Incurred losses are paid + reserved − recovered."""

    unit: str = f.text("The policy's location and coverage, where it has several.", optional=True)
    occurrence_id: str = f.text(
        "Joins claims of one day and event. Blank: a policy's claims of one day are joined.",
        optional=True,
    )
    cause: str = f.name("The cause of loss; only terrorism and hurricane matter.", optional=True)


class ClassLossCosts(Table):
    """Manual loss costs per $100, at the base deductible and before the territory multiplier."""

    segment: str = keys.segment(choices=CLASSED)
    class_: str = keys.rating_class()
    coverage: str = keys.coverage()
    present_loss_cost: float = f.cents("The present loss cost.", places=3, positive=True, high=100)


class LimitFactors(Table):
    """Rating factors by amount of insurance, for the segments and coverages that have them."""

    segment: str = keys.segment()
    coverage: str = keys.coverage()
    amount: int = f.whole("The amount of insurance in dollars.", key=True, positive=True)
    factor: float = f.factor("Multiplies the loss cost per $100.", positive=True, high=20)


class LimitOffBalanceFactors(Table):
    """Converts premium that was written before `limit_factors` took effect."""

    segment: str = keys.segment()
    coverage: str = keys.coverage()
    effective_date: date = f.day("The limit factors apply to policies written from this day.")
    factor: float = f.factor("The off-balance factor of that change.", positive=True, high=20)


class Hurricanes(Table):
    """Hurricanes that the model replaces. Each removes its month's Basic Group II losses."""

    hurricane_date: date = f.day("A day on which it struck; a row for each month.", key=True)
    territory: str = f.territory(optional=True)
    name: str = f.text("The storm's name.", optional=True)


class LargeLossFactors(Table):
    """Basic Group I excess factors, preferably multistate."""

    construction: str = f.name("The construction, or its group.", key=True)
    protection: str = f.code("The protection class, or its group.", key=True)
    amount_from: int = f.whole("The band's lowest amount of insurance.", key=True)
    factor: float = f.factor("Loads normal losses for the excess of large ones.", low=1, high=1000)


class EarlierExcessHistory(ExcessHistory):
    """The years of the excess history that come before the records."""


class ExposureEdit(Table):
    segment: str = keys.segment()
    basis: str = f.name("Extended, or why it is on-leveled.", key=True, choices=BASES)
    earned_risks: float = f.number("Earned risk years.", places=1)
    earned_premiums: float = f.dollars("Collected earned premium.")
    manual_loss_costs: float = f.dollars("Monoline loss costs at the present level.")
    share: float = f.share("Their share of the segment's.")


class Renewals(Table):
    series: str = keys.amount_series()
    coverage: str = keys.coverage(choices=POLICY_COVERAGES)
    year: int = f.year("The calendar year of writing.", key=True)
    outcome: str = f.name("Used, or why it is excluded.", key=True, choices=TERM_OUTCOMES)
    terms: int = f.whole("The terms written.")
    prior_premium: float = f.dollars("The premium of the terms that they renew.", optional=True)
    growth: float = f.dollars(
        "Prior premium times the change in amount.", low=-f.LARGEST, optional=True
    )
    change: float = f.change("The growth over the premium.", low=-f.LARGEST, optional=True)


class AccidentCostFactors(Table):
    period_end: date = f.period_end()
    buildings: float = f.factor("Trends building costs from that day.", places=4)
    contents: float = f.factor("The same for contents.", places=4)
    time_element: float = f.factor("The same for time element.", places=4)


class LargeLossLimits(Table):
    cost_level_year: int = f.year("The year that the settings' amounts are stated at.", key=True)
    trend_factor: float = f.factor("The severity trend from that year.", positive=True)
    breakpoint: float = f.dollars("An occurrence up to this size is all normal.")
    maximum_normal: float = f.dollars("The upper limit of a loss's normal part.")


class LargeLossExperience(Table):
    construction: str = f.name("The construction, or its group.", key=True)
    protection: str = f.code("The protection class, or its group.", key=True)
    amount_from: int = f.whole("The band's lowest amount of insurance.", key=True)
    band: int = f.whole("The band's number, from 0.")
    trended_losses: float = f.dollars("Losses trended for severity.")
    normal_losses: float = f.dollars("Their normal part.", positive=True)
    indicated_factor: float = f.factor("Trended over normal losses.")
    base_excess: float = f.ratio("The smoothed excess of the first band.", places=6)
    growth: float = f.factor("The ratio of each band's excess to the previous band's.", places=6)
    factor: float = f.factor("Loads normal losses for the excess of large ones.", low=1)


class RecordExperience(Table):
    segment: str = keys.segment()
    territory: str = f.territory(optional=True)
    policy_type: str = keys.policy_type()
    class_: str = keys.rating_class("The rating group, symbol or category.")
    coverage: str = keys.coverage()
    year: int = f.experience_year()
    earned_risks: float = f.number("Earned risk years.", places=1)
    earned_premiums: float = f.dollars("Collected earned premium.")
    unadjusted_loss_costs: float = f.dollars("Premium divided by the loss cost multipliers.")
    manual_loss_costs: float = f.dollars("Monoline loss costs at the present level.")
    package_factor: float = f.factor("The present package factor; 1 for monoline.")
    amount_factor: float = f.factor("The exposure or premium trend factor.")
    loss_costs: float = f.dollars("Trended aggregate loss costs at current level.")
    non_hurricane_loss_costs: float = f.dollars("The non-hurricane part.")
    claims: float = f.number("Claims with losses.")
    incurred_losses: float = f.dollars("Losses as reported.", low=-f.LARGEST)
    trended_losses: float = f.dollars("Trended losses at the base deductible.")
    normal_losses: float = f.dollars("Their normal part; for Basic Group I.", optional=True)
    smoothed_losses: float = f.dollars("That part times its excess factors.", optional=True)


class HurricaneReplacements(Table):
    territory: str = f.territory()
    year: int = f.experience_year()
    months: int = f.whole("The year's months with a hurricane.", high=12)
    earned_premiums: float = f.dollars("The year's collected earned premium.")
    reported_ratio: float = f.ratio("Losses over premiums in the other months.", places=6)
    incurred_losses: float = f.dollars("Replaces those months' reported losses.")
    loss_costs: float = f.dollars("The year's loss costs; 0 before the experience period.")
    trended_ratio: float = f.ratio("Trended losses over loss costs in the other months.", places=6)
    trended_losses: float = f.dollars("Replaces those months' trended losses.")


class MonthlyExperience(Table):
    segment: str = keys.segment()
    period_end: date = f.period_end()
    year: int = f.experience_year(key=False)
    earned_premiums: float = f.dollars("Collected premium earned in the month.")
    losses: float = f.dollars("Losses of the month, as reported.")
    normal_losses: float = f.dollars("The part under the monthly threshold.", optional=True)


class CellYears(Table):
    segment: str = keys.segment()
    territory: str = f.territory(optional=True)
    policy_type: str = keys.policy_type()
    class_: str = keys.rating_class(optional=True)
    year: int = f.experience_year()
    loss_costs: float = f.dollars("Trended aggregate loss costs at current level.")
    non_hurricane_loss_costs: float = f.dollars("The non-hurricane part.")
    adjusted_losses: float = f.dollars("Trended ultimate losses and LAE, adjusted for excess.")
    experience_ratio: float = f.ratio("Adjusted losses over non-hurricane loss costs.")
