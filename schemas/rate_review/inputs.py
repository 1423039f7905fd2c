"""The tables that a rate review starts from."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table


class Experience(Table):
    """Premium, exposure and claims by year."""

    segment: str = f.segment()
    year: int = f.experience_year()
    earned_premium: float = f.dollars("Premium earned, as it was charged.")
    exposure: float = f.number("Earned exposure.")
    claims: float = f.number("The number of claims.")


class Provisions(Table):
    """Underwriting expenses and profit, as shares of premium."""

    segment: str = f.segment()
    provision: str = f.name("The expense, or `profit`.", key=True)
    ratio: float = f.ratio("The share of premium.", low=-1, high=1)
    fixed_share: float = f.share("The part that does not vary with premium.")
