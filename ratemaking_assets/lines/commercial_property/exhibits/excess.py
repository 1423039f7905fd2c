"""The excess loss procedure for Basic Group II and special causes."""

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, rows_of, setting, sum_of
from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.schemas.commercial_property.exhibits import statewide as schemas

STAGE = "excess"


@exhibit(
    schemas.ExcessRatios,
    stage=STAGE,
    title="Normal and excess loss ratios",
    printed_as="Tables 31, 32",
    headline=pl.col("excess_ratio").last(),
    chart=Chart("bar", x="year", y=("normal_ratio", "excess_ratio"), by=("segment",)),
)
def excess_ratios(excess_history: Rows, settings: PropertySettings, rounded: Rounded) -> Rows:
    """Each year's loss ratio, split into normal and excess.

    Normal losses that the history supplies are those under the monthly threshold.
    """
    rows = rows_of(excess_history)
    threshold = rounded(setting(settings, "excess.normal_loss_ratio") * rows.earned_premiums, 0)
    rows.where(pl.col("normal_losses").is_null()).normal_losses = rows.losses.at_most(threshold)
    rows.normal_ratio = rounded(rows.normal_losses / rows.earned_premiums, 3)
    loss_ratio = rounded(rows.losses / rows.earned_premiums, 3)
    rows.excess_ratio = rounded(loss_ratio - rows.normal_ratio, 3).at_least(0)
    rows.add_total("year")
    for column in ("earned_premiums", "losses", "normal_losses", "normal_ratio", "excess_ratio"):
        rows.total[column] = rounded(sum_of(rows[column]), 3)
    return rows


@exhibit(
    schemas.ExcessFactors,
    stage=STAGE,
    title="Excess multipliers",
    printed_as="Tables 31, 32",
    headline=pl.col("factor").first(),
)
def excess_factors(excess_ratios: Rows, rounded: Rounded) -> Rows:
    """The factor that loads normal losses for long-term average excess losses."""
    rows = rows_of(excess_ratios.distinct("segment"))
    rows.normal_ratios = excess_ratios.total.normal_ratio
    rows.excess_ratios = excess_ratios.total.excess_ratio
    rows.excess_component = rounded(rows.excess_ratios / rows.normal_ratios, 3)
    rows.factor = rounded(1 + rows.excess_component, 3)
    return rows
