"""Personal auto losses at their final value, with all expense."""

import polars as pl

from ratemaking_assets.graph import exhibit, replacement, warning
from ratemaking_assets.lines.common.exhibits import development as common
from ratemaking_assets.lines.common.exhibits.expenses import with_lae_factor
from ratemaking_assets.lines.personal_auto.inputs.tables import YEAR, with_diagonal
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits.statewide import DevelopedLosses

# A triangle often comes from a slightly different set of insurers than the experience does.
DIAGONAL_TOLERANCE = 0.1

link_ratios = replacement(common.link_ratios, printed_as="C2")
development_factors = replacement(common.development_factors, printed_as="C2")


@exhibit(
    DevelopedLosses,
    stage=common.STAGE,
    printed_as="B1, B2, D1A",
    headline=pl.col("losses_and_lae").sum(),
)
def developed_losses(
    experience: pl.DataFrame,
    triangles: pl.DataFrame,
    development_factors: pl.DataFrame,
    lae_factors: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Each year's losses, developed and loaded. Comprehensive is in the wind and water exhibit.

    `losses_and_lae` = `losses` × `to_ultimate` × `lae_factor`, to the dollar.
    """
    liability = (
        experience.filter(pl.col("segment").is_in(k.DEVELOPED))
        .pipe(with_diagonal, triangles, settings)
        .with_columns(losses=pl.coalesce("losses", "diagonal_losses"))
        .pipe(common.with_to_ultimate, development_factors, settings)
    )
    collision = experience.filter(segment=k.COLLISION).with_columns(to_ultimate=1.0)
    loaded = pl.col("losses") * pl.col("to_ultimate") * pl.col("lae_factor")
    return (
        pl.concat([liability, collision], how="diagonal")
        .pipe(with_lae_factor, lae_factors, settings)
        .with_columns(losses_and_lae=rounding(loaded, 0))
    )


@warning("developed_losses")
def losses_do_not_tie(
    developed_losses: pl.DataFrame, triangles: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """A year's losses are over 10% from the diagonal of the triangle that develops them."""
    diagonal = pl.col("diagonal_losses")
    return (
        with_diagonal(developed_losses, triangles, settings)
        .filter((pl.col("losses") - diagonal).abs() > DIAGONAL_TOLERANCE * diagonal)
        .select(*YEAR, "losses", diagonal)
    )
