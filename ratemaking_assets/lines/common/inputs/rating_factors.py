"""A warning on the rating factors of any line."""

import polars as pl

from ratemaking_assets.graph import warning
from ratemaking_assets.rating.levels import EACH_ADDITIONAL

LIKELY_MULTIPLE = 6  # of the median factor, either way


@warning("rating_factors")
def unusual_rating_factor(rating_factors: pl.DataFrame) -> pl.DataFrame:
    """A factor is over six times its variable's median, or under a sixth of it."""
    levels = rating_factors.filter(~pl.col("level").str.contains(f"(?i){EACH_ADDITIONAL.pattern}"))
    factor = pl.col("factor")
    multiple = factor / factor.quantile(0.5, "lower").over("segment", "variable")
    is_likely = multiple.is_between(1 / LIKELY_MULTIPLE, LIKELY_MULTIPLE)
    return levels.filter(~is_likely).select("segment", "variable", "level", "factor")
