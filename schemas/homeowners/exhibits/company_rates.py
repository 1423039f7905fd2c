"""A company's rates: the filed loss costs at its multiplier."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.common.multipliers import filed_rate, present_rate
from ratemaking_assets.schemas.homeowners.inputs import SETTLEMENTS
from ratemaking_assets.schemas.table import Table


class FiledRates(Table):
    segment: str = f.segment()
    territory: str = f.territory()
    present_rate: float = present_rate(2)
    filed_rate: float = filed_rate(2)


class WaterBackupRates(Table):
    contents_settlement: str = f.name("How contents are valued.", key=True, choices=SETTLEMENTS)
    limit: int = f.whole("The limit in dollars.", key=True)
    present_rate: float = present_rate(2)
    filed_rate: float = filed_rate(2)
