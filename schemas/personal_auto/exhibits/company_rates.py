"""A company's rates: the filed loss costs at its multiplier."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.common.multipliers import filed_rate, present_rate
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.table import Table


class FiledRates(Table):
    segment: str = f.segment()
    territory: str = f.territory()
    tort: str = k.tort(across=True)
    present_rate: float = present_rate(0)
    filed_rate: float = filed_rate(0)


class ModelYearRates(Table):
    segment: str = f.segment()
    territory: str = f.territory()
    model_year: int = k.model_year(across=True)
    filed_rate: float = filed_rate(0)


class AddedMedicalRates(Table):
    territory: str = f.territory()
    tort: str = k.tort(across=True)
    present_rate: float = present_rate(0)
    filed_rate: float = filed_rate(0)


class AddedBenefitRates(Table):
    benefit: str = f.name("The benefit.", key=True)
    limit: str = f.code("Its limit, as the manual words it.", key=True)
    tort: str = k.tort()
    cars: str = k.cars(across=True)
    present_rate: float = present_rate(2)
    filed_rate: float = filed_rate(2)


class MotoristRates(Table):
    segment: str = f.segment()
    tier: str = k.tier()
    tort: str = k.tort()
    stacking: str = k.stacking()
    limit: str = k.limit()
    cars: str = k.cars(across=True)
    present_rate: float = present_rate(2)
    filed_rate: float = filed_rate(2)
