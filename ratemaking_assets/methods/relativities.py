"""Multiplicative relativities for any number of rating variables, fitted together."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Annotated, Literal

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ratemaking_assets.methods import MethodError
from ratemaking_assets.methods.arguments import (
    NUMBER,
    REQUIRED,
    ColumnCheck,
    Names,
    Number,
    as_names,
    checked,
    columns,
    keys,
)
from ratemaking_assets.methods.means import weighted_mean
from ratemaking_assets.problems import listed

Fit = Literal["least_squares", "balance"]
Floats = NDArray[np.float64]
Positions = NDArray[np.intp]
LEVEL = ["variable", "level"]
TOLERANCE, MAX_ITERATIONS = 1e-12, 10_000
# Squared weights can make convergence slow, so later iterations add a Gauss-Newton step.
FIRST_NEWTON_STEP = 100
DIVERGED = 1e6  # the ratio between two levels of a variable


@checked
def fit_relativities(
    cells: pl.DataFrame,
    variables: Names,
    ratio: str,
    weight: str,
    fit: Fit = "least_squares",
    max_iterations: Annotated[int, Number(low=1, whole=True).scalar] = MAX_ITERATIONS,
) -> pl.DataFrame:
    """The `relativity` of each `variable` and `level` that has weight; a variable averages 1.

    `least_squares` minimizes Σ (weight × (ratio − product))². `balance` is Bailey's minimum bias
    method: at every level, Σ weight × product = Σ weight × ratio.
    """
    cells = columns(_weighted_cells(cells, variables, weight), {ratio: NUMBER})
    ratios, weights = (cells[name].cast(pl.Float64).to_numpy() for name in (ratio, weight))
    if not ((ratios >= 0).all() and ratios.any()):
        raise MethodError("relativities need ratios of 0 or more, and some above 0")
    weights = weights / weights.sum()
    levels, positions = _encoded(cells, variables)
    factors = _iterated(positions, ratios / (weights @ ratios), weights, fit, max_iterations)
    relativities = [
        factor / (weights @ factor[at]) for factor, at in zip(factors, positions, strict=True)
    ]
    return levels.with_columns(relativity=np.concatenate(relativities))


@checked
def level_sums(
    cells: pl.DataFrame, variables: Names, *columns: Annotated[str, as_names]
) -> pl.DataFrame:
    """The sums of those columns for each `variable` and `level`."""
    cells = _with_levels(cells, variables, dict.fromkeys(columns, REQUIRED))
    return pl.concat(
        cells.group_by(variable=pl.lit(name), level=_level(name), maintain_order=True).agg(
            pl.col(columns).sum()
        )
        for name in variables
    )


@checked
def cell_product(levels: pl.DataFrame, relativity: str, variables: Names) -> pl.Expr:
    """The product of a cell's relativities for those variables."""
    levels = columns(levels, {**keys(LEVEL), relativity: NUMBER}, unique=LEVEL)
    product = pl.lit(1.0)
    for variable in variables:
        own = levels.filter(pl.col("variable") == variable)
        lookup = partial(_looked_up, variable, own["level"].cast(pl.String), own[relativity])
        product *= _level(variable).map_batches(lookup, pl.Float64, is_elementwise=True)
    return product


@checked
def balanced(
    levels: pl.DataFrame, relativity: str, cells: pl.DataFrame, weight: str
) -> pl.DataFrame:
    """Adds `balanced`: the relativities, scaled so that their product averages 1 over the cells.

    Each variable is scaled to an average of 1. The remaining off-balance is then spread equally
    over the variables that have more than one level.
    """
    levels = columns(levels, {**keys(LEVEL), relativity: Number(low=0)}, unique=LEVEL)
    variables = levels["variable"].unique(maintain_order=True).to_list()
    cells = _with_weights(cells, variables, weight).filter(pl.col(weight) > 0)

    def average(of: pl.DataFrame, column: str, among: list[str]) -> float:
        mean = cells.select(weighted_mean(cell_product(of, column, among), weight)).item()
        if not mean:
            raise MethodError(f"the relativities of {listed(among)} are missing or average 0")
        return float(mean)

    means = {variable: average(levels, relativity, [variable]) for variable in variables}
    mean = pl.col("variable").cast(pl.String).replace_strict(means)
    levels = levels.with_columns(balanced=pl.col(relativity) / mean)
    off_balance = average(levels, "balanced", variables)
    varies = pl.len().over("variable") > 1
    share = varies / pl.col("variable").filter(varies).n_unique().clip(lower_bound=1)
    return levels.with_columns(pl.col("balanced") / pl.lit(off_balance) ** share)


@checked
def confounded_levels(cells: pl.DataFrame, variables: Names, weight: str) -> pl.DataFrame:
    """Levels that occur only together, so that the data determine only their product."""
    cells = _weighted_cells(cells, variables, weight)
    levels, positions = _encoded(cells, variables)
    indices = _indices(positions)
    overlaps = _overlaps(indices, np.ones(len(cells)))
    # Fixing the levels of the largest cell removes the scaling that every fit leaves free.
    base = indices[:, cells[weight].to_numpy().argmax()]
    overlaps[base, base] += 1
    sizes, directions = np.linalg.eigh(overlaps)
    free = np.abs(directions[:, sizes < 1e-8]).sum(axis=1) > 1e-6
    return levels.filter(pl.Series(free))


def _level(variable: str) -> pl.Expr:
    """Levels are text, so that variables of any type share one column."""
    return pl.col(variable).cast(pl.String)


def _looked_up(
    variable: str, levels: pl.Series, relativities: pl.Series, wanted: pl.Series
) -> pl.Series:
    for level in wanted.filter(~wanted.is_in(levels.implode()).fill_null(False)).head(1):
        raise MethodError(f"there is no relativity for {variable} {level}")
    return wanted.replace_strict(levels, relativities, return_dtype=pl.Float64)


def _with_levels(
    cells: pl.DataFrame, variables: Sequence[str], amounts: Mapping[str, ColumnCheck]
) -> pl.DataFrame:
    if not variables or set(variables) & set(amounts):
        raise MethodError("relativities need rating variables, other than the amounts")
    return columns(cells, {**keys(variables), **amounts})


def _with_weights(cells: pl.DataFrame, variables: Sequence[str], weight: str) -> pl.DataFrame:
    cells = _with_levels(cells, variables, {weight: REQUIRED}).cast({weight: pl.Float64})
    if (cells[weight] < 0).any() or not (cells[weight] > 0).any():
        raise MethodError("relativities need weights of 0 or more, and some above 0")
    return cells


def _weighted_cells(cells: pl.DataFrame, variables: Sequence[str], weight: str) -> pl.DataFrame:
    """The cells that have weight, sorted so that the order of the input changes nothing."""
    return _with_weights(cells, variables, weight).filter(pl.col(weight) > 0).sort(variables)


def _encoded(cells: pl.DataFrame, variables: Sequence[str]) -> tuple[pl.DataFrame, list[Positions]]:
    """All levels, and for each variable the position of each cell's level among its own."""
    levels = pl.concat(
        cells.select(variable=pl.lit(name), level=pl.col(name).unique().sort().cast(pl.String))
        for name in variables
    )
    return levels, [cells[name].rank("dense").to_numpy().astype(np.intp) - 1 for name in variables]


def _indices(positions: Sequence[Positions]) -> Positions:
    """The same positions among all levels: a row for each variable, a column for each cell."""
    starts = np.cumsum([0, *(at.max() + 1 for at in positions[:-1])])
    return np.array([at + start for at, start in zip(positions, starts, strict=True)])


def _overlaps(indices: Positions, weights: Floats) -> Floats:
    """For each pair of levels, the weight of the cells that have both."""
    overlaps = np.zeros((indices.max() + 1,) * 2)
    np.add.at(overlaps, (indices[:, None], indices[None, :]), weights)
    return overlaps


def _iterated(
    positions: Sequence[Positions], ratios: Floats, weights: Floats, fit: Fit, max_iterations: int
) -> list[Floats]:
    """Solves for one variable at a time, from all ones, until all converge."""
    indices = _indices(positions)
    joined = np.ones(indices.max() + 1)
    factors = np.split(joined, indices.min(axis=1)[1:])  # views, a variable each
    others_of = [np.delete(indices, index, axis=0) for index in range(len(indices))]
    for iteration in range(max_iterations):
        before = joined.copy()
        if iteration >= FIRST_NEWTON_STEP and iteration % 10 == 0:
            joined *= _newton_step(joined, indices, ratios, weights, fit)
        for factor, at, other_indices in zip(factors, positions, others_of, strict=True):
            others = joined[other_indices].prod(axis=0)
            influence = weights**2 * others if fit == "least_squares" else weights
            observed, expected = (
                np.bincount(at, influence * ratios),
                np.bincount(at, influence * others),
            )
            np.divide(observed, expected, out=factor, where=expected > 0)
        has_converged = (np.abs(joined - before) <= TOLERANCE * np.maximum(before, 1)).all()
        if (has_converged or iteration % 10 == 0) and any(map(_diverges, factors)):
            raise MethodError("the relativities do not converge: some grow without limit")
        if has_converged:
            return factors
    raise MethodError(f"the relativities do not converge in {max_iterations:,} iterations")


def _diverges(factor: Floats) -> bool:
    return bool(factor.max() > DIVERGED * factor[factor > 0].min())


def _newton_step(
    factors: Floats, indices: Positions, ratios: Floats, weights: Floats, fit: Fit
) -> Floats:
    """A Gauss-Newton step in the logs of all factors at once, halved until the fit is no worse."""

    def misfit(products: Floats) -> float:
        if fit == "least_squares":
            return float(((weights * (ratios - products)) ** 2).sum())
        return float(weights @ (products - ratios * np.log(np.where(ratios > 0, products, 1))))

    products = factors[indices].prod(axis=0)
    influence = weights**2 * products if fit == "least_squares" else weights
    slope = np.bincount(indices.ravel(), np.tile(influence * (ratios - products), len(indices)))
    curvature = _overlaps(indices, influence * products)
    scale = np.sqrt(np.where(curvature.diagonal() > 0, curvature.diagonal(), 1))
    step = np.linalg.lstsq(curvature / np.outer(scale, scale), slope / scale, 1e-13)[0] / scale
    step /= max(np.abs(step).max(), 1)
    for _ in range(10):
        change: Floats = np.exp(step)
        if misfit(products * change[indices].prod(axis=0)) <= misfit(products) * (1 + 1e-15):
            return change
        step /= 2
    return np.ones_like(factors)
