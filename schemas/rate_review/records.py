"""The policy and claim records of a rate review, and their sums."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.common import records
from ratemaking_assets.schemas.table import Table


class Policies(records.Policies):
    """A row for each stretch of cover in which nothing that is rated changes."""

    exposure_units: float = f.number(
        "The exposure in a year of cover, such as cars or payroll; blank is 1.",
        places=2,
        optional=True,
    )


class Claims(records.Claims):
    """A row for each transaction on a claim. Incurred losses are paid + reserved − recovered."""

    cause: str = f.name("The cause of loss, which names a catastrophe's peril.", optional=True)


class RecordExperience(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    earned_premium: float = f.dollars("Premium earned, as charged.", optional=True)
    exposure: float = f.number("Earned exposure.", optional=True)
    claims: float = f.number("Claims with losses, without catastrophes.", optional=True)
    losses: float = f.losses("Losses reported at the evaluation date.", optional=True)
    paid_losses: float = f.losses("Losses paid, net of recoveries.", optional=True)
    alae: float = f.losses("ALAE incurred.", optional=True, label="ALAE")
    catastrophe_losses: float = f.losses("The catastrophes among the losses.", optional=True)
