"""Personal auto loss trend exhibits."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.table import Table


class PurePremiums(Table):
    segment: str = f.segment()
    period_end: date = f.period_end()
    claim_cost: float = f.dollars("Paid losses per paid claim.")
    frequency: float = f.number("Basic limits paid claims per 100 car years.", places=4)
    pure_premium: float = f.cents("Paid losses per car year.", positive=True)


class Series(Table):
    scope: str = f.name("Whose data.", key=True, choices=(k.STATE, k.REGION))
    segment: str = f.segment()
    measure: str = f.name(
        "What is fitted.", key=True, choices=(k.CLAIM_COST, k.FREQUENCY, k.PURE_PREMIUM)
    )


class TrendFits(Series):
    points: int = f.whole("The latest quarters in the fit.", key=True)
    r_squared: float = f.share("The share of the variance in the logs that the fit explains.")
    annual_change: float = f.change("The fitted yearly change.")


class TrendCurves(Series):
    period_end: date = f.period_end()
    value: float = f.number("The year's claim cost, frequency or pure premium.", places=4)
    fitted_value: float = f.number("The exponential curve through the values.", places=4)


class LossTrends(Table):
    segment: str = f.segment()
    state_fit: float = f.change("The state's fitted yearly change.", optional=True)
    state_trend: float = f.change("The selected state trend, or else the fit.", optional=True)
    regional_trend: float = f.change("The region's fitted yearly change.", optional=True)
    multistate_trend: float = f.change("The selected multistate trend.", optional=True)
    state_claims: float = f.number("The state's claims in the latest year.", optional=True)
    state_credibility: float = f.share("The weight on the state.", places=2, optional=True)
    regional_credibility: float = f.share(
        "The weight on the state and the region together.", places=2, optional=True
    )
    weighted_trend: float = f.change("The credibility-weighted trend.", optional=True)
    claim_cost_trend: float = f.change("The selected trend, or else that.", optional=True)
    frequency_trend: float = f.change("The selected trend in frequency, or 0.", optional=True)
    indicated_trend: float = f.change("The yearly change in losses that these give.")
    loss_trend: float = f.change("The selected yearly change in losses, or else that.")
