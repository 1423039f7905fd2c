"""Ultimate losses and loss adjustment expense."""

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, rows_of
from ratemaking_assets.graph import exhibit, replacement
from ratemaking_assets.lines.common.exhibits import development as common
from ratemaking_assets.lines.common.exhibits.expenses import lae_factor
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits.statewide import DevelopedLosses

link_ratios = replacement(common.link_ratios, printed_as="C2")
development_factors = replacement(common.development_factors, printed_as="C2")


@exhibit(
    DevelopedLosses,
    stage=common.STAGE,
    title="Ultimate losses and LAE",
    printed_as="B1, B2, D1A",
    headline=pl.col("losses_and_lae").sum(),
)
def developed_losses(
    experience: Rows,
    triangles: Rows,
    development_factors: Rows,
    lae_factors: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """Losses developed to ultimate and loaded for LAE.

    Comprehensive losses are loaded in the wind and water adjustment.
    """
    rows = rows_of(experience.where(SEGMENT != k.COMPREHENSIVE))
    develop(rows, development_factors, settings)
    diagonal = triangles.at(accident_year=rows.year, age=rows.age).as_of("age")
    rows.losses = experience.losses.or_else(diagonal.losses)
    rows.lae_factor = lae_factor(rows, lae_factors, settings)
    rows.losses_and_lae = rounded(rows.losses * rows.to_ultimate * rows.lae_factor, 0)
    return rows


def develop(years: Rows, development_factors: Rows, settings: PersonalAutoSettings) -> None:
    """Gives each year its `age` and `to_ultimate`. Physical damage is not developed."""
    liability = years.where(segment=k.DEVELOPED, called="liability")
    liability.age = common.age_at_evaluation(settings)
    liability.to_ultimate = common.development_factor(liability, development_factors)
    physical_damage(years).to_ultimate = 1


def physical_damage(rows: Rows) -> Rows:
    return rows.where(segment=k.PHYSICAL_DAMAGE, called="physical damage")
