"""Personal auto loss trend exhibits."""

from datetime import date
from typing import Any

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.table import Table


def _scope() -> Any:
    return f.name("State or regional data.", key=True, choices=(k.STATE, k.REGION))


class PurePremiums(Table):
    segment: str = f.segment()
    period_end: date = f.period_end()
    claim_cost: float = f.dollars("Paid losses per paid claim.")
    frequency: float = f.number("Basic limits paid claims per 100 car years.", places=4)
    pure_premium: float = f.cents("Paid losses per car year.")


class TrendPoints(Table):
    scope: str = _scope()
    segment: str = f.segment()
    period_end: date = f.period_end()
    claim_cost: float = f.dollars("Paid losses per paid claim.", optional=True)
    frequency: float = f.number("Paid claims per 100 car years.", places=4, optional=True)
    pure_premium: float = f.cents("Paid losses per car year.", optional=True)


class Series(Table):
    scope: str = _scope()
    segment: str = f.segment()
    measure: str = f.name(
        "The series that is fitted.", key=True, choices=(k.CLAIM_COST, k.FREQUENCY, k.PURE_PREMIUM)
    )


class TrendFits(Series):
    points: int = f.whole("The number of quarters in the fit.", key=True, label="Quarters")
    r_squared: float = f.share("The R² of the fit to the logs.", label="R²")
    annual_change: float = f.change("The fitted annual change.")


class TrendCurves(Series):
    period_end: date = f.period_end()
    value: float = f.number(
        "The actual claim cost, frequency or pure premium.", label="Actual", places=4
    )
    fitted_value: float = f.number("The fitted exponential curve.", label="Fitted", places=4)


class LossTrends(Table):
    segment: str = f.segment()
    state_fit: float = f.change(
        "The state's fitted annual change.", label="Fitted state trend", optional=True
    )
    state_trend: float = f.change("The selected state trend.", optional=True)
    regional_trend: float = f.change("The region's fitted annual change.", optional=True)
    multistate_trend: float = f.change("The selected multistate trend.", optional=True)
    state_claims: float = f.number("The state's claims in the latest year.", optional=True)
    regional_claims: float = f.number("The region's claims in the latest year.", optional=True)
    state_credibility: float = f.share("State credibility.", places=2, optional=True)
    regional_credibility: float = f.share(
        "The credibility of the state and the region together.",
        label="State and regional credibility",
        places=2,
        optional=True,
    )
    weighted_trend: float = f.change("The credibility-weighted claim cost trend.", optional=True)
    claim_cost_trend: float = f.change("The selected claim cost trend.", optional=True)
    frequency_fit: float = f.change(
        "The state's fitted frequency trend.", label="Fitted frequency trend", optional=True
    )
    frequency_trend: float = f.change("The selected frequency trend; 0 by default.", optional=True)
    indicated_trend: float = f.change("Claim cost and frequency trend combined.", optional=True)
    loss_trend: float = f.change("The selected annual loss trend.")
