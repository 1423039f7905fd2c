"""The tables that a rate review starts from."""

from ratemaking_assets.graph import Driver, Input
from ratemaking_assets.schemas.common.records import RateChanges
from ratemaking_assets.schemas.rate_review import inputs as schemas

EXPERIENCE = Input("experience", schemas.Experience)
RATE_CHANGES = Input("rate_changes", RateChanges, optional=True)
PROVISIONS = Input("provisions", schemas.Provisions, Driver.LAE)
