"""A company's rates: the filed loss costs at its multiplier."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.commercial_property import keys
from ratemaking_assets.schemas.common.multipliers import filed_rate, present_rate
from ratemaking_assets.schemas.table import Table


class FiledClassRates(Table):
    segment: str = keys.segment()
    class_: str = keys.rating_class()
    coverage: str = keys.coverage()
    present_rate: float = present_rate(3)
    filed_rate: float = filed_rate(3)


class FiledRates(Table):
    territory: str = f.territory()
    coverage: str = keys.coverage()
    symbol: str = keys.symbol()
    present_rate: float = present_rate(3)
    filed_rate: float = filed_rate(3)
