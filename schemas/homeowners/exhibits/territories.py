"""Homeowners territory exhibits."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.table import Table


class ClassificationFactors(Table):
    segment: str = f.segment()
    territory: str = f.territory(totals=(TOTAL,))
    aggregate_loss_costs: float = f.dollars("The latest year's loss costs at the present level.")
    house_years: float = f.number("Earned exposure of the latest year.")
    present_loss_cost: float = f.cents("The base class loss cost in force.", places=3)
    classification_factor: float = f.factor(
        "The average loss cost relative to the base class.", positive=True
    )


class HurricaneLossCosts(Table):
    segment: str = f.segment()
    territory: str = f.territory(totals=(TOTAL,))
    house_years: float = f.number("Earned exposure of the latest year.")
    amount_of_insurance: float = f.dollars("The latest year's earned amount.")
    hurricane_losses: float = f.dollars("Modeled average yearly hurricane losses.")
    average_loss_cost: float = f.cents("Hurricane losses per house year.")
    mean_damage_ratio: float = f.share("Hurricane losses per dollar insured.", places=7)


class Relativities(Table):
    segment: str = f.segment()
    territory: str = f.territory(totals=(TOTAL,))
    aggregate_loss_costs: float = f.dollars("The latest year's loss costs at the present level.")
    house_years: float = f.number("Earned exposure of the latest year.")
    classification_factor: float = f.factor("The average loss cost relative to the base class.")
    five_year_house_years: float = f.number("Earned exposure of the experience period.")
    five_year_loss_cost: float = f.losses(
        "The period's non-hurricane base class loss cost.", places=2
    )
    credibility: float = f.share("The weight on the territory's experience.", places=1)
    non_hurricane_relativity: float = f.factor("The last review's relativity to the state.")
    credibility_weighted_loss_cost: float = f.cents("The non-hurricane loss cost.")
    hurricane_loss_cost: float = f.cents("The base class hurricane loss cost.")
    total_loss_cost: float = f.cents("The base class loss cost at the latest year's level.")
    indicated_relativity: float = f.factor("The total loss cost relative to the state's.")
    present_relativity: float = f.factor("The present loss cost relative to the state's.")
    indicated_relative_factor: float = f.factor(
        "The indicated change relative to the state's.", places=4
    )
    filed_relative_factor: float = f.factor("As selected, or else indicated.", places=4)


class FiledLossCosts(Table):
    segment: str = f.segment()
    territory: str = f.territory()
    present_loss_cost: float = f.cents("The base class loss cost in force.")
    filed_relative_factor: float = f.factor("The territory's change relative to the state's.")
    state_relative_factor: float = f.factor("Their statewide average.", places=4)
    statewide_change: float = f.change("The segment's filed change.")
    filed_change: float = f.change("The territory's change.")
    filed_loss_cost: float = f.cents("The new base class loss cost.", positive=True)
