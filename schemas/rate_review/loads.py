"""The exhibits of large losses, catastrophes, expenses and reinsurance."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.rate_review import keys
from ratemaking_assets.schemas.table import Table

ANY = -f.LARGEST


class ExcessLoads(Table):
    segment: str = f.segment()
    year: int = f.experience_year(totals=(TOTAL,))
    capped_losses: float = f.losses("Losses at the evaluation date, capped, without catastrophes.")
    excess_losses: float = f.dollars("Losses above the cap.")
    ratio: float = f.ratio("Excess per dollar of capped losses.", places=4, optional=True)
    excess_load: float = f.ratio("The selected load, in the total row.", places=4, optional=True)


class CatastropheRatios(Table):
    segment: str = f.segment()
    peril: str = keys.peril()
    year: int = f.experience_year()
    losses: float = f.dollars("The peril's catastrophe losses.")
    base: float = f.dollars("Non-catastrophe losses, or thousands of amount of insurance.")
    ratio: float = f.ratio("Catastrophe losses per unit of the base.", places=4)


class CatastropheLoads(Table):
    segment: str = f.segment()
    peril: str = keys.peril(totals=(TOTAL,))
    basis: str = f.name("Where the load comes from.")
    average_ratio: float = f.ratio("The mean of the history's ratios.", places=4, optional=True)
    catastrophe_ratio: float = f.ratio("The selected ratio.", places=4, optional=True)
    future_amount: float = f.cents(
        "Thousands of amount of insurance per exposure, at the future date.", optional=True
    )
    lae_factor: float = f.factor("Adds LAE.", places=4, optional=True)
    loss_ratio: float = f.ratio("The load with LAE, per dollar of premium.", places=4)
    pure_premium: float = f.cents("The load with LAE, per exposure.", optional=True)


class AlaeRatios(Table):
    segment: str = f.segment()
    year: int = f.experience_year(totals=(TOTAL,))
    losses: float = f.losses("Ultimate losses at future benefit levels, with those removed.")
    alae: float = f.losses("Ultimate ALAE.", label="ALAE")
    ratio: float = f.ratio("ALAE per dollar of losses.", places=4, low=ANY, optional=True)


class LaeFactors(Table):
    segment: str = f.segment()
    indicated_alae: float = f.ratio(
        "The experience's ratio of ALAE.", places=4, optional=True, label="Indicated ALAE"
    )
    alae_ratio: float = f.ratio(
        "The selected ratio of ALAE to losses.", places=4, optional=True, label="ALAE ratio"
    )
    indicated_lae: float = f.ratio("The ratio in the history of LAE.", places=4, optional=True)
    lae_ratio: float = f.ratio("The selected ratio of all other LAE to losses.", places=4)
    lae_factor: float = f.factor("Loads losses for all LAE.", places=4, low=1)


class ExpenseRatios(Table):
    provision: str = f.name("The expense.", key=True)
    year: int = f.experience_year(totals=(TOTAL,))
    expense: float = f.dollars("The expense.")
    premium: float = f.dollars("The premium that it relates to.")
    ratio: float = f.ratio("Expense per dollar of premium.", places=4)
    per_exposure: float = f.cents("Expense per exposure.", optional=True)


class ExpenseProvisions(Table):
    segment: str = f.segment()
    provision: str = f.name("The expense, or profit.", key=True, totals=(TOTAL,))
    indicated_ratio: float = f.ratio(
        "As supplied, or else from the history.", places=4, low=-1, optional=True
    )
    ratio: float = f.ratio("The selected share of premium.", places=4, low=-1)
    fixed_share: float = f.share("The part that is fixed.")
    variable_ratio: float = f.ratio("The variable provision.", places=4, low=-1)
    expense_trend: float = f.change("The selected trend in fixed expense.", optional=True)
    fixed_ratio: float = f.ratio("The fixed provision, per dollar of premium.", places=4, low=-1)
    fixed_per_exposure: float = f.cents("The same per exposure.", low=ANY, optional=True)


class ReinsuranceCosts(Table):
    segment: str = f.segment()
    ceded_premium: float = f.dollars("Ceded premium, net of ceding commission.")
    recoveries: float = f.dollars("Expected recoveries.")
    net_cost: float = f.losses("The net cost of reinsurance.")
    exposure_growth: float = f.change("The selected annual growth of the book.")
    growth_factor: float = f.factor("Growth from the latest year to the treaty's.", places=4)
    ratio: float = f.ratio("The net cost per dollar of premium.", places=4, low=ANY)
    per_exposure: float = f.cents("The net cost per exposure.", low=ANY, optional=True)
