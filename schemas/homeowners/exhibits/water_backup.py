"""Exhibits of the water back-up endorsement."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.homeowners.inputs import SETTLEMENTS
from ratemaking_assets.schemas.table import Table


class WaterBackupTrends(Table):
    series: str = f.name("The index or pure premium series.", key=True)
    points: int = f.whole("The quarters in the fit.")
    annual_change: float = f.change("The fitted annual change.", places=4)
    r_squared: float = f.share("The share of the variance in the logs that the fit explains.")


class WaterBackupLossCosts(Table):
    contents_settlement: str = f.name("How contents are valued.", key=True, choices=SETTLEMENTS)
    limit: int = f.whole("The limit in dollars.", key=True)
    present_loss_cost: float = f.cents("The charge in force.")
    mean_pure_premium: float = f.cents("The base limit's pure premium, both options together.")
    indicated_relativity: float = f.factor("Replacement cost over cash value pure premium.")
    relativity: float = f.factor("The selected relativity, or else the indicated one.")
    base_loss_cost: float = f.cents("The indicated charge at the base limit.")
    present_limit_factor: float = f.factor("The present charge over that at the base limit.")
    limit_factor: float = f.factor("The selected limit factor, or else the present one.")
    indicated_loss_cost: float = f.cents("The indicated charge.")
    indicated_change: float = f.change("From the present to the indicated charge.")
    filed_loss_cost: float = f.cents("The new charge.", positive=True)
    filed_change: float = f.change("From the present to the new charge.")


class WaterBackupIndications(Table):
    limit: int = f.whole("The base limit in dollars.", key=True)
    house_years: float = f.number("Earned exposure of both options.")
    present_relativity: float = f.factor("Replacement cost over cash value, at present.")
    selected_relativity: float = f.factor("The relativity that prices the options.")
    filed_relativity: float = f.factor("Replacement cost over cash value, after the cap.")
    filed_change: float = f.change("The average change at the base limit.")
