"""Modeled hurricane loss costs for Basic Group II, from ZIP codes to territories."""

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, rows_of, setting, sum_of, weighted_mean
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.commercial_property.exhibits.group_2 import LOSS_COST
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.exhibits.expenses import lae_factor
from ratemaking_assets.schemas.commercial_property.exhibits.group_2 import HurricaneLossCosts
from ratemaking_assets.schemas.commercial_property.keys import GROUP_2


@exhibit(
    HurricaneLossCosts,
    stage="excess",
    title="Modeled hurricane loss costs",
    headline=pl.col("loss_cost").max(),
)
def hurricane_loss_costs(
    hurricane_zip_codes: Rows, lae_factors: Rows, settings: PropertySettings, rounded: Rounded
) -> Rows:
    """The model's loss costs per $100, weighted on premium, at manual terms and with LAE."""
    zip_codes = hurricane_zip_codes
    if not (rows := rows_of(zip_codes.distinct(*LOSS_COST))):
        return rows
    rows.label(segment=GROUP_2)
    rows.premium = sum_of(zip_codes.premium)
    rows.modeled_loss_cost = weighted_mean(zip_codes.modeled_loss_cost, zip_codes.premium)
    rows.adjustment_factor = setting(settings, "hurricane.adjustment_factors", rows.coverage)
    rows.lae_factor = (
        setting(settings, "hurricane.lae_factor")
        if settings.hurricane and settings.hurricane.lae_factor
        else lae_factor(rows, lae_factors, settings)
    )
    rows.loss_cost = rounded(rows.modeled_loss_cost * rows.adjustment_factor * rows.lae_factor, 3)
    return rows
