"""Homeowners losses developed to ultimate."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    rows_of,
)
from ratemaking_assets.graph import exhibit, replacement
from ratemaking_assets.lines.common.exhibits.development import (
    IS_LAST_AGE,
    STAGE,
    age_at_evaluation,
    development_exhibit,
    development_factor,
    selected_link_ratios,
)
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.schemas.homeowners.exhibits.statewide import DevelopedLosses
from ratemaking_assets.settings.selections import Selections


@replacement
@development_exhibit
def development_factors(
    link_ratios: Rows, settings: HomeownersSettings, selections: Selections, rounded: Rounded
) -> Rows:
    """The selected link ratios, and the factor from each age to ultimate."""
    rows = selected_link_ratios(link_ratios, settings, selections, rounded)
    rows.where(IS_LAST_AGE, called="the last age").to_ultimate = rows.tail_factor
    chained = rows.selected * rows.next("age").to_ultimate
    rows.where(~IS_LAST_AGE, called="earlier ages").to_ultimate = rounded(chained, 3)
    return rows


@exhibit(DevelopedLosses, stage=STAGE, headline=pl.col("developed_losses").sum())
def developed_losses(
    experience: Rows, development_factors: Rows, settings: HomeownersSettings, rounded: Rounded
) -> Rows:
    """Each year's losses, developed from their age at the evaluation date."""
    rows = rows_of(experience)
    rows.age = age_at_evaluation(settings)
    rows.to_ultimate = development_factor(rows, development_factors)
    rows.developed_losses = rounded(rows.losses * rows.to_ultimate, 0)
    return rows
