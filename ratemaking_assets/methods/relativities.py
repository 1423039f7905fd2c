"""Multiplicative relativities for any number of rating variables, fitted together."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ratemaking_assets.methods import MethodError
from ratemaking_assets.methods.means import weighted_mean

Fit = Literal["least_squares", "balance"]
Floats = NDArray[np.float64]
Positions = NDArray[np.intp]
LEVEL = ["variable", "level"]
TOLERANCE, MAX_ITERATIONS = 1e-12, 100_000


def fit_relativities(
    cells: pl.DataFrame,
    variables: Sequence[str],
    ratio: str,
    weight: str,
    fit: Fit = "least_squares",
    max_iterations: int = MAX_ITERATIONS,
) -> pl.DataFrame:
    """The `relativity` of each `variable` and `level` with weight; a variable's mean is 1.

    `least_squares` minimizes Σ (weight × (ratio − product))². `balance` is Bailey's principle:
    at every level, Σ weight × product = Σ weight × ratio.
    """
    cells = _weighed(cells, variables, weight)
    ratios, weights = (cells[name].cast(pl.Float64).to_numpy() for name in (ratio, weight))
    if not ((ratios >= 0).all() and np.isfinite(ratios).all() and ratios.any()):
        raise MethodError("relativities need ratios of 0 or more, and some above 0")
    weights = weights / weights.sum()
    levels, positions = _encoded(cells, variables)
    factors = _iterated(positions, ratios / (weights @ ratios), weights, fit, max_iterations)
    relativities = [
        factor / (weights @ factor[at]) for factor, at in zip(factors, positions, strict=True)
    ]
    return levels.with_columns(relativity=np.concatenate(relativities))


def level_sums(cells: pl.DataFrame, variables: Sequence[str], *columns: str) -> pl.DataFrame:
    """The sums of those columns for each `variable` and `level`."""
    return (
        cells.unpivot(variables, index=columns, variable_name="variable", value_name="level")
        .group_by(LEVEL, maintain_order=True)
        .sum()
    )


def cell_product(levels: pl.DataFrame, relativity: str, variables: Sequence[str]) -> pl.Expr:
    """The product of a cell's relativities for those variables."""
    product = pl.lit(1.0)
    for variable in variables:
        own = levels.filter(pl.col("variable") == variable)
        product *= pl.col(variable).replace_strict(own["level"], own[relativity])
    return product


def balanced(
    levels: pl.DataFrame, relativity: str, cells: pl.DataFrame, weight: str
) -> pl.DataFrame:
    """Adds `balanced`: the relativities, scaled so that their product keeps the cells' total.

    Each variable is brought to a mean of 1. What the product is still off by is then shared
    equally between the variables that have more than one level.
    """
    variables = levels["variable"].unique(maintain_order=True).to_list()
    means = cells.select(
        weighted_mean(cell_product(levels, relativity, [variable]), weight).alias(variable)
        for variable in variables
    )
    mean = pl.col("variable").replace_strict(means.row(0, named=True))
    levels = levels.with_columns(balanced=pl.col(relativity) / mean)
    product = cell_product(levels, "balanced", variables)
    off_balance = cells.select(weighted_mean(product, weight)).item()
    varies = pl.len().over("variable") > 1
    share = varies / pl.col("variable").filter(varies).n_unique().clip(lower_bound=1)
    return levels.with_columns(pl.col("balanced") / pl.lit(off_balance) ** share)


def confounded_levels(cells: pl.DataFrame, variables: Sequence[str], weight: str) -> pl.DataFrame:
    """Levels that occur only with each other, so that the cells fix nothing but their product."""
    cells = _weighed(cells, variables, weight)
    levels, positions = _encoded(cells, variables)
    indicators = [np.eye(at.max() + 1)[at] for at in positions]
    design = np.hstack(indicators)
    gram = design.T @ design
    # Holding the heaviest cell's levels still leaves only the freedom that the cells give.
    gram += np.diag(design[cells[weight].to_numpy().argmax()])
    sizes, directions = np.linalg.eigh(gram)
    free = np.abs(directions[:, sizes < 1e-8]).sum(axis=1) > 1e-6
    return levels.filter(pl.Series(free))


def _weighed(cells: pl.DataFrame, variables: Sequence[str], weight: str) -> pl.DataFrame:
    """The cells that count, in an order that does not depend on the one they came in."""
    weights = cells[weight].cast(pl.Float64).to_numpy()
    if not ((weights >= 0).all() and np.isfinite(weights).all() and weights.any()):
        raise MethodError("relativities need weights of 0 or more, and some above 0")
    if any(cells[variable].has_nulls() for variable in variables):
        raise MethodError("every cell needs a level of each rating variable")
    return cells.filter(pl.col(weight) > 0).sort(variables)


def _encoded(cells: pl.DataFrame, variables: Sequence[str]) -> tuple[pl.DataFrame, list[Positions]]:
    """All levels, and for each variable the position of each cell's level among its own."""
    levels = pl.concat(
        cells.select(variable=pl.lit(name), level=pl.col(name).unique().sort().cast(pl.String))
        for name in variables
    )
    return levels, [cells[name].rank("dense").to_numpy().astype(np.intp) - 1 for name in variables]


def _iterated(
    positions: Sequence[Positions], ratios: Floats, weights: Floats, fit: Fit, max_iterations: int
) -> list[Floats]:
    """Solves for one variable at a time, from all ones, until nothing moves."""
    factors = [np.ones(at.max() + 1) for at in positions]
    by_cell = np.ones((len(positions), len(ratios)))
    move = np.inf
    for _ in range(max_iterations):
        move = 0.0
        for index, at in enumerate(positions):
            by_cell[index] = 1
            others = by_cell.prod(axis=0)
            pull = weights**2 * others if fit == "least_squares" else weights
            observed, expected = np.bincount(at, pull * ratios), np.bincount(at, pull * others)
            old = factors[index]
            new = np.divide(observed, expected, out=old.copy(), where=expected > 0)
            move = max(move, (np.abs(new - old) / np.maximum(old, 1)).max())
            factors[index], by_cell[index] = new, new[at]
        if move < TOLERANCE:
            return factors
    raise MethodError(
        f"the relativities do not converge: after {max_iterations:,} iterations "
        f"one still moves by {move:.1e}"
    )
