"""The exhibits of the indication."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.table import Table


class Indications(Table):
    segment: str = f.segment()
    on_level_premium: float = f.dollars("The latest year's earned premium at current rates.")
    loss_trend: float = f.change("The annual loss trend.")
    premium_trend: float = f.change("The annual premium trend.")
    lae_ratio: float = f.ratio("LAE per dollar of losses.")
    indicated_change: float = f.change("The indicated rate change.")
    filed_change: float = f.change("The filed rate change.")


class Summary(Table):
    segment: str = f.segment(totals=(TOTAL,))
    on_level_premium: float = f.dollars("The latest year's earned premium at current rates.")
    indicated_change: float = f.change("The indicated rate change.")
    filed_change: float = f.change("The filed rate change.")
