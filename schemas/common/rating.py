"""The tables of a rating plan, and the files that are rated by it."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table

FACTOR, DISCOUNT, CHARGE = "factor", "discount", "charge"
EXPOSURE, FEE, MINIMUM, ROUND = "exposure", "fee", "minimum", "round"
OPERATIONS = (FACTOR, DISCOUNT, EXPOSURE, CHARGE, FEE, MINIMUM, ROUND)


class Levels(Table):
    segment: str = f.segment()
    variable: str = f.code("A column of the policies, or several joined by bars.", key=True)
    level: str = f.code("A code or a band, such as 04, 10-19 or 20+.", key=True)


class BaseRates(Table):
    """Each segment's present base rate, fee and minimum premium."""

    segment: str = f.segment()
    base_rate: float = f.cents("For one unit of exposure, before any factor.", positive=True)
    fee: float = f.cents("The expense fee.", optional=True)
    minimum_premium: float = f.cents("The minimum premium.", optional=True)


class RatingFactors(Levels):
    """The present factors of each rating variable."""

    factor: float = f.factor("Multiplies the premium.", high=1000, expect=[])
    interpolate: bool = f.flag(
        "Yes where the levels are amounts to interpolate between.", optional=True
    )


class Discounts(Levels):
    """The present discounts. Those of one step are added together."""

    discount: float = f.share("The share taken off; negative for a surcharge.", low=-10, expect=[])


class Charges(Levels):
    """The present flat charges, such as for higher limits."""

    charge: float = f.cents(
        "Added to the premium; negative for a credit.", low=-f.LARGEST, expect=[]
    )


class RatingSteps(Table):
    """The order of the premium calculation, where it is not the default."""

    segment: str = f.segment()
    step: int = f.whole("The step's number. Only discounts may share one.", key=True)
    variable: str = f.code(
        "The table that it applies; blank for all that no other step names.",
        key=True,
        optional=True,
    )
    operation: str = f.name("What the step does.", choices=OPERATIONS)
    places: int = f.whole("The decimal places to round to after it.", optional=True, high=6)


class InForce(Table):
    """The policies in force, with a column for each rating variable."""

    policy_id: str = f.text("The policy.", key=True)
    segment: str = f.segment()
    unit: str = f.text("The vehicle or location, where there are several.", key=True, optional=True)
    exposure: float = f.number("Units of the exposure base; blank is 1.", optional=True, places=2)


class RatingCells(Table):
    """Experience for relativities, by cell or by policy, with a column for each rating variable."""

    segment: str = f.segment()
    policy_id: str = f.text("The policy, where a row is one.", optional=True)
    exposure: float = f.number("Earned exposure.", places=1)
    losses: float = f.dollars("Losses, after any capping, development and trend.")
    claims: float = f.number("The claim count.", optional=True)
    premium: float = f.dollars("Earned premium at present rates; else re-rated.", optional=True)


class Calculation(Table):
    step: int = f.whole("The order of the calculation.", key=True)
    item: str = f.text("What the step applies.")
    level: str = f.text("The policy's level.", optional=True)
    present_value: float = f.number(
        "The present rate, factor or charge.", places=4, optional=True, low=-f.LARGEST
    )
    present_premium: float = f.number(
        "The premium so far, at present rates.", places=2, low=-f.LARGEST
    )
    proposed_value: float = f.number(
        "The proposed rate, factor or charge.", places=4, optional=True, low=-f.LARGEST
    )
    proposed_premium: float = f.number(
        "The premium so far, before any cap.", places=2, low=-f.LARGEST
    )


class OfUnit(Table):
    segment: str = f.segment(optional=True)
    unit: str = f.text("The vehicle or location.", key=True, optional=True)


class PolicySteps(Calculation, OfUnit):
    """One policy's calculation, as `ratemaking rate` shows it."""


class PerilDeductibleFactors(Table):
    """Loss elimination for percentage deductibles, and for those that apply to one peril."""

    segment: str = f.segment()
    peril: str = f.name("The peril; blank for all.", key=True, optional=True)
    deductible: str = f.code("A percentage such as 2%, or dollars.", key=True)
    factor: float = f.factor(
        "The peril's losses at the base deductible over those at this one.", positive=True, high=20
    )
