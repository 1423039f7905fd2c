"""The single limit of liability, priced from bodily injury and property damage."""

import polars as pl

from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.personal_auto.inputs.limits import (
    SINGLE_LIMIT_PARTS,
    with_limit_factors,
)
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.means import with_totals
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits.statewide import SingleLimitProvisions


@exhibit(
    SingleLimitProvisions,
    stage="statewide",
    printed_as="B1, C13",
    headline=pl.col("filed_provision").last(),
)
def single_limit_provisions(
    statewide_indications: pl.DataFrame,
    increased_limits: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The single limit's cost per car, before and after the changes in its two parts.

    `filed_basic` = `present_basic` × (1 + the part's `filed_change`).
    `filed_at_limit` = `filed_basic` × `filed_factor`, and `filed_provision` is that, times
    `single_limit.discount_factor` for the lower part. Each is to the cent.
    The present figures follow from `present_basic` and `present_factor` in the same way.
    """
    return _provisions(statewide_indications, "filed_change", increased_limits, settings, rounding)


def single_limit_indication(
    indications: pl.DataFrame,
    increased_limits: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The single limit's row of the statewide indications."""
    indicated, filed = (
        _provisions(indications, change, increased_limits, settings, rounding).tail(1)
        for change in ("indicated_change", "filed_change")
    )
    change = rounding.change(pl.col("filed_provision") / pl.col("present_provision"))
    return indicated.select(
        "present_provision",
        segment=pl.lit(k.SINGLE_LIMIT),
        projected_loss_cost="filed_provision",
        indicated_change=change,
        filed_change=filed.select(change).to_series(),
    )


def single_limit_parts(
    rows: pl.DataFrame, increased_limits: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """The rows of the two parts, with their factors for the single limit."""
    limit = pl.lit(str(settings.single_limit.limit))
    return with_limit_factors(
        rows.filter(SEGMENT.is_in(SINGLE_LIMIT_PARTS)), increased_limits, limit
    )


def discounted(part: str, settings: PersonalAutoSettings) -> pl.Expr:
    """The column, with the lower of the two parts discounted."""
    is_lower = pl.col(part).rank("ordinal") == 1
    return pl.col(part) * pl.when(is_lower).then(settings.single_limit.discount_factor).otherwise(1)


def _provisions(
    indications: pl.DataFrame,
    change: str,
    increased_limits: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    present = pl.col("present_provision")
    parts = (
        single_limit_parts(indications, increased_limits, settings)
        .with_columns(
            present_basic=present, filed_basic=rounding(present * (1 + pl.col(change)), 2)
        )
        .with_columns(
            present_at_limit=rounding(pl.col("present_basic") * pl.col("present_factor"), 2),
            filed_at_limit=rounding(pl.col("filed_basic") * pl.col("filed_factor"), 2),
        )
        .with_columns(
            present_provision=rounding(discounted("present_at_limit", settings), 2),
            filed_provision=rounding(discounted("filed_at_limit", settings), 2),
        )
        .with_columns(present_share=rounding(present / present.sum(), 2))
    )
    sums = rounding(pl.col("present_provision", "filed_provision").sum(), 2)
    return with_totals(parts, sums, over="segment")
