"""The change in each coverage, and in the line as a whole."""

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, rows_of
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.common.exhibits.changes import average_changes
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, aggregate_bases, every
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits.statewide import Summary

CHANGES = ("indicated_change", "filed_change")


@exhibit(
    Summary,
    stage="summary",
    title="Summary of loss cost changes",
    printed_as="A1",
    headline=pl.col("filed_change").last(),
)
def summary(
    statewide_indications: Rows,
    first_party_indications: Rows,
    motorist_changes: Rows,
    present_level: Rows,
    deductible_loss_costs: Rows,
    rounded: Rounded,
) -> Rows:
    """The indicated and filed change of each coverage, and their weighted averages."""
    bases = aggregate_bases(statewide_indications.frame["segment"].to_list())
    rows = rows_of(bases, every(segment=k.PHYSICAL_DAMAGE), keys=["segment"])
    liability = rows.where(~SEGMENT.is_in(k.PHYSICAL_DAMAGE), called="liability coverages")
    damage = rows.where(segment=k.PHYSICAL_DAMAGE)
    rows.aggregate_loss_costs = present_level.aggregate_loss_costs
    damage.aggregate_loss_costs = deductible_loss_costs.total.aggregate_loss_costs

    rows.carry(statewide_indications, *CHANGES)
    if total_limits := first_party_indications.where(layer=k.TOTAL_LIMITS):
        rows.where(segment=k.FIRST_PARTY).carry(total_limits, *CHANGES)
    statewide = motorist_changes.where(tier=TOTAL, tort=TOTAL, stacking=TOTAL, called="total")
    rows.where(segment=k.MOTORISTS).filed_change = statewide.change
    rows.where(segment=k.UNDERINSURED).indicated_change = statewide.change

    groups = {k.LIABILITY_TOTAL: liability, k.PHYSICAL_DAMAGE_TOTAL: damage, TOTAL: rows}
    for name, coverages in groups.items():
        coverages.add_total("segment", name=name)
        average_changes(rows.where(segment=name), coverages, rounded)
    return rows
