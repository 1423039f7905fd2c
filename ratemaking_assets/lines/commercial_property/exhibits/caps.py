"""Limits on package factors: the analysis is repeated until no more packages fall outside them."""

from collections.abc import Callable

import polars as pl

from ratemaking_assets.formulas import Formula, Rounded, Rows, rows_of, setting, worded
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.commercial_property.exhibits.cells import PACKAGE, STAGE, merged_cells
from ratemaking_assets.lines.commercial_property.exhibits.group_2 import policy_type_levels
from ratemaking_assets.lines.commercial_property.exhibits.relativities import fitted_levels
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_2
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.schemas.commercial_property.exhibits import relativities as schemas
from ratemaking_assets.schemas.commercial_property.keys import GROUP_2


@exhibit(
    schemas.PackageCaps,
    stage=STAGE,
    title="Capped package factors",
    printed_as="Tables 8, 9, 12",
    headline=pl.len().alias("capped_packages"),
)
def package_caps(
    cell_experience: Rows,
    credibility_constants: Rows,
    classes: Rows,
    territories: Rows,
    package_factors: Rows,
    settings: PropertySettings,
    rounded: Rounded,
) -> Rows:
    """The packages whose indicated factor is outside the limits on package factors.

    The uncapped factor is the present factor × the package's relativity / the monoline relativity,
    in that run of the analysis. The analysis is repeated until no other package is outside.
    """
    caps = final_caps(
        cell_experience,
        lambda _: credibility_constants,
        classes,
        territories,
        package_factors,
        settings,
        rounded,
    )
    rows = rows_of(caps.select(*PACKAGE, "run", "uncapped_factor"), keys=PACKAGE)
    rows.present_factor = package_factors.factor
    _set_limits(rows, settings)
    return rows


@exhibit(
    schemas.CappedCells,
    stage=STAGE,
    title="Experience by rating cell, after capping",
    headline=pl.col("latest_loss_costs").sum(),
)
def capped_cells(
    cell_experience: Rows,
    package_caps: Rows,
    credibility_constants: Rows,
    settings: PropertySettings,
    rounded: Rounded,
) -> Rows:
    """The experience that the relativities are fitted to.

    A capped package's loss costs are scaled to its limit and added, with its losses, to the
    monoline cell of the same territory and class.
    """
    return merged_cells(cell_experience, package_caps, credibility_constants, settings, rounded)


def final_caps(
    cells: Rows,
    constants_under: Callable[[pl.DataFrame], Rows],
    classes: Rows,
    territories: Rows,
    package_factors: Rows,
    settings: PropertySettings,
    rounded: Rounded,
) -> pl.DataFrame:
    """The caps under which no other package falls outside the limits."""
    found, run = schemas.PackageCaps.no_rows(), 0
    while cells:
        run, caps = run + 1, rows_of(found, keys=PACKAGE)
        merged = merged_cells(cells, caps, constants_under(found), settings, rounded)
        levels = fitted_levels(merged, caps, classes, territories, settings, rounded)
        group_2 = policy_type_levels(merged, caps, settings, rounded)
        rows = package_rows(merged, levels, group_2, package_factors, settings)
        rows.uncapped_factor = indicated_factor(rows, rounded)
        _set_limits(rows, settings)
        outside = rows.frame.filter(pl.col("uncapped_factor") != pl.col("limit"))
        outside = outside.with_columns(run=run).select(found.columns)
        found = pl.concat([found, outside], how="vertical_relaxed")
        cells = cells.where(pl.col("segment").is_in(set(outside["segment"])))
    return found


def package_rows(
    cells: Rows, levels: Rows, group_2: Rows, package_factors: Rows, settings: PropertySettings
) -> Rows:
    """Each package of the cells, with its present factor, its relativity and monoline's."""
    rows = rows_of(cells.where(~settings.is_monoline).distinct(*PACKAGE))
    rows.present_factor = package_factors.factor
    set_relativity(rows, "relativity", rows.policy_type, levels, group_2)
    monoline = settings.relativities.monoline_policy_type
    set_relativity(rows, "monoline_relativity", monoline, levels, group_2)
    return rows


def set_relativity(
    rows: Rows, column: str, policy_type: Formula | str, levels: Rows, group_2: Rows
) -> None:
    """Puts in the column the relativity of that policy type, in each row's segment."""
    rows[column] = None
    called = "monoline" if isinstance(policy_type, str) else "the policy type"
    if fitted := rows.where(~IN_GROUP_2):
        of_type = levels.where(variable="policy_type", called=called).at(level=policy_type)
        fitted[column] = of_type.balanced_relativity
    if one_way := rows.where(segment=GROUP_2):
        one_way[column] = (
            group_2.where(called=called).at(policy_type=policy_type).normalized_relativity
        )


def indicated_factor(rows: Rows, rounded: Rounded) -> Formula:
    return rounded(rows.present_factor * rows.relativity / rows.monoline_relativity, 3)


def _set_limits(rows: Rows, settings: PropertySettings) -> None:
    low, high = (setting(settings, "relativities.package_factor_limits", end) for end in (0, 1))
    factor = rows.uncapped_factor
    limited = factor.at_least(low).at_most(high)
    rows.limit = worded(limited, "{factor}, limited to {limits}", factor=factor, limits=low)
    rows.scale = rows.limit / rows.present_factor
