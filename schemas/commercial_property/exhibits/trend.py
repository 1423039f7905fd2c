"""Commercial property trend exhibits."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.commercial_property import keys
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.table import Table


class OnLevelFactors(Table):
    segment: str = keys.segment()
    coverage: str = keys.coverage(choices=(keys.ALL_COVERAGES, *keys.COVERAGES))
    effective_date: date = f.day("The effective date of the change.", key=True)
    change: float = f.change("The average change.")
    level_index: float = f.factor("The cumulative level index.", positive=True)
    on_level_factor: float = f.factor("Brings that level to the current one.")
    year_weight: float = f.share("The share of the calendar year at that level or later.")


class LossProjectionFactors(Table):
    index: str = f.name("The cost index.", key=True)
    fitted_change: float = f.change("The fitted annual change.", places=4)
    r_squared: float = f.share("The R² of the fit to the logarithms.")
    annual_change: float = f.change("The selected change, or else the fitted one.", places=4)
    months: float = f.number("From the latest quarter to the future accident date.", places=1)
    factor: float = f.factor("The loss projection factor.", places=4)


class StudyProjectionFactors(Table):
    index: str = f.name("The cost index.", key=True)
    fitted_change: float = f.change(
        "The fitted annual change; blank if quarters are missing.", places=4, optional=True
    )
    annual_change: float = f.change("The selected change, or else the fitted one.", places=4)
    months: float = f.number("From the study's quarter to its future accident date.", places=1)
    factor: float = f.factor("The study's projection factor.", places=4)


class LossTrendAdjustments(Table):
    segment: str = keys.segment(totals=(TOTAL,))
    coverage: str = keys.coverage(totals=(TOTAL,))
    average_cost_factor: float = f.factor("The year-weighted cost factor of the study.")
    projection_factor: float = f.factor("The study's projection factor.")
    total_trend_factor: float = f.factor("The index's trend over the study's trend period.")
    months: float = f.number("The study's trend period.", places=1)
    external_annual_factor: float = f.factor("The index's annual trend factor.", positive=True)
    severity_trend: float = f.change("The selected annual severity trend.")
    indicated_severity_change: float = f.change("Severity trend in excess of the index.")
    severity_change: float = f.change("That excess, tempered.")
    frequency_trend: float = f.change("The selected annual frequency trend.")
    losses: float = f.dollars("Multistate losses, which weight the totals.")
    annual_change: float = f.change("The annual loss trend adjustment.")


class AmountTrendFactors(Table):
    series: str = keys.amount_series()
    coverage: str = keys.coverage()
    year: int = f.year("The calendar year of writing, or the year of earning.", key=True)
    change: float = f.change("The change from the prior year.")
    written_factor: float = f.factor(
        "Brings the year's written amounts to the latest year's level."
    )
    latest_change: float = f.change("The latest year's change.")
    annual_change: float = f.change("The selected trend, or else the latest change.")
    months: float = f.number("The projection period.", places=1, low=-f.LARGEST)
    projected_factor: float = f.factor("Brings the year's written amounts to the future level.")
    earned_factor: float = f.factor("The same on an earned basis.", positive=True)


class NetTrends(Table):
    segment: str = keys.segment()
    coverage: str = keys.coverage(totals=(TOTAL,))
    index_change: float = f.change("The annual trend in the cost index.", places=4)
    loss_trend_adjustment: float = f.change("The annual loss trend adjustment.")
    loss_trend_change: float = f.change("The annual loss trend.", places=4)
    exposure_change: float = f.change("The annual trend in amounts of insurance.")
    weight: float = f.share("The coverage's weight.")
    net_trend_change: float = f.change("The annual net trend.", places=4)
