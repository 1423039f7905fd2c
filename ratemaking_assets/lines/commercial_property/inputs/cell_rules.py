"""Rules that check the rating cells against the tables that list their levels."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import rule
from ratemaking_assets.lines.commercial_property.exhibits.cells import (
    CELL,
    PERIOD_LOSS_COSTS,
    POOL,
    K,
)
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_1, IN_GROUP_2
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.inputs.rules import (
    exceeds,
    faulty_rows,
    missing_rows,
    unknown_codes,
)
from ratemaking_assets.problems import Problem, suggestion
from ratemaking_assets.schemas.commercial_property.keys import GROUP_1, GROUP_2

CELLS = "cell_experience"


@rule
def cells_are_complete(
    cell_experience: pl.DataFrame, settings: PropertySettings
) -> Iterator[Problem]:
    """Each cell has its segment's keys and its period's loss costs. Monoline cells exist."""
    no_class, no_territory = pl.col("class").is_null(), pl.col("territory").is_null()
    fill, blank = "Fill it in.", "Leave it blank."
    for is_invalid, column, cause, fix in (
        (IN_GROUP_2 & ~no_class, "class", f"{GROUP_2} is split by policy type alone", blank),
        (~IN_GROUP_2 & no_class, "class", "the segment is split by class", fill),
        (~IN_GROUP_1 & ~no_territory, "territory", f"only {GROUP_1} is split by it", blank),
        (
            IN_GROUP_1 & no_territory & ~no_territory.all().over("segment"),
            "territory",
            "the segment's other cells have one",
            fill,
        ),
        (PERIOD_LOSS_COSTS.is_null(), "period_loss_costs", "credibility needs it", fill),
        (
            exceeds(pl.col("latest_loss_costs"), PERIOD_LOSS_COSTS),
            "latest_loss_costs",
            "it exceeds the whole period's",
            "Include the latest year in period_loss_costs.",
        ),
    ):
        yield from faulty_rows(CELLS, cell_experience.filter(is_invalid), CELL, column, cause, fix)
    monoline = settings.relativities.monoline_policy_type
    current = cell_experience.filter(pl.col("latest_loss_costs") > 0)
    expected = cell_experience.select("segment", policy_type=pl.lit(monoline))
    because = "it is relativities.monoline_policy_type, and needs latest_loss_costs above 0"
    yield from missing_rows(CELLS, current, expected, because)


@rule
def segments_have_cells(
    cell_experience: pl.DataFrame, experience: pl.DataFrame
) -> Iterator[Problem]:
    """The two tables have the same segments."""
    reviewed = experience.select("segment")
    yield from missing_rows(CELLS, cell_experience, reviewed, "it is in experience")
    yield from unknown_codes(CELLS, cell_experience, "experience", reviewed)


@rule
def cells_name_classes(cell_experience: pl.DataFrame, classes: pl.DataFrame) -> Iterator[Problem]:
    """Every cell's class is listed."""
    classed = cell_experience.filter(~IN_GROUP_2).drop_nulls("class")
    yield from unknown_codes(CELLS, classed, "classes", classes.select("segment", "class"))


@rule
def territories_have_cells(
    cell_experience: pl.DataFrame, territories: pl.DataFrame
) -> Iterator[Problem]:
    """Every cell's territory is listed. A territory without exposure needs no cells."""
    placed = cell_experience.filter(IN_GROUP_1).drop_nulls("territory")
    if placed.is_empty():
        rated = territories.select(pl.repeat(GROUP_1, pl.len()).alias("segment"), "territory")
        yield from missing_rows(CELLS, placed, rated, "it is in territories")
    yield from unknown_codes(CELLS, placed, "territories", territories.select("territory"))


@rule
def base_territory_is_rated(
    settings: PropertySettings, territories: pl.DataFrame
) -> Iterator[Problem]:
    """Where there are territories, one of them is the base."""
    base, rated = settings.relativities.base_territory, territories["territory"]
    if len(rated) and base not in rated:
        cause = f"relativities.base_territory is {base or 'not set'}, and must be in territories"
        yield Problem(cause, suggestion("", rated), "settings")


@rule
def packages_have_factors(
    package_factors: pl.DataFrame, cell_experience: pl.DataFrame, settings: PropertySettings
) -> Iterator[Problem]:
    """Every policy type but monoline has a package factor."""
    table, keys = "package_factors", ["segment", "policy_type"]
    packages = cell_experience.filter(~settings.is_monoline).select(keys)
    yield from missing_rows(table, package_factors, packages, f"it is in {CELLS}")
    monoline = package_factors.filter(settings.is_monoline, pl.col("factor") != 1)
    cause, fix = "packages are measured against monoline", "Remove the row."
    yield from faulty_rows(table, monoline, keys, "factor", cause, fix)


@rule
def pools_have_constants(
    cell_credibility: pl.DataFrame,
    cell_experience: pl.DataFrame,
    territories: pl.DataFrame,
    settings: PropertySettings,
) -> Iterator[Problem]:
    """In a segment with cell credibility, every cell is in a pool that has a K."""
    table, groups = "cell_credibility", settings.relativities.policy_groups
    for is_invalid, column, cause, fix in (
        (IN_GROUP_2, "segment", "the segment has no pools", "Remove the row."),
        (K.is_null(), "k", "the pool needs it", "Fill it in."),
        (
            ~pl.col("policy_group").is_in(list(groups)),
            "policy_group",
            "relativities.policy_groups has no such group",
            suggestion("", groups),
        ),
    ):
        yield from faulty_rows(table, cell_credibility.filter(is_invalid), POOL, column, cause, fix)
    # A territory that has lost its exposure may keep its constants.
    listed = territories.select(pl.repeat(GROUP_1, pl.len()).alias("segment"), "territory")
    known = pl.concat([cell_experience.select(POOL[:2]), listed])
    yield from unknown_codes(table, cell_credibility, CELLS, known)
    pooled = cell_experience.filter(
        ~IN_GROUP_2, pl.col("segment").is_in(cell_credibility["segment"].to_list())
    ).with_columns(policy_group=settings.relativities.policy_group)
    yield from ungrouped_types(pooled, settings)
    pools = pooled.drop_nulls("policy_group").select(POOL)
    yield from missing_rows(table, cell_credibility, pools, f"it has cells in {CELLS}")


def ungrouped_types(cells: pl.DataFrame, settings: PropertySettings) -> Iterator[Problem]:
    ungrouped = cells.filter(settings.relativities.policy_group.is_null())["policy_type"]
    for policy_type in ungrouped.unique().sort():
        cause = f"relativities.policy_groups has no group for policy type {policy_type}"
        yield Problem(cause, "Add it to one.", "settings")
