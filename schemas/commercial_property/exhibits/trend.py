"""Commercial property trend exhibits."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.commercial_property import keys
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.table import Table


class OnLevelFactors(Table):
    segment: str = keys.segment()
    coverage: str = keys.coverage(choices=(keys.ALL_COVERAGES, *keys.COVERAGES))
    effective_date: date = f.day("The day of the change.", key=True)
    change: float = f.change("The average change.")
    level_index: float = f.factor("The level after it.", positive=True)
    on_level_factor: float = f.factor("Takes a policy written at that level to the present one.")
    year_weight: float = f.share("The share of its calendar year that is left.")


class LossProjectionFactors(Table):
    index: str = f.name("The cost index.", key=True)
    fitted_change: float = f.change("The fitted yearly change in costs.", places=4)
    r_squared: float = f.share("The share of the variance in the logs that the fit explains.")
    annual_change: float = f.change("The selected change, or else the fitted one.", places=4)
    months: float = f.number("From the latest quarter to the future accident date.", places=1)
    factor: float = f.factor("Takes current costs to the future accident date.", places=4)


class StudyProjectionFactors(Table):
    index: str = f.name("The cost index.", key=True)
    fitted_change: float = f.change(
        "The fitted yearly change; blank without all of its quarters.", places=4, optional=True
    )
    annual_change: float = f.change("The selected change, or else the fitted one.", places=4)
    months: float = f.number("From the study's quarter to its future accident date.", places=1)
    factor: float = f.factor("Takes the study's costs to that date.", places=4)


class LossTrendAdjustments(Table):
    segment: str = keys.segment(totals=(TOTAL,))
    coverage: str = keys.coverage(totals=(TOTAL,))
    average_cost_factor: float = f.factor("The year-weighted cost factor of the study.")
    projection_factor: float = f.factor("The study's projection factor.")
    total_trend_factor: float = f.factor("The index's trend over the study's whole span.")
    months: float = f.number("From the study's mean accident date to its future one.", places=1)
    external_annual_factor: float = f.factor("The index's trend for one year.", positive=True)
    severity_trend: float = f.change("The selected yearly change in claim costs.")
    indicated_severity_change: float = f.change("How far claim costs outrun the index.")
    severity_change: float = f.change("The part of that which is recognized.")
    frequency_trend: float = f.change("The selected yearly change in claim frequency.")
    losses: float = f.dollars("Multistate losses, which weight the totals.")
    annual_change: float = f.change("Yearly loss trend beyond the index.")


class AmountTrendFactors(Table):
    series: str = keys.amount_series()
    coverage: str = keys.coverage()
    year: int = f.year("The calendar year of writing, or the year of earning.", key=True)
    change: float = f.change("Growth over the year before.")
    written_factor: float = f.factor("Takes the year's writings to the last year's amounts.")
    latest_change: float = f.change("The last year's growth.")
    annual_change: float = f.change("The selected future growth, or else the last year's.")
    months: float = f.number(
        "From the last year's middle to the future writing date.", places=1, low=-f.LARGEST
    )
    projected_factor: float = f.factor("Takes the year's writings to future amounts.")
    earned_factor: float = f.factor("The same for a year of experience.", positive=True)


class NetTrends(Table):
    segment: str = keys.segment()
    coverage: str = keys.coverage(totals=(TOTAL,))
    index_change: float = f.change("Yearly trend in the cost index.", places=4)
    loss_trend_adjustment: float = f.change("Yearly loss trend beyond the index.")
    loss_trend_change: float = f.change("Yearly trend in losses.", places=4)
    exposure_change: float = f.change("Yearly growth in amounts of insurance.")
    weight: float = f.share("The coverage's weight.")
    net_trend_change: float = f.change("How far losses outrun amounts in a year.", places=4)
