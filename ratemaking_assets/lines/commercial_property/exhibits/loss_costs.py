"""What is filed: class changes, territory multipliers and loss costs."""

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, round_to, rows_of, sum_of, weighted_mean
from ratemaking_assets.graph import Chart, exhibit, warning
from ratemaking_assets.lines.commercial_property.exhibits.changes import STAGE
from ratemaking_assets.lines.commercial_property.exhibits.group_2 import LOSS_COST
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_2
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.exhibits.changes import large_changes
from ratemaking_assets.schemas.commercial_property.exhibits import loss_costs as schemas
from ratemaking_assets.schemas.commercial_property.keys import GROUP_1, GROUP_2
from ratemaking_assets.schemas.fields import TOTAL

LOSS_COST_PLACES = 3
MISSED_BY = 0.005


@exhibit(
    schemas.ManualChanges,
    stage=STAGE,
    title="Changes to manual loss costs by class",
    headline=pl.col("change").max(),
    rates=("class_name", "change"),
)
def manual_changes(class_changes: Rows, classes: Rows, settings: PropertySettings) -> Rows:
    """The change to each class's manual loss costs, which is that of the base territory.

    The territory multipliers carry the rest of every other territory's change.
    """
    territory, base = pl.col("territory"), pl.lit(settings.relativities.base_territory)
    in_base = class_changes.where(
        territory.is_null() | (territory == base), called="base territory"
    )
    rows = rows_of(in_base.distinct("segment", "class"))
    rows.class_name = classes.name
    rows.carry(in_base, "factor", "change")
    return rows


@exhibit(
    schemas.FiledClassLossCosts,
    stage=STAGE,
    title="Present and filed class loss costs",
    headline=pl.col("filed_loss_cost").max(),
    rates=("class_name", "present_loss_cost", "filed_loss_cost", "filed_change"),
)
def filed_class_loss_costs(class_loss_costs: Rows, manual_changes: Rows, rounded: Rounded) -> Rows:
    """Basic Group I and special causes loss costs per $100, before the territory multiplier."""
    reviewed = set(manual_changes.frame["segment"])
    rows = rows_of(class_loss_costs.where(pl.col("segment").is_in(reviewed)))
    rows.carry(manual_changes, "class_name", "factor")
    rows.filed_loss_cost = round_to(rows.present_loss_cost * rows.factor, LOSS_COST_PLACES)
    rows.filed_change = rounded.change(rows.filed_loss_cost / rows.present_loss_cost)
    return rows


@exhibit(
    schemas.TerritoryMultipliers,
    stage=STAGE,
    printed_as="Table 8",
    headline=pl.col("indicated_multiplier").max(),
    chart=Chart("bar", x="territory", y=("change",)),
    rates=("multiplier", "indicated_multiplier", "multiplier_change"),
)
def territory_multipliers(
    territories: Rows,
    relativities: Rows,
    class_changes: Rows,
    settings: PropertySettings,
    rounded: Rounded,
) -> Rows:
    """The Basic Group I territory multipliers, with the base territory's unchanged."""
    levels = relativities.where(segment=GROUP_1, variable="territory")
    rows = rows_of(territories.where(pl.col("territory").is_in(set(levels.frame["level"]))))
    rows.relativity = levels.at(level=rows.territory).balanced_relativity
    base = rows.where(territory=settings.relativities.base_territory, called="base territory")
    to_base = (
        rows.relativity * rows.off_balance_factor / (base.relativity * base.off_balance_factor)
    )
    rows.indicated_multiplier = rounded(rows.multiplier * to_base, 3)
    rows.multiplier_change = rounded.change(rows.indicated_multiplier / rows.multiplier)
    rows.change = class_changes.where(segment=GROUP_1).where(**{"class": TOTAL}).change
    return rows


@exhibit(
    schemas.FiledLossCosts,
    stage=STAGE,
    title="Present and filed Basic Group II loss costs",
    printed_as="Tables 2B, 35",
    headline=pl.col("filed_change").last(),
    chart=Chart("bar", x="symbol", y=("filed_change",), by=("territory", "coverage")),
    rates=("present_loss_cost", "filed_loss_cost", "filed_change"),
)
def filed_loss_costs(
    indicated_loss_costs: Rows, monoline_changes: Rows, symbols: pl.DataFrame, rounded: Rounded
) -> Rows:
    """Basic Group II loss costs per $100, at the filed statewide change."""
    rows = rows_of(indicated_loss_costs)
    rows.label(
        weighting_only=pl.col("symbol").is_in(set(symbols.filter("weighting_only")["symbol"]))
    )
    selection_factor = monoline_changes.where(segment=GROUP_2).selection_factor
    rows.filed_loss_cost = round_to(rows.indicated_loss_cost * selection_factor, LOSS_COST_PLACES)
    rows.filed_change = rounded.change(rows.filed_loss_cost / rows.present_loss_cost)
    rows.add_total(*LOSS_COST)
    rows.total.latest_loss_costs = sum_of(rows.latest_loss_costs)
    rows.total.filed_change = rounded(weighted_mean(rows.filed_change, rows.latest_loss_costs), 3)
    return rows


@warning("filed_loss_costs")
def large_loss_cost_change(filed_loss_costs: pl.DataFrame) -> pl.DataFrame:
    """A Basic Group II loss cost changes by more than 25%."""
    rows = schemas.FiledLossCosts.details(filed_loss_costs)
    return large_changes(rows, "filed_change", *LOSS_COST)


@warning("filed_loss_costs")
def loss_costs_miss_the_filed_change(
    filed_loss_costs: pl.DataFrame, monoline_changes: pl.DataFrame
) -> pl.DataFrame:
    """After rounding to 3 places, the loss costs miss the filed change by over half a point."""
    achieved = filed_loss_costs.filter(schemas.FiledLossCosts.is_total())
    return (
        monoline_changes.filter(IN_GROUP_2)
        .select("segment", "filed_change")
        .join(achieved.select(achieved_change="filed_change"), how="cross")
        .filter((pl.col("achieved_change") - pl.col("filed_change")).abs() > MISSED_BY)
    )
