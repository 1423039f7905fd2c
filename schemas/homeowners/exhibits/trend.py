"""Homeowners trend exhibits."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.common import exhibits as common
from ratemaking_assets.schemas.table import Table


class CostIndices(common.CostIndices):
    value: float = f.number("The blend of the index's series.", places=1, positive=True)
    fitted_value: float = f.number("The exponential curve through the values.", places=1)


class CurrentCostFactors(common.CurrentCostFactors):
    average_index: float = f.number("The year's average level.", places=1, positive=True)
    latest_index: float = f.number("The level in the latest quarter.", places=1, positive=True)


class LossProjectionFactors(Table):
    index: str = f.name("The cost index.", key=True)
    quarterly_slope: float = f.number("The slope of the log per quarter.", places=4, low=-1)
    annual_change: float = f.change("The fitted annual change in costs.")
    r_squared: float = f.share("The share of the variance in the logs that the fit explains.")
    months: float = f.number("From the latest quarter to the future accident date.", places=1)
    factor: float = f.factor("Takes current costs to the future accident date.")


class PurePremiumTrends(Table):
    segment: str = f.segment()
    points: int = f.whole("The latest quarters in the fit.", key=True)
    annual_change: float = f.change("The fitted annual change in pure premium.")
    r_squared: float = f.share("The share of the variance in the logs that the fit explains.")


class PurePremiumCurves(Table):
    segment: str = f.segment()
    period_end: date = f.period_end()
    pure_premium: float = f.cents("Losses per house year, over the four quarters.")
    fitted_value: float = f.cents("The exponential curve through the points.")


class AmountProjectionFactors(Table):
    segment: str = f.segment()
    mean_relativity: float = f.factor("The average of the yearly amount relativities.")
    annual_increment: float = f.number("Their slope per year.", places=3, low=-100)
    annual_change: float = f.change("Annual growth in amounts of insurance.")
    tempering: float = f.share("The share of the growth that is recognized.", places=2)
    tempered_annual_change: float = f.change("The growth that is recognized.")
    latest_relativity: float = f.factor("The latest year's amount relativity.")
    months_to_current: float = f.number("From that year's start to the current level.", places=1)
    current_relativity: float = f.factor("The relativity at the current level.", positive=True)
    months: float = f.number("From the current level to the future writing date.", places=1)
    factor: float = f.factor("Takes current amounts to the future writing date.")


class CurrentAmountFactors(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    amount_relativity: float = f.factor("The year's mean key factor.")
    untempered_factor: float = f.factor("The current relativity over the year's.")
    factor: float = f.factor("Takes the year's amounts to the current level.", positive=True)


class FirstDollarFactors(Table):
    segment: str = f.segment()
    weighted_cost_factor: float = f.factor("The year-weighted current cost factor.", places=5)
    loss_projection_factor: float = f.factor("The projection factor of the segment's index.")
    loss_trend_factor: float = f.factor("Trend from the experience to the future accident date.")
    eliminated_losses: float = f.dollars("Property claims times the base deductible.")
    excess_losses: float = f.losses("Excess wind and water losses of the period.")
    losses_and_lae: float = f.dollars("The period's losses, smoothed and loaded.", positive=True)
    factor: float = f.factor("The added trend from a deductible that does not grow.")
    months: float = f.number("From the middle of the experience to the accident date.", places=1)
    annual_factor: float = f.factor("The factor for one year.")


class CompositeProjectionFactors(Table):
    segment: str = f.segment()
    loss_projection_factor: float = f.factor("That of the segment's index.", optional=True)
    first_dollar_factor: float = f.factor("The added trend from the deductible.", optional=True)
    loss_trend_adjustment: float = f.change("The selected annual trend beyond the index.")
    months: float = f.number(
        "From the middle of the experience to the accident date.", places=1, optional=True
    )
    adjustment_factor: float = f.factor("The adjustment over those months.", optional=True)
    loss_trend: float = f.change("The selected annual trend in place of an index.", optional=True)
    factor: float = f.factor("Projects non-hurricane losses.", places=6)
    hurricane_months: float = f.number("The months from the latest year's middle.", places=1)
    hurricane_first_dollar_factor: float = f.factor(
        "The deductible's trend over those months.", optional=True
    )
    hurricane_adjustment_factor: float = f.factor("The adjustment over those months.")
    hurricane_factor: float = f.factor("Projects modeled hurricane losses.", places=6)
    external_annual_change: float = f.change(
        "The annual trend from the index and the deductible.", optional=True
    )
    annual_change: float = f.change("The annual loss trend in all.")
