"""The wind and water procedure for comprehensive."""

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, mean_of, rows_of
from ratemaking_assets.graph import Chart, exhibit, warning
from ratemaking_assets.lines.common.exhibits.expenses import lae_factor
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits.statewide import ExcessFactors

SHORT_HISTORY = 10  # years


@exhibit(
    ExcessFactors,
    stage="excess",
    title="Comprehensive wind and water adjustment",
    printed_as="C6-1, C6-2",
    headline=pl.col("wind_ratio").last(),
    chart=Chart("bar", x="year", y=("wind_ratio",)),
)
def excess_factors(
    excess_history: Rows, lae_factors: Rows, settings: PersonalAutoSettings, rounded: Rounded
) -> Rows:
    """Comprehensive losses, with actual wind and water replaced by the long-term average.

    The wind ratio on the total line is that average.
    """
    rows = rows_of(excess_history)
    rows.label(segment=k.COMPREHENSIVE)
    rows.add_total("year")
    rows.non_wind_losses = rows.paid_losses - rows.wind_and_water_losses
    rows.wind_ratio = rounded(rows.wind_and_water_losses / rows.non_wind_losses, 3)
    rows.total.wind_ratio = rounded(mean_of(rows.wind_ratio), 3)
    rows.variation = rounded(rows.total.wind_ratio - rows.wind_ratio, 3)
    rows.adjustment = rounded(rows.non_wind_losses * rows.variation, 0)
    rows.lae_factor = lae_factor(rows, lae_factors, settings)
    rows.adjustment_with_lae = rounded(rows.adjustment * rows.lae_factor, 0)
    rows.losses_with_lae = rounded(rows.paid_losses * rows.lae_factor, 0)
    rows.adjusted_losses = rows.losses_with_lae + rows.adjustment_with_lae
    return rows


@warning("excess_factors")
def short_excess_history(excess_factors: pl.DataFrame) -> pl.DataFrame:
    """The long-term wind and water ratio is based on fewer than 10 years."""
    year = pl.col("year")
    span = excess_factors.select(first_year=year.min(), last_year=year.max(), years=year.count())
    return span.filter(pl.col("years") < SHORT_HISTORY)
