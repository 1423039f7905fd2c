"""Homeowners statewide exhibits."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table


class DevelopedLosses(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    losses: float = f.losses("Incurred losses other than hurricane.")
    excluded_hurricane_losses: float = f.losses(
        "Actual hurricane losses, which are in no other column: modeled ones replace them.",
        optional=True,
    )
    age: int = f.whole("Months from the year's start to the evaluation date.")
    to_ultimate: float = f.factor("The development factor at that age.")
    developed_losses: float = f.losses("Losses developed to ultimate.")


class CredibilityTables(Table):
    level: str = f.name(
        "Statewide or territory credibility.", key=True, choices=("statewide", "territory")
    )
    segment: str = f.segment()
    credibility: float = f.share("The weight given to the experience.", key=True, places=1)
    minimum_house_years: float = f.number("The house years that earn it.")


class ExperienceRatios(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    developed_losses: float = f.losses("Losses developed to ultimate.")
    excess_losses: float = f.losses("Wind and water losses above normal.")
    smoothed_losses: float = f.losses("Losses without their excess, times the excess factor.")
    lae_factor: float = f.factor("The load for adjustment expense.")
    current_cost_factor: float = f.factor("Takes the year's costs to the current level.")
    trended_losses_and_lae: float = f.losses("Losses and expense at the future cost level.")
    classification_factor: float = f.factor("The average loss cost relative to the base class.")
    current_amount_factor: float = f.factor("Takes the year's amounts to the current level.")
    trended_classification_factor: float = f.factor("The factor at future amounts of insurance.")
    house_years: float = f.number("Earned exposure.", positive=True)
    base_class_loss_cost: float = f.losses(
        "The year's projected loss cost for the base class.", places=2
    )
    weight: float = f.share("The year's weight.", places=2)


class StatewideIndications(Table):
    segment: str = f.segment()
    weighted_loss_cost: float = f.cents("The year-weighted base class loss cost.")
    house_years: float = f.number("Earned exposure of the whole period.")
    credibility: float = f.share("The weight given to the experience.", places=2)
    expected_loss_cost: float = f.cents("The last review's loss cost, with net trend since.")
    credibility_weighted_loss_cost: float = f.cents("The non-hurricane loss cost.")
    hurricane_loss_cost: float = f.cents("The projected base class hurricane loss cost.")
    total_loss_cost: float = f.cents("The indicated base class loss cost.")
    present_loss_cost: float = f.cents("The average base class loss cost in force.", places=3)
    aggregate_loss_costs: float = f.dollars("The latest year's loss costs at the present level.")
    indicated_change: float = f.change("The change that the experience indicates.")
    filed_change: float = f.change("The selected change, or else the indicated one.")
