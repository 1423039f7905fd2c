"""The exhibits of the indication."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.rate_review import keys
from ratemaking_assets.schemas.table import Table

ANY = -f.LARGEST


class ProjectedLosses(Table):
    segment: str = f.segment()
    component: str = keys.component()
    year: int = f.experience_year()
    ultimate_losses: float = f.losses("The selected ultimate losses.")
    excess_factor: float = f.factor("Adds the excess load.", places=4, optional=True)
    benefit_factor: float = f.factor("To future benefit levels.", places=4, optional=True)
    trend_factor: float = f.factor("To the future period.", places=4)
    lae_factor: float = f.factor("Adds LAE.", places=4)
    loss_modification: float = f.change(
        "How the company's losses are selected to differ from these.", optional=True
    )
    projected_losses: float = f.losses("Losses and LAE in the future period.")


class ExperienceRatios(Table):
    segment: str = f.segment()
    year: int = f.experience_year(totals=(TOTAL,))
    projected_losses: float = f.losses("Losses and LAE in the future period.")
    projected_premium: float = f.dollars("At current rates, in the future period.", optional=True)
    loss_ratio: float = f.ratio("The projected loss ratio.", places=4, low=ANY, optional=True)
    projected_exposure: float = f.number("Exposure, with its inflation.", optional=True)
    pure_premium: float = f.cents("The projected pure premium.", low=ANY, optional=True)
    weight: float = f.share("The year's weight, where the settings give one.", optional=True)
    claims: float = f.number("Claims reported.", optional=True)


class Credibilities(Table):
    segment: str = f.segment()
    volume: float = f.number(
        "Claims, or exposure, in the years that have weight.",
        label="Claims or exposure",
        optional=True,
    )
    standard: float = f.number(
        "The volume for full credibility.", label="Full-credibility standard"
    )
    indicated_credibility: float = f.share("By the square root rule; 1 without a volume.")
    credibility: float = f.share("The selected credibility.")
    prior_residual: float = f.change(
        "The last indication, net of the change taken.", places=4, optional=True
    )
    trend_years: float = f.number("The years of net trend in the complement.", places=3)
    complement_loss_ratio: float = f.ratio("A selected complement.", places=4, optional=True)
    complement_pure_premium: float = f.cents("A selected complement.", optional=True)
    indicated_complement: float = f.change("From those, or from net trend.", places=4)
    complement: float = f.change("The selected complement, as a rate change.", places=4)


class LossRatioIndications(Table):
    segment: str = f.segment()
    loss_ratio: float = f.ratio(
        "The projected loss and LAE ratio.", label="Loss and LAE ratio", places=4
    )
    catastrophe_ratio: float = f.ratio(
        "Per dollar of premium.", label="Catastrophe load", places=4, optional=True
    )
    reinsurance_ratio: float = f.ratio(
        "Per dollar of premium.", label="Net cost of reinsurance", places=4, low=ANY, optional=True
    )
    fixed_ratio: float = f.ratio("Fixed expenses.", label="Fixed expense ratio", places=4, low=ANY)
    variable_ratio: float = f.ratio(
        "As a share of premium.", label="Variable expenses and profit", places=4, low=ANY
    )
    full_credibility_change: float = f.change(
        "The change that the experience indicates.", label="Full-credibility change", places=4
    )
    credibility: float = f.share("The credibility of the experience.")
    complement: float = f.change("The complement of credibility.", places=4)
    indicated_change: float = f.change("The credibility-weighted rate change.")


class PurePremiumIndications(Table):
    segment: str = f.segment()
    pure_premium: float = f.cents("The projected pure premium, with LAE.")
    catastrophe_load: float = f.cents("The catastrophe load.", optional=True)
    reinsurance_cost: float = f.cents("The net cost.", low=ANY, optional=True)
    fixed_expense: float = f.cents("Fixed expenses.", low=ANY)
    variable_ratio: float = f.ratio(
        "As a share of premium.", label="Variable expenses and profit", places=4, low=ANY
    )
    full_credibility_rate: float = f.cents(
        "The average rate that the experience indicates.", label="Full-credibility rate"
    )
    credibility: float = f.share("The credibility of the experience.")
    average_premium: float = f.cents("The projected average premium at current rates.")
    complement: float = f.change("The complement of credibility.", places=4)
    indicated_rate: float = f.cents("The credibility-weighted average rate.")
    indicated_change: float = f.change("The change to that rate.")


class LossCostMultipliers(Table):
    segment: str = f.segment()
    loss_cost_change: float = f.change("The change in loss costs that the experience indicates.")
    loss_modification: float = f.change("How the company's losses differ from the experience.")
    provisions: float = f.ratio("Expenses, profit and reinsurance.", places=4, low=ANY)
    current_multiplier: float = f.factor("The multiplier in force.")
    indicated_multiplier: float = f.factor("The multiplier for the changed loss costs.")
    rate_change: float = f.change("Both changes together, before credibility.")


class Summary(Table):
    segment: str = f.segment(totals=(TOTAL,))
    on_level_premium: float = f.dollars("The latest year's earned premium at current rates.")
    indicated_change: float = f.change("The indicated rate change.")
    filed_change: float = f.change("The filed rate change.")


class Uncertainties(Table):
    segment: str = f.segment()
    development: float = f.ratio("Mack's standard error per dollar of losses.", optional=True)
    experience: float = f.ratio("The relative standard error of the years' mean.", optional=True)
    trend: float = f.ratio("The fit's standard error over the trend period.", optional=True)
    combined: float = f.ratio("The coefficient of variation of the projected losses.")
    sensitivity: float = f.ratio("The part of the indicated rate level that varies with them.")


class IndicationRanges(Table):
    segment: str = f.segment(totals=(TOTAL,))
    low: float = f.change("The low end of the range.")
    indicated_change: float = f.change("The indicated rate change.")
    high: float = f.change("The high end of the range.")
    probability: float = f.share("The share of the simulations within the range.", places=2)
