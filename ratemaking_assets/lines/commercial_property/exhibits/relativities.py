"""Policy type, class and territory relativities for Basic Group I and special causes."""

from functools import reduce
from operator import mul

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    opaque,
    rows_of,
    setting,
    sum_of,
    weighted_mean,
    worded,
)
from ratemaking_assets.graph import Chart, exhibit, warning
from ratemaking_assets.lines.commercial_property.exhibits.cells import LATEST, STAGE
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_2
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.methods import MethodError
from ratemaking_assets.methods.relativities import confounded_levels, fit_relativities
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.commercial_property.exhibits.relativities import Relativities
from ratemaking_assets.schemas.commercial_property.keys import GROUP_1, VARIABLES

LEVEL = ["segment", "variable", "level"]
FIT = "the iterative fit, scaled to an average of 1 in each variable"


@exhibit(
    Relativities,
    stage=STAGE,
    title="Policy type, class and territory relativities",
    printed_as="Tables 8, 9",
    headline=pl.col("balanced_relativity").first(),
    chart=Chart("bar", x="level", y=("balanced_relativity",), by=("segment", "variable")),
)
def relativities(
    capped_cells: Rows,
    package_caps: Rows,
    classes: Rows,
    territories: Rows,
    settings: PropertySettings,
    rounded: Rounded,
) -> Rows:
    """Each level's indicated change relative to its segment's, with all variables fitted together.

    A least squares fit weights a cell by its latest loss costs squared, and a balance fit by its
    latest loss costs. A negative ratio is taken as 0. A capped package's cells count as monoline.
    """
    return fitted_levels(capped_cells, package_caps, classes, territories, settings, rounded)


@warning("relativities")
def confounded_relativities(capped_cells: pl.DataFrame) -> pl.DataFrame:
    """Some levels occur only together, so the fit determines only their product."""
    return pl.concat(
        confounded_levels(own, _variables(own), LATEST).with_columns(segment=pl.lit(segment))
        for (segment,), own in capped_cells.group_by("segment", maintain_order=True)
    ).select(LEVEL)


def fitted_levels(
    cells: Rows,
    caps: Rows,
    classes: Rows,
    territories: Rows,
    settings: PropertySettings,
    rounded: Rounded,
) -> Rows:
    segments = cells.frame.filter(~IN_GROUP_2).partition_by("segment")
    if not segments:
        return rows_of(Relativities.no_rows())
    levels = [_levels(own, caps.frame, classes.frame, territories.frame) for own in segments]
    rows = rows_of(pl.concat(levels), keys=LEVEL)
    for variable in VARIABLES:
        own, its_cells = rows.where(variable=variable), cells.at(**{variable: rows.level})
        own.latest_loss_costs = sum_of(its_cells.latest_loss_costs)
        own.period_loss_costs = sum_of(its_cells.period_loss_costs)

    uncapped = rows.where(~pl.col("is_capped"), called="uncapped levels")
    capped = rows.where(pl.col("is_capped"), called="capped packages")
    fitted = uncapped.where(pl.col(LATEST) > 0)
    unexposed = uncapped.where(pl.col(LATEST) == 0, called="levels without exposure")
    fits = pl.concat(_fit(own, settings) for own in segments)
    fitted.fitted_relativity = opaque(fits, FIT, cells.weighted_ratio, cells.latest_loss_costs)
    floor = setting(settings, "relativities.minimum_formula_relativity", default=0)
    fitted.formula_relativity = rounded(rows.fitted_relativity.at_least(floor), 3)
    k = setting(settings, "relativities.credibility_k", rows.segment, rows.variable)
    fitted.credibility = rounded(rows.period_loss_costs / (rows.period_loss_costs + k), 3)
    fitted.weighted_relativity = rows.formula_relativity**rows.credibility
    unexposed.credibility = 0.0
    unexposed.weighted_relativity = 1.0
    _refuse_zero_relativities(rows.frame, settings)

    average = weighted_mean(uncapped.weighted_relativity, uncapped.latest_loss_costs, over="level")
    uncapped.normalized_relativity = rows.weighted_relativity / average
    _balance(rows, uncapped, cells, rounded)
    monoline = rows.where(
        variable="policy_type", level=settings.relativities.monoline_policy_type, called="monoline"
    )
    scale = caps.at(policy_type=rows.level).scale
    capped.weighted_relativity = monoline.weighted_relativity * scale
    capped.balanced_relativity = rounded(monoline.balanced_relativity * scale, 3)
    return rows


def _balance(rows: Rows, uncapped: Rows, cells: Rows, rounded: Rounded) -> None:
    """Shares the off-balance equally among the variables that have several levels."""
    of_cell = [
        rows.where(variable=variable).at(level=cells[variable]).normalized_relativity
        for variable in VARIABLES
    ]
    *others, territory = of_cell
    product = reduce(mul, [*others, worded(territory.or_else(1), "{own}", own=territory)])
    by_class = rows.where(variable="class")
    in_class = cells.at(**{"class": rows.level})
    by_class.extended_loss_costs = sum_of(in_class.latest_loss_costs * product)
    uncapped.off_balance = sum_of(by_class.extended_loss_costs, over="level") / sum_of(
        by_class.latest_loss_costs, over="level"
    )
    varies = (~pl.col("is_capped")).sum().over("segment", "variable") > 1
    rows.label(varies=varies)
    share = pl.col("varies") / pl.col("variable").filter("varies").n_unique().over("segment").clip(
        1
    )
    exponent = opaque(share, "(1 / the number of variables with several levels)")
    balanced = rows.normalized_relativity / rows.off_balance**exponent
    uncapped.balanced_relativity = rounded(balanced, 3)


def _variables(cells: pl.DataFrame) -> list[str]:
    return [variable for variable in VARIABLES if not cells[variable].has_nulls()]


def _levels(
    cells: pl.DataFrame, caps: pl.DataFrame, classes: pl.DataFrame, territories: pl.DataFrame
) -> pl.DataFrame:
    """One segment's levels: those of its cells, those listed without cells, and the capped."""
    segment = cells["segment"][0]
    listed = {
        "class": classes.filter(segment=segment)["class"].to_list(),
        "territory": territories["territory"].to_list() if segment == GROUP_1 else [],
    }
    rows = [
        (segment, variable, level, False)
        for variable in _variables(cells)
        for level in dict.fromkeys([*cells[variable], *listed.get(variable, ())])
    ]
    capped = caps.filter(segment=segment)["policy_type"]
    rows += [(segment, "policy_type", level, True) for level in capped]
    return pl.DataFrame(rows, [*LEVEL, "is_capped"], orient="row")


def _fit(cells: pl.DataFrame, settings: PropertySettings) -> pl.DataFrame:
    segment, options = cells["segment"][0], settings.relativities
    cells = cells.with_columns(pl.col("weighted_ratio").clip(lower_bound=0))
    method = options.fit.get(segment) or "least_squares"
    try:
        fit = fit_relativities(
            cells, _variables(cells), "weighted_ratio", LATEST, method, options.max_iterations
        )
    except MethodError as error:
        fix = (
            "Combine levels that have few cells or losses, raise relativities.max_iterations, "
            "or try the other relativities.fit."
        )
        raise InputError(Problem(f"in {segment}, {error}", fix, "cell_experience")) from error
    return fit.with_columns(segment=pl.lit(segment)).select(*LEVEL, "relativity")


def _refuse_zero_relativities(levels: pl.DataFrame, settings: PropertySettings) -> None:
    """Credibility is an exponent, so it cannot lift a 0. A package's 0 is handled by the cap."""
    is_monoline = pl.col("level") == settings.relativities.monoline_policy_type
    zeros = levels.filter(
        is_monoline | (pl.col("variable") != "policy_type"), weighted_relativity=0
    )
    problems = [
        Problem(
            f"in {segment}, {variable} {level} has no losses, so its loss cost would be 0",
            "Set relativities.minimum_formula_relativity, or combine it with another.",
            "cell_experience",
        )
        for segment, variable, level in zeros.select(LEVEL).iter_rows()
    ]
    if problems:
        raise InputError(*problems)
