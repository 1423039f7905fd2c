"""Personal auto exhibits on symbols and model years."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.table import Table


class PriceRelativities(Table):
    segment: str = f.segment()
    period_end: date = f.period_end()
    average_price: float = f.dollars("The average price of a new car.")
    weight: float = f.share("How far that price is from the symbol below to the one above.")
    lower_relativity: float = f.factor("That of the symbol below the price.", places=2)
    upper_relativity: float = f.factor("That of the symbol above it.", places=2)
    relativity: float = f.factor("The symbol relativity of the average new car.")


class AverageSymbolRelativities(Table):
    segment: str = f.segment()
    period_end: date = f.period_end()
    ages_as_of: date = f.day("The end of the year whose written shares are the weights.")
    relativity: float = f.factor("The mean symbol relativity of cars of all ages.")


class SymbolTrends(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    experience_relativity: float = f.factor("The mean relativity in the middle of the year.")
    projected_relativity: float = f.factor("The mean relativity a year past the effective date.")
    factor: float = f.factor("The growth in loss costs from dearer cars.")
    years: float = f.number("The time between the two.", places=2)
    annual_change: float = f.change("That growth, by the year.")


class ModelYearTrends(Table):
    segment: str = f.segment()
    present_relativity: float = f.factor("The mean relativity in the present provision.")
    first_year_relativity: float = f.factor("The mean in the model year of the effective date.")
    second_year_relativity: float = f.factor("The mean in the next model year.")
    first_year_months: float = f.number("Months until the next model year starts.", places=1)
    projected_relativity: float = f.factor("The mean while the loss costs are in force.")
    factor: float = f.factor("The growth in loss costs from newer cars.")
    annual_change: float = f.change("That growth, by the year.", optional=True)


class ModelYearBaseChanges(Table):
    segment: str = f.segment()
    model_year: int = k.model_year(totals=(TOTAL,))
    written_premium: float = f.dollars("The weight of the model year.")
    present_relativity: float = f.factor("The relativity in force, restated on the filed base.")
    filed_relativity: float = f.factor("The relativity that is filed.")
    ratio: float = f.factor("The filed relativity over the present one.")
    offset_factor: float = f.factor("Keeps the change of base from moving the total.")
    net_factor: float = f.factor("The effect of the change of base on this model year.")


class ModelYearRelativities(Table):
    segment: str = f.segment()
    model_year: int = k.model_year(across=True)
    relativity: float = f.factor("Relative to the filed base year.", places=2)


class ModelYearSymbolRelativities(Table):
    segment: str = f.segment()
    model_year: int = k.model_year(across=True)
    symbol: str = f.code("The rating symbol.", key=True, width=2)
    relativity: float = f.factor("Relative to the base year and symbol.", places=2)
