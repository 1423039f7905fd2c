"""The monoline changes and loss costs that are filed."""

import polars as pl

from ratemaking_assets.graph import Chart, exhibit, warning
from ratemaking_assets.lines.commercial_property.exhibits.analyses import IS_POLICY_TYPE
from ratemaking_assets.lines.commercial_property.exhibits.cells import LATEST
from ratemaking_assets.lines.commercial_property.exhibits.relativities import (
    indicated_loss_costs,
    with_latest_loss_costs,
)
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_1, IN_GROUP_2
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.exhibits.changes import FILED_CHANGE, LARGE_CHANGE
from ratemaking_assets.methods.means import TOTAL, weighted_mean, with_totals
from ratemaking_assets.methods.rounding import Rounding, round_half_away
from ratemaking_assets.schemas.commercial_property.exhibits import relativities as schemas
from ratemaking_assets.schemas.commercial_property.exhibits.statewide import MonolineChanges
from ratemaking_assets.schemas.commercial_property.keys import GROUP_2, SPECIAL_CAUSES
from ratemaking_assets.settings.selections import Selections

STAGE = "loss_costs"
PLACE = ["segment", "territory", "class"]
LOSS_COST_PLACES = 3
SPREAD = pl.col("territory_relativity") * pl.col("class_relativity")
MISSED_BY = 0.005


@exhibit(
    MonolineChanges,
    stage=STAGE,
    title="Statewide monoline changes",
    printed_as="Tables 1, 8, 9, 12",
    selects=[FILED_CHANGE],
    headline=pl.col("filed_change").first(),
)
def monoline_changes(
    statewide_indications: pl.DataFrame,
    relativities: pl.DataFrame,
    policy_type_relativities: pl.DataFrame,
    cell_experience: pl.DataFrame,
    experience: pl.DataFrame,
    settings: PropertySettings,
    selections: Selections,
    rounding: Rounding,
) -> pl.DataFrame:
    """The average change in each segment's monoline loss costs.

    `mix_factor` = the cells' mean of territory relativity × class relativity, on the latest loss
    costs of all policy types. In Basic Group II it is the effect of the hurricane model and of
    rounding the loss costs.
    `indicated_change` = `coverage_factor` × `monoline_relativity` × `mix_factor` − 1, to 3 places.
    `selection_factor` = (1 + `filed_change`) / that product where another change is selected.
    """
    mixes = _places(relativities, cell_experience).group_by("segment")
    monoline = policy_types(relativities, policy_type_relativities).filter(settings.is_monoline)
    group_2 = policy_type_relativities.filter(settings.is_monoline)["indicated_change"].sum()
    latest = experience.filter(pl.col("year") == settings.review_date.year)
    level = pl.col("coverage_factor") * pl.col("monoline_relativity")
    product, filed = level * pl.col("mix_factor"), pl.col("filed_change")
    return (
        statewide_indications.select("segment", coverage_factor="credibility_weighted_ratio")
        .join(latest.select("segment", aggregate_loss_costs="loss_costs"), on="segment")
        .join(monoline.select("segment", monoline_relativity="relativity"), on="segment")
        .join(mixes.agg(mix_factor=weighted_mean(SPREAD, LATEST)), on="segment", how="left")
        .with_columns(
            mix_factor=pl.when(IN_GROUP_2).then((1 + group_2) / level).otherwise("mix_factor")
        )
        .with_columns(indicated_change=rounding(product - 1, 3))
        .pipe(selections.apply, FILED_CHANGE)
        .with_columns(
            selection_factor=pl.when(filed == pl.col("indicated_change"))
            .then(1.0)
            .otherwise((1 + filed) / product)
        )
    )


@exhibit(
    schemas.ClassChanges,
    stage=STAGE,
    title="Loss cost changes by territory and class",
    printed_as="Tables 2, 3, 8, 9",
    headline=pl.col("change").max(),
    chart=Chart("bar", x="class", y=("change",), by=("segment", "territory")),
    rates=("change",),
)
def class_changes(
    monoline_changes: pl.DataFrame,
    relativities: pl.DataFrame,
    cell_experience: pl.DataFrame,
    rounding: Rounding,
) -> pl.DataFrame:
    """The change in monoline loss costs for every territory and class.

    `monoline_factor` = the segment's `coverage_factor` × `monoline_relativity`.
    `indicated_change` = `monoline_factor` × `territory_relativity` × `class_relativity` − 1.
    `factor` = that product × the segment's `selection_factor`, and `change` = `factor` − 1.
    Changes are to 3 places. Total rows are means of the unrounded ones on `latest_loss_costs`.
    """
    levels = monoline_changes.select(
        "segment",
        "selection_factor",
        monoline_factor=pl.col("coverage_factor") * pl.col("monoline_relativity"),
    )
    rows = (
        _places(relativities, cell_experience)
        .join(levels, on="segment")
        .with_columns(indicated_factor=pl.col("monoline_factor") * SPREAD)
        .with_columns(factor=pl.col("indicated_factor") * pl.col("selection_factor"))
    )
    placed = rows.drop_nulls("territory")
    totals = [
        _mean_factors(rows, "class"),
        _mean_factors(placed, "territory"),
        _mean_factors(placed, "territory", "class"),
    ]
    return pl.concat([rows, *totals], how="diagonal").with_columns(
        indicated_change=rounding(pl.col("indicated_factor") - 1, 3),
        change=rounding(pl.col("factor") - 1, 3),
    )


@warning("class_changes")
def large_territory_change(class_changes: pl.DataFrame) -> pl.DataFrame:
    """The loss cost of a class in a territory moves by more than 25%."""
    large = pl.col("change").abs() > LARGE_CHANGE
    return schemas.ClassChanges.details(class_changes).filter(large).select(*PLACE, "change")


@exhibit(
    schemas.TerritoryMultipliers,
    stage=STAGE,
    printed_as="Table 8",
    headline=pl.col("indicated_multiplier").max(),
    chart=Chart("bar", x="territory", y=("change",)),
    rates=("multiplier", "indicated_multiplier", "change"),
)
def territory_multipliers(
    territories: pl.DataFrame,
    relativities: pl.DataFrame,
    class_changes: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The new Basic Group I multipliers, with the base territory's held where it is.

    `indicated_multiplier` = `multiplier` × `relativity` × `off_balance_factor` / the same two of
    `relativities.base_territory`, to 3 places.
    """
    levels = relativities.filter(IN_GROUP_1, pl.col("variable") == "territory")
    changes = class_changes.filter(IN_GROUP_1, pl.col("class") == TOTAL)
    move = pl.col("relativity") * pl.col("off_balance_factor")
    is_base = pl.col("territory").eq_missing(pl.lit(settings.relativities.base_territory))
    multiplier = pl.col("multiplier") * move / move.filter(is_base).first()
    return (
        territories.join(
            levels.select(territory="level", relativity="balanced_relativity"), on="territory"
        )
        .join(changes.select("territory", "change"), on="territory")
        .with_columns(indicated_multiplier=rounding(multiplier, 3))
    )


@exhibit(
    schemas.OldCategoryChanges,
    stage=STAGE,
    title="Special causes changes by former category",
    printed_as="Supplement",
    headline=pl.col("change").max(),
)
def old_category_changes(
    class_changes: pl.DataFrame, classes: pl.DataFrame, rounding: Rounding
) -> pl.DataFrame:
    """The special causes changes, for insurers that still rate by the former categories.

    `change` = the mean `factor` of its categories on `latest_loss_costs` − 1, to 3 places. It is an
    approximation: the weights are those of all insurers and policy types.
    """
    return (
        class_changes.filter(pl.col("segment") == SPECIAL_CAUSES)
        .join(classes.drop_nulls("old_category"), on=["segment", "class"])
        .group_by("old_category")
        .agg(pl.col(LATEST).sum(), change=rounding(mean_or_plain("factor") - 1, 3))
    )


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
    present_loss_costs: pl.DataFrame,
    record_experience: pl.DataFrame,
    statewide_indications: pl.DataFrame,
    monoline_changes: pl.DataFrame,
    rounding: Rounding,
) -> pl.DataFrame:
    """Basic Group II loss costs per $100: the experience sets one part, and a model the other.

    `non_hurricane_factor` = the segment's `coverage_factor` × `monoline_relativity`.
    `non_hurricane_loss_cost` = `present_non_hurricane_loss_cost` × `non_hurricane_factor`.
    `indicated_loss_cost` = `non_hurricane_loss_cost` + `modeled_hurricane_loss_cost`.
    `filed_loss_cost` = `indicated_loss_cost` × the segment's `selection_factor`.
    `filed_change` = `filed_loss_cost` / `present_loss_cost` − 1. Each is to 3 places, and the
    total is the mean on `latest_loss_costs`.
    """
    if present_loss_costs.is_empty():
        return present_loss_costs
    segment = monoline_changes.filter(IN_GROUP_2).row(0, named=True)
    filed = pl.col("indicated_loss_cost") * segment["selection_factor"]
    change = rounding.change(pl.col("filed_loss_cost") / pl.col("present_loss_cost"))
    rows = (
        with_latest_loss_costs(present_loss_costs, record_experience)
        .pipe(indicated_loss_costs, statewide_indications, segment["monoline_relativity"], rounding)
        .with_columns(filed_loss_cost=round_half_away(filed, LOSS_COST_PLACES))
        .with_columns(filed_change=change)
    )
    mean = rounding(weighted_mean("filed_change", LATEST), 3)
    return with_totals(rows, pl.col(LATEST).sum(), mean, over=schemas.FiledLossCosts.key_names())


@warning("filed_loss_costs")
def large_loss_cost_change(filed_loss_costs: pl.DataFrame) -> pl.DataFrame:
    """A Basic Group II loss cost moves by more than 25%."""
    rows = schemas.FiledLossCosts.details(filed_loss_costs)
    large = rows.filter(pl.col("filed_change").abs() > LARGE_CHANGE)
    return large.select(*schemas.FiledLossCosts.key_names(), "filed_change")


@warning("filed_loss_costs")
def loss_costs_miss_the_filed_change(
    filed_loss_costs: pl.DataFrame, monoline_changes: pl.DataFrame
) -> pl.DataFrame:
    """Rounded to 3 places, the loss costs change by over half a point more or less than filed."""
    achieved = filed_loss_costs.filter(schemas.FiledLossCosts.is_total())
    return (
        monoline_changes.filter(IN_GROUP_2)
        .select("segment", "filed_change")
        .join(achieved.select(achieved_change="filed_change"), how="cross")
        .filter((pl.col("achieved_change") - pl.col("filed_change")).abs() > MISSED_BY)
    )


def policy_types(relativities: pl.DataFrame, group_2: pl.DataFrame) -> pl.DataFrame:
    """The `relativity` of each segment's policy types."""
    fitted = relativities.filter(IS_POLICY_TYPE).select(
        "segment", policy_type="level", relativity="balanced_relativity"
    )
    one_way = schemas.PolicyTypeRelativities.details(group_2).with_columns(
        segment=pl.lit(GROUP_2), relativity="normalized_relativity"
    )
    return pl.concat([fitted, one_way.select(fitted.columns)])


def _places(relativities: pl.DataFrame, cell_experience: pl.DataFrame) -> pl.DataFrame:
    """Every territory with every class: their relativities, and their latest loss costs."""

    def levels(variable: str) -> pl.DataFrame:
        names = {"level": variable, "balanced_relativity": f"{variable}_relativity"}
        own = relativities.filter(pl.col("variable") == variable)
        return own.select("segment", *names).rename(names)

    volumes = cell_experience.group_by(PLACE).agg(pl.col(LATEST).sum())
    return (
        levels("class")
        .join(levels("territory"), on="segment", how="left")
        .join(volumes, on=PLACE, how="left", nulls_equal=True)
        .with_columns(pl.col("territory_relativity").fill_null(1), pl.col(LATEST).fill_null(0))
        .sort(PLACE)
    )


def _mean_factors(rows: pl.DataFrame, *over: str) -> pl.DataFrame:
    return (
        rows.group_by([key for key in PLACE if key not in over])
        .agg(pl.col(LATEST).sum(), mean_or_plain("indicated_factor"), mean_or_plain("factor"))
        .with_columns(pl.lit(TOTAL).alias(key) for key in over)
    )


def mean_or_plain(column: str) -> pl.Expr:
    """The mean on the latest loss costs; where there are none, every row counts the same."""
    has_weight = pl.col(LATEST).sum() > 0
    return pl.when(has_weight).then(weighted_mean(column, LATEST)).otherwise(pl.col(column).mean())
