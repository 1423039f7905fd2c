"""Homeowners losses at their final value."""

import polars as pl

from ratemaking_assets.graph import exhibit, replacement
from ratemaking_assets.lines.common.exhibits.development import (
    STAGE,
    development_exhibit,
    selected_development,
    with_to_ultimate,
)
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.homeowners.exhibits.statewide import DevelopedLosses
from ratemaking_assets.settings.selections import Selections


@replacement
@development_exhibit
def development_factors(
    link_ratios: pl.DataFrame,
    settings: HomeownersSettings,
    selections: Selections,
    rounding: Rounding,
) -> pl.DataFrame:
    """How far losses at each age are from their final value.

    `average` = the average of the latest link ratios, to 3 places.
    `indicated` = the same without the excluded links.
    `to_ultimate` = `selected` × the next age's `to_ultimate`, to 3 places; at the last age it
    is `tail_factor`.
    """
    return selected_development(link_ratios, settings, selections, rounding, round_each_age=True)


@exhibit(DevelopedLosses, stage=STAGE, headline=pl.col("developed_losses").sum())
def developed_losses(
    experience: pl.DataFrame,
    development_factors: pl.DataFrame,
    settings: HomeownersSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Each year's losses, developed from their age at the evaluation date.

    `developed_losses` = `losses` × `to_ultimate`, to the dollar.
    """
    return with_to_ultimate(experience, development_factors, settings).with_columns(
        developed_losses=rounding(pl.col("losses") * pl.col("to_ultimate"), 0)
    )
