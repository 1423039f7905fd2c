"""Commercial property records, and the tables that only records need."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas import records
from ratemaking_assets.schemas.commercial_property import keys
from ratemaking_assets.schemas.commercial_property.inputs import RATING_METHODS, ExcessHistory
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


class Policies(records.Policies):
    """A row for each stretch of one coverage and segment in which nothing that is rated changes."""

    unit: str = f.text(
        "The location and coverage, where the policy has several.", key=True, optional=True
    )
    premium: float = f.cents("What a whole term on this row's terms was charged.")
    policy_type: str = keys.policy_type(key=False)
    coverage: str = keys.coverage(key=False, choices=POLICY_COVERAGES)
    territory: str = f.territory(key=False, optional=True)
    class_code: str = f.code("The statistical class code.", width=4, optional=True)
    occupancy: str = f.name("The kind of business; for special causes contents.", optional=True)
    symbol: str = keys.symbol(key=False, optional=True)
    construction: str = f.name("What the building is made of.", optional=True)
    protection_class: str = f.code("The public protection class.", optional=True)
    rating_method: str = f.name(
        "Rated by class, as a blank is, or specifically.", optional=True, choices=RATING_METHODS
    )
    amount_of_insurance: float = f.dollars("The limit.", optional=True, high=1e11)
    deductible: float = f.dollars("The deductible of an occurrence.", high=1e9, coded=True)
    loss_cost_multiplier: float = f.factor(
        "The insurer's rates over the loss costs.", low=0.1, high=20
    )
    rating_modification: float = f.factor(
        "All other modifications, the package's included; blank is 1.",
        optional=True,
        low=0.01,
        high=20,
    )
    subline: str = f.code("The statistical subline, if it is coded.", width=3, optional=True)
    program: str = f.name(
        "Business that is left out; blank for all other.", optional=True, choices=EXCLUDED_PROGRAMS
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
    present_loss_cost: float = f.cents("The loss cost in force.", places=3, positive=True, high=100)


class RatingFactors(Table):
    """Rating factors by construction and by protection, in the segments that have them."""

    segment: str = keys.segment()
    variable: str = f.name("What is rated.", key=True, choices=("construction", "protection_class"))
    level: str = f.code("The construction, or the protection class.", key=True)
    factor: float = f.factor("Relative to the manual loss cost.", positive=True, high=20)


class LimitFactors(Table):
    """Rating factors by amount of insurance, for the segments and coverages that have them."""

    segment: str = keys.segment()
    coverage: str = keys.coverage()
    amount: int = f.whole("The amount of insurance in dollars.", key=True, positive=True)
    factor: float = f.factor("Multiplies the loss cost per $100.", positive=True, high=20)


class Hurricanes(Table):
    """The hurricanes that the model stands in for. Each takes out its month's Group II losses."""

    hurricane_date: date = f.day("A day on which it struck; a row for each month.", key=True)
    territory: str = f.territory(optional=True)
    name: str = f.text("What it was called.", optional=True)


class LargeLossFactors(Table):
    """Basic Group I excess factors, best taken from all states."""

    construction: str = f.name("The construction, or its group.", key=True)
    protection: str = f.code("The protection class, or its group.", key=True)
    amount_from: int = f.whole("The least amount of insurance of the band.", key=True)
    factor: float = f.factor("Loads normal losses for the excess of large ones.", low=1, high=1000)


class EarlierExcessHistory(ExcessHistory):
    """The years of the excess history that come before the records."""
