"""From a bureau's loss costs to a company's rates."""

from typing import Any

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table


class Provisions(Table):
    """The company's underwriting expenses and profit, as shares of premium."""

    segment: str = f.segment(optional=True)
    provision: str = f.name("An expense of any name, or `profit`.", key=True)
    ratio: float = f.ratio("The share of premium.", low=-0.5, high=1)
    fixed_share: float = f.share("The part that is fixed; blank is 0.", optional=True)


class Multipliers(Table):
    """The company's present loss cost multipliers, and the basis of any expense constant."""

    segment: str = f.segment()
    present_multiplier: float = f.factor(
        "The multiplier in force.", optional=True, low=0.1, high=20
    )
    present_constant: float = f.cents("The expense constant in force.", optional=True)
    average_loss_cost: float = f.cents(
        "The filed loss cost of the average policy. Giving it asks for an expense constant.",
        optional=True,
        positive=True,
    )


class ExpectedLossRatios(Table):
    segment: str = f.segment()
    provisions: float = f.ratio("All expense and profit provisions.", low=-1, high=1)
    variable_provisions: float = f.ratio("Those that vary with premium.", low=-1, high=1)
    expected_loss_ratio: float = f.ratio("The share of premium left for losses and LAE.")
    variable_loss_ratio: float = f.ratio(
        "The same, before fixed expenses.", label="Variable expected loss ratio"
    )


class LossCostMultipliers(Table):
    segment: str = f.segment()
    modification: float = f.factor(
        "The company's losses relative to the loss costs.", label="Modification factor"
    )
    formula_multiplier: float = f.factor("The multiplier that the provisions indicate.")
    selected_multiplier: float = f.factor("The selected multiplier, or else the formula's.")
    average_loss_cost: float = f.cents("The filed loss cost of the average policy.", optional=True)
    formula_constant: float = f.cents(
        "The expense constant that the provisions indicate.", optional=True, low=-f.LARGEST
    )
    selected_constant: float = f.cents(
        "The selected expense constant, or else the formula's.", optional=True, low=-f.LARGEST
    )
    present_multiplier: float = f.factor("The multiplier in force.", optional=True)
    present_constant: float = f.cents("The expense constant in force.", optional=True)
    loss_cost_change: float = f.change("The filed change in loss costs.")
    company_change: float = f.change("The change in the company's rate level.", optional=True)


def present_rate(places: int) -> Any:
    return f.dollars(
        "The present loss cost at the present multiplier.", places=places, optional=True
    )


def filed_rate(places: int) -> Any:
    return f.dollars("The filed loss cost at the selected multiplier.", places=places)
