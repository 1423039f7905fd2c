"""The relativities that spread a segment's change over policy types, classes and territories."""

import polars as pl

from ratemaking_assets.graph import Chart, exhibit, warning
from ratemaking_assets.lines.commercial_property.exhibits.analyses import (
    IS_POLICY_TYPE,
    capped_cells,
    one_way_analysis,
    simultaneous_analysis,
    variables_of,
)
from ratemaking_assets.lines.commercial_property.exhibits.cells import (
    LATEST,
    PERIOD,
    STAGE,
    rating_cells,
)
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_2
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.inputs.rules import faulty_rows
from ratemaking_assets.methods.means import TOTAL, weighted_mean
from ratemaking_assets.methods.relativities import confounded_levels
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError
from ratemaking_assets.schemas.commercial_property.exhibits.relativities import (
    PolicyTypeRelativities,
    Relativities,
)
from ratemaking_assets.schemas.commercial_property.inputs import PresentLossCosts
from ratemaking_assets.schemas.commercial_property.keys import MULTILINE, MULTILINE_AVERAGE


@exhibit(
    Relativities,
    stage=STAGE,
    title="Policy type, class and territory relativities",
    printed_as="Tables 8, 9",
    headline=pl.col("balanced_relativity").first(),
    chart=Chart("bar", x="level", y=("balanced_relativity",), by=("segment", "variable")),
)
def relativities(
    cell_experience: pl.DataFrame,
    cell_credibility: pl.DataFrame,
    package_caps: pl.DataFrame,
    classes: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """How each level should move against its segment, with all variables fitted together.

    A cell's weighted ratio is fitted as the product of its levels' relativities, by
    `relativities.fit`: least squares weighs a cell by its latest loss costs squared.
    `formula_relativity` = the fit / its variable's mean on `latest_loss_costs`, to 3 places.
    `credibility` = `period_loss_costs` / (that + `relativities.credibility_k`), to 3 places.
    `weighted_relativity` = `formula_relativity` ^ `credibility`.
    `balanced_relativity` = that / its variable's mean / the n-th root of the cells' mean product
    over the n variables, to 3 places.
    A capped package has monoline's relativities × its `scale`, and its cells count as monoline.
    """
    segments = rating_cells(cell_experience).filter(~IN_GROUP_2).partition_by("segment")
    if not segments:
        return Relativities.no_rows()
    levels = pl.concat(
        simultaneous_analysis(cells, package_caps, cell_credibility, classes, settings, rounding)
        for cells in segments
    )
    monoline = pl.col("level") == settings.relativities.monoline_policy_type
    capped = package_caps.join(levels.filter(IS_POLICY_TYPE, monoline), on="segment").select(
        "segment",
        "variable",
        pl.col(LATEST, PERIOD) * 0,
        pl.col("weighted_relativity") * pl.col("scale"),
        rounding(pl.col("balanced_relativity") * pl.col("scale"), 3),
        level="policy_type",
    )
    return pl.concat([levels, capped], how="diagonal")


@warning("relativities")
def confounded_relativities(
    cell_experience: pl.DataFrame,
    package_caps: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Levels occur only with each other, so the fit cannot tell whose the experience is."""
    cells = capped_cells(rating_cells(cell_experience), package_caps, settings, rounding)
    return pl.concat(
        confounded_levels(own, variables_of(own), LATEST).with_columns(segment=pl.lit(segment))
        for (segment,), own in cells.group_by("segment", maintain_order=True)
    ).select("segment", "variable", "level")


@exhibit(
    PolicyTypeRelativities,
    stage=STAGE,
    title="Basic Group II policy type relativities",
    printed_as="Table 12",
    headline=pl.col("normalized_relativity").first(),
)
def policy_type_relativities(
    cell_experience: pl.DataFrame,
    package_caps: pl.DataFrame,
    present_loss_costs: pl.DataFrame,
    record_experience: pl.DataFrame,
    statewide_indications: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """How each Basic Group II policy type should move against the segment.

    `formula_relativity` = `experience_ratio` / the total's. Means are on `weight`.
    `credibility` = `period_loss_costs` / (that + `relativities.credibility_k`).
    `weighted_relativity` = `credibility` × `formula_relativity` + 1 − `credibility`.
    A package's `balanced_relativity` = its `weighted_relativity` × that of `multiline` / that of
    `multiline_average`, which is the packages' mean. Each is to 3 places.
    `normalized_relativity` = `balanced_relativity` / the total's, to 4 places.
    `indicated_change` = (1 + the monoline change, hurricane included) × `normalized_relativity` /
    monoline's − 1, to 3 places; its totals are means on `latest_loss_costs`.
    A capped package has monoline's relativities × its `scale`.
    """
    cells = rating_cells(cell_experience).filter(IN_GROUP_2)
    if cells.is_empty():
        return cells
    types = one_way_analysis(cells, package_caps, settings, rounding)
    monoline = types.filter(settings.is_monoline)
    capped = package_caps.filter(IN_GROUP_2).select(
        "policy_type",
        weight=0.0,
        balanced_relativity=rounding(monoline["balanced_relativity"][0] * pl.col("scale"), 3),
        normalized_relativity=rounding(monoline["normalized_relativity"][0] * pl.col("scale"), 4),
    )
    relativity = monoline["normalized_relativity"][0]
    present = with_latest_loss_costs(present_loss_costs, record_experience)
    loss_costs = indicated_loss_costs(present, statewide_indications, relativity, rounding)
    level = 1 + loss_costs.select(rounding(weighted_mean("indicated_change", LATEST), 3)).item()
    rows = pl.concat([types, capped], how="diagonal")
    changes = cells.join(rows, on="policy_type").select(
        "policy_type",
        LATEST,
        indicated_change=rounding.change(level * pl.col("normalized_relativity") / relativity),
    )
    return rows.join(
        _with_mean_changes(changes, settings, rounding), on="policy_type", how="full", coalesce=True
    )


def with_latest_loss_costs(present_loss_costs: pl.DataFrame, records: pl.DataFrame) -> pl.DataFrame:
    """The loss costs with their weights, which come from the records if all are blank."""
    table, keys = "present_loss_costs", PresentLossCosts.key_names()
    earned = (
        records.filter(IN_GROUP_2, pl.col("year") == pl.col("year").max())
        .group_by("territory", "coverage", symbol="class")
        .agg(pl.col("loss_costs").sum())
    )
    rows = present_loss_costs.join(earned, on=keys, how="left", maintain_order="left")
    if len(earned) and rows[LATEST].is_null().all():
        rows = rows.with_columns(pl.col("loss_costs").fill_null(0).alias(LATEST))
    unweighted = rows.filter(pl.col(LATEST).is_null() | pl.col(LATEST).eq_missing(0).all())
    cause, fix = "the average change needs it as a weight", "Fill it in."
    if problems := list(faulty_rows(table, unweighted, keys, LATEST, cause, fix)):
        raise InputError(*problems)
    return rows


def indicated_loss_costs(
    present_loss_costs: pl.DataFrame,
    statewide_indications: pl.DataFrame,
    monoline_relativity: float,
    rounding: Rounding,
) -> pl.DataFrame:
    """Basic Group II loss costs: the experience moves one part, and the model gives the other."""
    level = statewide_indications.filter(IN_GROUP_2)["credibility_weighted_ratio"].item()
    moved = pl.col("present_non_hurricane_loss_cost") * pl.col("non_hurricane_factor")
    both = pl.col("non_hurricane_loss_cost") + pl.col("modeled_hurricane_loss_cost")
    return (
        present_loss_costs.rename({"non_hurricane_loss_cost": "present_non_hurricane_loss_cost"})
        .with_columns(non_hurricane_factor=rounding(pl.lit(level * monoline_relativity), 3))
        .with_columns(non_hurricane_loss_cost=rounding(moved, 3))
        .with_columns(indicated_loss_cost=rounding(both, 3))
        .with_columns(
            indicated_change=rounding.change(
                pl.col("indicated_loss_cost") / pl.col("present_loss_cost")
            )
        )
    )


def _with_mean_changes(
    changes: pl.DataFrame, settings: PropertySettings, rounding: Rounding
) -> pl.DataFrame:
    """Adds the packages' mean change, and then the mean of that and monoline's."""

    def total(rows: pl.DataFrame, name: str) -> pl.DataFrame:
        mean = rounding(weighted_mean("indicated_change", LATEST), 3)
        sums = rows.select(pl.lit(name).alias("policy_type"), pl.col(LATEST).sum(), mean)
        return sums.filter(pl.col(LATEST) > 0)

    packages = changes.filter(~settings.is_monoline)
    sides = pl.concat([changes.filter(settings.is_monoline), total(packages, MULTILINE)])
    return pl.concat([sides, packages, total(packages, MULTILINE_AVERAGE), total(sides, TOTAL)])
