"""The change in each coverage, and in the line as a whole."""

import polars as pl

from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.common.exhibits.changes import mean_changes
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, aggregate_bases
from ratemaking_assets.methods.means import TOTAL
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits.statewide import Summary

CHANGES = ["segment", "indicated_change", "filed_change"]


@exhibit(
    Summary,
    stage="summary",
    title="Summary of loss cost changes",
    printed_as="A1",
    headline=pl.col("filed_change").last(),
)
def summary(
    statewide_indications: pl.DataFrame,
    first_party_indications: pl.DataFrame,
    motorist_changes: pl.DataFrame,
    present_level: pl.DataFrame,
    deductible_loss_costs: pl.DataFrame,
    rounding: Rounding,
) -> pl.DataFrame:
    """The indicated and filed change of each coverage.

    First party benefits are at total limits. The filed uninsured motorists change, and both
    underinsured ones, are the means over the rate pages at the limits bought.
    The `liability`, `physical_damage` and `total` rows weight the coverages' changes on
    `aggregate_loss_costs`, to 3 places.
    """
    motorists = motorist_changes.filter(
        basis=k.TOTAL_LIMITS, tier=TOTAL, tort=TOTAL, stacking=TOTAL
    )
    changes = (
        statewide_indications.select(CHANGES)
        .update(first_party_indications.filter(layer=k.TOTAL_LIMITS).select(CHANGES), on="segment")
        .update(motorists.select("segment", filed_change="change"), on="segment", how="full")
        .with_columns(pl.col("indicated_change").fill_null(pl.col("filed_change")))
    )
    bases = aggregate_bases(changes["segment"].to_list())
    aggregates = pl.concat(
        rows.select("segment", "aggregate_loss_costs")
        for rows in (
            present_level.join(bases, on=["segment", "basis"]),
            deductible_loss_costs.filter(pl.col("deductible").is_null()),
        )
    )
    rows = changes.join(aggregates, on="segment", how="left").sort("segment")
    is_damage = SEGMENT.is_in(k.PHYSICAL_DAMAGE)
    groups = {
        k.LIABILITY_TOTAL: ~is_damage,
        k.PHYSICAL_DAMAGE_TOTAL: is_damage,
        TOTAL: pl.lit(True),
    }
    totals = [
        rows.filter(within).select(*mean_changes(rounding), segment=pl.lit(name))
        for name, within in groups.items()
    ]
    return pl.concat([rows, *totals], how="diagonal")
