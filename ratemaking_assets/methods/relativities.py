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
TOLERANCE, MAX_ITERATIONS = 1e-12, 10_000
# Squared weights can make the iteration crawl. From here on, every tenth one starts with a leap.
FIRST_LEAP = 100
RUNAWAY = 1e6  # between two levels of a variable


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
    columns = _columns(positions)
    overlaps = _overlaps(columns, np.ones(len(cells)))
    # Holding the heaviest cell's levels still leaves only the freedom that the cells give.
    held = columns[:, cells[weight].to_numpy().argmax()]
    overlaps[held, held] += 1
    sizes, directions = np.linalg.eigh(overlaps)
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


def _columns(positions: Sequence[Positions]) -> Positions:
    """The same positions among all levels: a row for each variable, a column for each cell."""
    starts = np.cumsum([0, *(at.max() + 1 for at in positions[:-1])])
    return np.array([at + start for at, start in zip(positions, starts, strict=True)])


def _overlaps(columns: Positions, weights: Floats) -> Floats:
    """For each pair of levels, the weight of the cells that have both."""
    overlaps = np.zeros((columns.max() + 1,) * 2)
    np.add.at(overlaps, (columns[:, None], columns[None, :]), weights)
    return overlaps


def _iterated(
    positions: Sequence[Positions], ratios: Floats, weights: Floats, fit: Fit, max_iterations: int
) -> list[Floats]:
    """Solves for one variable at a time, from all ones, until nothing moves."""
    columns = _columns(positions)
    joined = np.ones(columns.max() + 1)
    factors = np.split(joined, columns.min(axis=1)[1:])  # views, a variable each
    others_of = [np.delete(columns, index, axis=0) for index in range(len(columns))]
    for iteration in range(max_iterations):
        before = joined.copy()
        if iteration >= FIRST_LEAP and iteration % 10 == 0:
            joined *= _leap(joined, columns, ratios, weights, fit)
        for factor, at, other_columns in zip(factors, positions, others_of, strict=True):
            others = joined[other_columns].prod(axis=0)
            pull = weights**2 * others if fit == "least_squares" else weights
            observed, expected = np.bincount(at, pull * ratios), np.bincount(at, pull * others)
            np.divide(observed, expected, out=factor, where=expected > 0)
        is_settled = (np.abs(joined - before) <= TOLERANCE * np.maximum(before, 1)).all()
        if (is_settled or iteration % 10 == 0) and any(map(_runs_away, factors)):
            raise MethodError("the relativities do not converge: some grow without limit")
        if is_settled:
            return factors
    raise MethodError(f"the relativities do not converge in {max_iterations:,} iterations")


def _runs_away(factor: Floats) -> bool:
    return bool(factor.max() > RUNAWAY * factor[factor > 0].min())


def _leap(factors: Floats, columns: Positions, ratios: Floats, weights: Floats, fit: Fit) -> Floats:
    """A Gauss-Newton step in the logs of all factors at once, shortened until it does no harm."""

    def misfit(products: Floats) -> float:
        if fit == "least_squares":
            return float(((weights * (ratios - products)) ** 2).sum())
        return float(weights @ (products - ratios * np.log(np.where(ratios > 0, products, 1))))

    products = factors[columns].prod(axis=0)
    pull = weights**2 * products if fit == "least_squares" else weights
    slope = np.bincount(columns.ravel(), np.tile(pull * (ratios - products), len(columns)))
    curvature = _overlaps(columns, pull * products)
    scale = np.sqrt(np.where(curvature.diagonal() > 0, curvature.diagonal(), 1))
    step = np.linalg.lstsq(curvature / np.outer(scale, scale), slope / scale, 1e-13)[0] / scale
    step /= max(np.abs(step).max(), 1)
    for _ in range(10):
        leap: Floats = np.exp(step)
        if misfit(products * leap[columns].prod(axis=0)) <= misfit(products) * (1 + 1e-15):
            return leap
        step /= 2
    return np.ones_like(factors)
