"""Optional commercial property inputs that support the review."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.commercial_property import keys
from ratemaking_assets.schemas.table import Table


class YearlyCellExperience(Table):
    """Each cell's experience by year, to estimate K where `cell_credibility` does not give it."""

    segment: str = keys.segment(choices=(keys.GROUP_1, keys.SPECIAL_CAUSES))
    territory: str = f.territory(optional=True)
    policy_type: str = keys.policy_type()
    class_: str = keys.rating_class()
    year: int = f.experience_year()
    loss_costs: float = f.dollars("Trended aggregate loss costs at current level.")
    adjusted_losses: float = f.losses("Trended ultimate losses and LAE, adjusted for excess.")


class HurricaneZipCodes(Table):
    """The hurricane model's loss costs by ZIP code, for Basic Group II."""

    territory: str = f.territory()
    coverage: str = keys.coverage()
    symbol: str = keys.symbol()
    zip_code: str = f.code("The ZIP code.", key=True, width=5)
    premium: float = f.dollars("The latest year's Basic Group II premium, as a weight.")
    modeled_loss_cost: float = f.cents(
        "Expected hurricane losses per $100 of replacement cost.", places=5, high=100
    )


class Symbols(Table):
    """The Basic Group II construction symbols."""

    symbol: str = keys.symbol()
    name: str = f.text("The symbol's definition.")
    weighting_only: bool = f.flag(
        "Yes for a former symbol that is used in the weights, and has no filed loss cost.",
        optional=True,
    )


class Catastrophes(Table):
    """Catastrophes in the state, listed for information."""

    start_date: date = f.day("The first day of the event.", key=True)
    end_date: date = f.day("Its last day.", key=True)
    name: str = f.text("The storm's name, if it has one.", optional=True)
    perils: str = f.text("The perils involved.")
