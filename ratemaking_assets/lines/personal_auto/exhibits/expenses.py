"""Loss adjustment expense (LAE), for experience that includes allocated LAE or is paid."""

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, rows_of
from ratemaking_assets.graph import exhibit, replacement
from ratemaking_assets.lines.common.exhibits import expenses as common
from ratemaking_assets.schemas.personal_auto.exhibits.statewide import LaeRatios

lae_factors = replacement(common.lae_factors, printed_as="C1")


@replacement
@exhibit(
    LaeRatios,
    stage=common.STAGE,
    title="Loss adjustment expense by year",
    printed_as="C1",
    headline=pl.col("ratio").mean(),
)
def lae_ratios(expenses: Rows, rounded: Rounded) -> Rows:
    """LAE not already included in losses, as a ratio to them.

    Where the experience is paid losses, the ratio also converts them to incurred losses.
    """
    rows = rows_of(expenses)
    has_allocated = pl.col("allocated_lae").is_not_null()

    liability = rows.where(has_allocated, called="losses that include allocated LAE")
    liability.unallocated_lae = rows.lae - rows.allocated_lae
    liability.losses_and_allocated_lae = rows.losses + rows.allocated_lae
    liability.ratio = rounded(rows.unallocated_lae / rows.losses_and_allocated_lae, 4)

    others = rows.where(~has_allocated, called="other losses")
    others.losses_and_lae = rows.losses + rows.lae
    others.lae_factor = rows.losses_and_lae / rows.losses
    others.incurred_to_paid_factor = rows.incurred_losses / rows.paid_losses
    others.ratio = rounded(rows.lae_factor * rows.incurred_to_paid_factor.or_else(1) - 1, 4)
    return rows
