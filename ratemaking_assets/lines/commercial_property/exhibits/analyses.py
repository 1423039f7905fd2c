"""One run of a segment's relativity analysis, with the packages that are capped so far."""

import polars as pl

from ratemaking_assets.lines.commercial_property.exhibits.cells import (
    CELL,
    K_AFTER_CAP,
    LATEST,
    PACKAGE,
    PERIOD,
    K,
    with_weighted_ratio,
)
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.methods import MethodError, relativities
from ratemaking_assets.methods.credibility import buhlmann_credibility, credibility_weighted
from ratemaking_assets.methods.means import TOTAL, weighted_mean
from ratemaking_assets.methods.relativities import LEVEL
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.commercial_property.keys import (
    GROUP_2,
    MULTILINE,
    MULTILINE_AVERAGE,
    VARIABLES,
)

IS_POLICY_TYPE = pl.col("variable") == "policy_type"


def moved_to_monoline(
    cells: pl.DataFrame, caps: pl.DataFrame, settings: PropertySettings
) -> pl.DataFrame:
    """The cells, each capped one at its limit and as monoline. `scale` is blank on the others."""
    scale, monoline = pl.col("scale"), settings.relativities.monoline_policy_type
    return cells.join(
        caps.select(*PACKAGE, "scale"), on=PACKAGE, how="left", maintain_order="left"
    ).with_columns(
        pl.col("^.*loss_costs$") * scale.fill_null(1),
        pl.col("experience_ratio") / scale.fill_null(1),
        policy_type=pl.when(scale.is_null()).then("policy_type").otherwise(pl.lit(monoline)),
    )


def capped_cells(
    cells: pl.DataFrame, caps: pl.DataFrame, settings: PropertySettings, rounding: Rounding
) -> pl.DataFrame:
    """The cells, with each capped one added to the monoline cell of its territory and class."""
    ratio = pl.col("experience_ratio")
    merged = rounding(weighted_mean(ratio, PERIOD), 3)
    return (
        moved_to_monoline(cells, caps, settings)
        .group_by(CELL, maintain_order=True)
        .agg(
            pl.col(LATEST, PERIOD).sum(),
            pl.when(pl.col("scale").is_null().all()).then(ratio.first()).otherwise(merged),
        )
    )


def variables_of(cells: pl.DataFrame) -> list[str]:
    return [variable for variable in VARIABLES if not cells[variable].has_nulls()]


def simultaneous_analysis(
    cells: pl.DataFrame,
    caps: pl.DataFrame,
    cell_credibility: pl.DataFrame,
    classes: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The relativities of one segment's levels, but for its capped packages."""
    segment, options = cells["segment"][0], settings.relativities
    own = pl.col("segment") == segment
    k = K if caps.filter(own).is_empty() else K_AFTER_CAP
    cells = capped_cells(cells, caps, settings, rounding)
    cells = with_weighted_ratio(cells, cell_credibility, k, settings, rounding)
    variables = variables_of(cells)
    constants = {variable: options.k(segment, variable) for variable in variables}
    formula, credibility = pl.col("formula_relativity"), pl.col("credibility")
    floored = pl.col("relativity").clip(options.minimum_formula_relativity.get(segment) or 0)
    earned = buhlmann_credibility(pl.col(PERIOD), pl.col("variable").replace_strict(constants))
    listed = classes.filter(own).select(variable=pl.lit("class"), level="class")
    levels = (
        relativities.level_sums(cells, variables, LATEST, PERIOD)
        .join(listed, on=LEVEL, how="full", coalesce=True, maintain_order="left_right")
        .join(_fitted(cells, settings), on=LEVEL, how="left", maintain_order="left")
        .with_columns(pl.col(LATEST, PERIOD).fill_null(0), formula_relativity=rounding(floored, 3))
        .with_columns(
            credibility=pl.when(formula.is_null()).then(0.0).otherwise(rounding(earned, 3))
        )
        .with_columns(weighted_relativity=formula.fill_null(1) ** credibility)
    )
    _refuse_free_cover(levels, segment, settings)
    return relativities.balanced(levels, "weighted_relativity", cells, LATEST).with_columns(
        segment=pl.lit(segment), balanced_relativity=rounding(pl.col("balanced"), 3)
    )


def one_way_analysis(
    cells: pl.DataFrame, caps: pl.DataFrame, settings: PropertySettings, rounding: Rounding
) -> pl.DataFrame:
    """The relativities of Basic Group II's policy types and totals, but for capped packages."""

    def mean(column: str, places: int, rows: pl.Expr) -> pl.Expr:
        return rounding(weighted_mean(pl.col(column).filter(rows), weight.filter(rows)), places)

    def on(rows: dict[str, pl.Expr | None], otherwise: pl.Expr) -> pl.Expr:
        for name, figure in rows.items():
            otherwise = pl.when(row == name).then(figure).otherwise(otherwise)
        return otherwise

    row, weight = pl.col("policy_type"), pl.col("weight")
    is_side = settings.is_monoline | (row == MULTILINE)
    is_package = ~is_side & ~row.is_in([MULTILINE_AVERAGE, TOTAL])
    types = capped_cells(cells, caps, settings, rounding).select(
        row, PERIOD, "experience_ratio", weight=LATEST
    )
    sums = pl.col(PERIOD, "weight").sum()
    multiline = types.filter(is_package).select(sums, mean("experience_ratio", 3, is_package))
    totals = [
        *(multiline.with_columns(policy_type=pl.lit(n)) for n in (MULTILINE, MULTILINE_AVERAGE)),
        types.select(sums, policy_type=pl.lit(TOTAL)),
    ]
    rows = pl.concat([types, *(total.filter(weight > 0) for total in totals)], how="diagonal")
    ratio, weighted = pl.col("experience_ratio"), pl.col("weighted_relativity")
    earned = buhlmann_credibility(pl.col(PERIOD), settings.relativities.k(GROUP_2, "policy_type"))
    blend = credibility_weighted(pl.col("formula_relativity"), pl.lit(1), pl.col("credibility"))
    overall = mean("experience_ratio", 3, is_side)
    to_multiline = (
        weighted.filter(row == MULTILINE).first()
        / weighted.filter(row == MULTILINE_AVERAGE).first()
    ).fill_null(1)
    balanced = pl.when(is_side).then(weighted).otherwise(rounding(weighted * to_multiline, 3))
    normalized = pl.col("balanced_relativity") / mean("balanced_relativity", 4, is_side)
    packages = mean("normalized_relativity", 4, is_package)
    if rows.select(overall).item() == 0:
        cause = f"{GROUP_2} has no losses to set relativities by"
        raise InputError(Problem(cause, "Correct its experience_ratio.", "cell_experience"))
    return (
        rows.with_columns(experience_ratio=on({TOTAL: overall}, ratio))
        .with_columns(
            formula_relativity=rounding(ratio / overall, 3),
            credibility=on({MULTILINE_AVERAGE: None, TOTAL: None}, rounding(earned, 3)),
        )
        .with_columns(weighted_relativity=rounding(blend, 3))
        .with_columns(
            weighted_relativity=on(
                {MULTILINE_AVERAGE: mean("weighted_relativity", 3, is_package)}, weighted
            )
        )
        .with_columns(balanced_relativity=balanced)
        .with_columns(
            balanced_relativity=on(
                {TOTAL: mean("balanced_relativity", 4, is_side)}, pl.col("balanced_relativity")
            ),
            normalized_relativity=rounding(normalized, 4),
        )
        .with_columns(
            normalized_relativity=on(
                {MULTILINE: packages, MULTILINE_AVERAGE: packages}, pl.col("normalized_relativity")
            )
        )
        .with_columns(
            normalized_relativity=on(
                {TOTAL: mean("normalized_relativity", 4, is_side)}, pl.col("normalized_relativity")
            )
        )
    )


def _fitted(cells: pl.DataFrame, settings: PropertySettings) -> pl.DataFrame:
    segment, options = cells["segment"][0], settings.relativities
    fit = options.fit.get(segment) or "least_squares"
    try:
        return relativities.fit_relativities(
            cells, variables_of(cells), "weighted_ratio", LATEST, fit, options.max_iterations
        )
    except MethodError as error:
        fix = (
            "Combine levels that have few cells or losses, raise relativities.max_iterations, "
            "or try the other relativities.fit."
        )
        raise InputError(Problem(f"in {segment}, {error}", fix, "cell_experience")) from error


def _refuse_free_cover(levels: pl.DataFrame, segment: str, settings: PropertySettings) -> None:
    """No credibility lifts a relativity of 0. A package's is met by the cap."""
    is_package = IS_POLICY_TYPE & (pl.col("level") != settings.relativities.monoline_policy_type)
    free = levels.filter(pl.col("weighted_relativity") == 0, ~is_package)
    problems = [
        Problem(
            f"in {segment}, {variable} {level} has no losses, so its loss cost would be 0",
            "Set relativities.minimum_formula_relativity, or combine it with another.",
            "cell_experience",
        )
        for variable, level in free.select(LEVEL).iter_rows()
    ]
    if problems:
        raise InputError(*problems)
