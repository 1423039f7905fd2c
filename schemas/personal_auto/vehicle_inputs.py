"""The supplied tables of symbols, car prices, vehicle ages and model years."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.expectations import Expect
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.table import Table


class CarPrices(Table):
    """The average price of a new car, for years ending each quarter, forecasts included."""

    period_end: date = f.period_end()
    average_price: float = f.dollars(
        "The average price new.",
        positive=True,
        expect=[Expect(within=1.15, between=(3000, 200_000))],
    )


class Symbols(Table):
    """The price and relativity of each rating symbol, in each symbol table."""

    segment: str = f.segment(choices=k.PHYSICAL_DAMAGE)
    first_model_year: int = f.year("The first model year of the symbol table.", key=True)
    symbol: str = f.code("The rating symbol.", key=True, width=2)
    average_price: float = f.dollars(
        "Average price new; may be blank below or above the priced symbols.",
        optional=True,
        positive=True,
        expect=[],
    )
    relativity: float = f.factor(
        "Relative to the base symbol.",
        places=2,
        positive=True,
        high=100,
        expect=[Expect(per="average_price", among=("segment", "first_model_year"), within=4)],
    )


class VehicleAges(Table):
    """Shares of exposure by vehicle age: earned in the latest year, and written, with forecasts."""

    segment: str = f.segment(choices=k.PHYSICAL_DAMAGE)
    basis: str = f.name("How exposure is counted.", key=True, choices=(k.EARNED, k.WRITTEN))
    period_end: date = f.period_end()
    vehicle_age: int = k.vehicle_age()
    share: float = f.share("The age's share of the year's exposure.", expect=[])


class ModelYears(Table):
    """The model year relativity and the written premium of each vehicle age."""

    segment: str = f.segment(choices=k.PHYSICAL_DAMAGE)
    vehicle_age: int = k.vehicle_age()
    relativity: float = f.factor(
        "Relative to a new car.", places=2, positive=True, high=10, expect=[Expect(within=1.5)]
    )
    written_premium: float = f.dollars(
        "Weights the offset for a change of base year.", expect=[Expect(within=5)]
    )


class SymbolRules(Table):
    """The symbols above a table's highest price, whose relativity rises with the car's price."""

    segment: str = f.segment(choices=k.PHYSICAL_DAMAGE)
    first_model_year: int = f.year("The first model year of the symbol table.", key=True)
    symbol: str = f.code("The symbol that the rule rates.", key=True, width=2)
    base_symbol: str = f.code("The symbol whose relativity it starts from.", width=2)
    price_above: float = f.dollars("The price above which it applies.", positive=True, expect=[])
    price_step: float = f.dollars("The step in price.", positive=True, expect=[])
    added_relativity: float = f.factor(
        "Added for each step or part of one.", places=2, positive=True, high=100, expect=[]
    )
