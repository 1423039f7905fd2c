"""The monoline changes: statewide, and by territory and class."""

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    crossed,
    mean_of,
    rows_of,
    selected,
    sum_of,
    weighted_mean,
    when,
)
from ratemaking_assets.graph import Chart, exhibit, warning
from ratemaking_assets.lines.commercial_property.exhibits.caps import (
    set_relativity,
)
from ratemaking_assets.lines.commercial_property.exhibits.cells import LATEST
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_2
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.exhibits.changes import FILED_CHANGE, large_changes
from ratemaking_assets.schemas.commercial_property.exhibits import loss_costs as schemas
from ratemaking_assets.schemas.commercial_property.keys import GROUP_2, SPECIAL_CAUSES
from ratemaking_assets.settings.selections import Selections

STAGE = "loss_costs"
PLACE = ["segment", "territory", "class"]


@exhibit(
    schemas.TerritoryMix,
    stage=STAGE,
    title="Loss costs at the indicated class and territory relativities",
    headline=pl.col("extended_loss_costs").sum(),
)
def territory_mix(cell_experience: Rows, relativities: Rows) -> Rows:
    """The latest year's loss costs, extended at the class and territory relativities."""
    cells = cell_experience
    rows = rows_of(cells.where(~IN_GROUP_2).distinct("segment", "territory"))
    rows.latest_loss_costs = sum_of(cells.latest_loss_costs)
    rows.class_loss_costs = sum_of(cells.latest_loss_costs * _of(cells, "class", relativities))
    rows.territory_relativity = _of(rows, "territory", relativities).or_else(1)
    rows.extended_loss_costs = rows.class_loss_costs * rows.territory_relativity
    return rows


@exhibit(
    schemas.MonolineChanges,
    stage=STAGE,
    title="Statewide monoline changes",
    printed_as="Tables 1, 8, 9, 12",
    selects=[FILED_CHANGE],
    headline=pl.col("filed_change").first(),
)
def monoline_changes(
    statewide_indications: Rows,
    relativities: Rows,
    group_2_relativities: Rows,
    territory_mix: Rows,
    indicated_loss_costs: Rows,
    experience: Rows,
    settings: PropertySettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """The average change in each segment's monoline loss costs.

    In Basic Group II, the mix factor is the effect of the hurricane model and of rounding.
    """
    rows = rows_of(statewide_indications.distinct("segment"))
    rows.aggregate_loss_costs = experience.latest("year").loss_costs
    rows.coverage_factor = statewide_indications.credibility_weighted_ratio
    monoline = settings.relativities.monoline_policy_type
    set_relativity(rows, "monoline_relativity", monoline, relativities, group_2_relativities)
    level = rows.coverage_factor * rows.monoline_relativity
    mix = sum_of(territory_mix.extended_loss_costs) / sum_of(territory_mix.latest_loss_costs)
    rows.where(~IN_GROUP_2).mix_factor = mix
    rows.where(segment=GROUP_2).mix_factor = (
        1 + indicated_loss_costs.total.indicated_change
    ) / level
    rows.indicated_change = rounded(level * rows.mix_factor - 1, 3)
    rows.filed_change = selected(FILED_CHANGE, selections)
    to_filed = (1 + rows.filed_change) / (level * rows.mix_factor)
    rows.selection_factor = when(rows.filed_change == rows.indicated_change, 1, to_filed)
    return rows


@exhibit(
    schemas.ClassChanges,
    stage=STAGE,
    title="Loss cost changes by territory and class",
    printed_as="Tables 2, 3, 8, 9",
    headline=pl.col("change").max(),
    chart=Chart("bar", x="class", y=("change",), by=("segment", "territory")),
)
def class_changes(
    monoline_changes: Rows, relativities: Rows, cell_experience: Rows, rounded: Rounded
) -> Rows:
    """The combined effect of the class and territory changes on monoline loss costs."""
    classes, territories = (
        relativities.where(variable=name).distinct("segment", "level").rename({"level": name})
        for name in ("class", "territory")
    )
    if not (rows := rows_of(classes.join(territories, on="segment", how="left").select(PLACE))):
        return rows
    rows.latest_loss_costs = sum_of(cell_experience.latest_loss_costs)
    rows.monoline_factor = monoline_changes.coverage_factor * monoline_changes.monoline_relativity
    rows.territory_relativity = _of(rows, "territory", relativities).or_else(1)
    rows.class_relativity = _of(rows, "class", relativities)
    rows.indicated_factor = rows.monoline_factor * rows.territory_relativity * rows.class_relativity
    rows.factor = rows.indicated_factor * monoline_changes.selection_factor
    in_territories = rows.where(pl.col("territory").is_not_null())
    rows.add_total("class")
    in_territories.add_total("territory")
    in_territories.add_total("territory", "class")
    rows.total.latest_loss_costs = sum_of(rows.latest_loss_costs)
    weighted, unweighted = with_and_without_weight(rows.total)
    for column in ("indicated_factor", "factor"):
        weighted[column] = weighted_mean(rows[column], rows.latest_loss_costs)
        unweighted[column] = mean_of(rows[column])
    rows.all.indicated_change = rounded(rows.indicated_factor - 1, 3)
    rows.all.change = rounded(rows.factor - 1, 3)
    return rows


@warning("class_changes")
def large_territory_change(class_changes: pl.DataFrame) -> pl.DataFrame:
    """The loss cost of a class in a territory changes by more than 25%."""
    return large_changes(schemas.ClassChanges.details(class_changes), "change", *PLACE)


@exhibit(
    schemas.OldCategoryChanges,
    stage=STAGE,
    title="Special causes changes by former category",
    printed_as="Supplement",
    headline=pl.col("change").max(),
)
def old_category_changes(class_changes: Rows, classes: Rows, rounded: Rounded) -> Rows:
    """The average special causes change of the categories that replaced each former one."""
    former = classes.where(segment=SPECIAL_CAUSES).distinct("segment", "class", "old_category")
    members = crossed(class_changes, former.drop_nulls())
    rows = rows_of(members.distinct("old_category"))
    rows.latest_loss_costs = sum_of(members.latest_loss_costs)
    weighted, unweighted = with_and_without_weight(rows)
    weighted.change = rounded(weighted_mean(members.factor, members.latest_loss_costs) - 1, 3)
    unweighted.change = rounded(mean_of(members.factor) - 1, 3)
    return rows


def _of(rows: Rows, variable: str, relativities: Rows) -> Formula:
    """The relativity of each row's class, or territory."""
    return relativities.where(variable=variable).at(level=rows[variable]).balanced_relativity


def with_and_without_weight(rows: Rows) -> tuple[Rows, Rows]:
    has_weight = pl.col(LATEST) > 0
    return rows.where(has_weight), rows.where(~has_weight, called="no loss costs")
