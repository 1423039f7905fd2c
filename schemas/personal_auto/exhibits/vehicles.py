"""Symbol and model year exhibits."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.vehicle_inputs import SymbolRules
from ratemaking_assets.schemas.table import Table


class HighPriceSymbols(SymbolRules):
    base_relativity: float = f.factor("The relativity of the base symbol.", places=2)


class PriceRelativities(Table):
    segment: str = f.segment()
    period_end: date = f.period_end()
    average_price: float = f.dollars("The average price of a new car.")
    lower_price: float = f.dollars("The average price of the symbol below that price.")
    upper_price: float = f.dollars("The average price of the symbol above that price.")
    weight: float = f.share("The interpolation weight on the higher symbol.")
    lower_relativity: float = f.factor("The relativity of the symbol below the price.", places=2)
    upper_relativity: float = f.factor("The relativity of the symbol above the price.", places=2)
    relativity: float = f.factor("The symbol relativity of the average new car.")


class AverageSymbolRelativities(Table):
    segment: str = f.segment()
    period_end: date = f.period_end()
    ages_as_of: date = f.day(
        "The date of the age distribution that is used as weights.", label="Age distribution"
    )
    relativity: float = f.factor("The average symbol relativity of cars of all ages.")


class SymbolTrends(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    experience_relativity: float = f.factor("The average relativity at mid-year.")
    projected_relativity: float = f.factor("The average a year after the effective date.")
    factor: float = f.factor("The symbol trend factor.")
    years: float = f.number("The trend period in years.", label="Trend years", places=2)
    annual_change: float = f.change("The annual symbol trend.")


class ModelYearDistributions(Table):
    segment: str = f.segment()
    vehicle_age: int = k.vehicle_age()
    period: str = f.name(
        "The present provision, the model year of the effective date, or the next.",
        key=True,
        across=True,
        choices=k.MODEL_YEAR_PERIODS,
    )
    share: float = f.share("The age's share of exposure.")
    relativity: float = f.factor("Relative to the present base model year.", places=2)


class ModelYearTrends(Table):
    segment: str = f.segment()
    present_relativity: float = f.factor("The average relativity in the present provision.")
    first_year_relativity: float = f.factor("The average in the effective date's model year.")
    second_year_relativity: float = f.factor("The average in the next model year.")
    first_year_months: float = f.number("Months until the next model year starts.", places=1)
    projected_relativity: float = f.factor("The average in the year that the loss costs apply.")
    factor: float = f.factor("The model year trend factor.")
    trend_months: float = f.number("The trend period in months.", places=1, optional=True)
    annual_change: float = f.change("The annual model year trend.", optional=True)


class ModelYearBaseChanges(Table):
    segment: str = f.segment()
    model_year: int = k.model_year(totals=(TOTAL,))
    written_premium: float = f.dollars("Written premium, used as weights.")
    relativity_in_force: float = f.factor("The present relativity to the present base.", places=2)
    present_relativity: float = f.factor("The present relativity, restated to the filed base.")
    filed_relativity: float = f.factor("The filed relativity.")
    ratio: float = f.factor("The filed relativity relative to the present one.")
    offset_factor: float = f.factor("Makes the change of base revenue neutral.")
    net_factor: float = f.factor("The effect of the change of base on this model year.")


class ModelYearRelativities(Table):
    segment: str = f.segment()
    model_year: int = k.model_year(across=True)
    relativity: float = f.factor("Relative to the filed base model year.", places=2)


class ModelYearSymbolRelativities(Table):
    segment: str = f.segment()
    model_year: int = k.model_year(across=True)
    symbol: str = f.code("The rating symbol.", key=True, width=2)
    relativity: float = f.factor("Relative to the base model year and symbol.", places=2)
