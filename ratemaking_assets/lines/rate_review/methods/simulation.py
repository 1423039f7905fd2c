"""A seeded simulation of indicated changes."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import log1p, sqrt
from random import Random
from statistics import NormalDist

import polars as pl

from ratemaking_assets.methods.means import TOTAL


@dataclass(frozen=True)
class Estimate:
    change: float
    sensitivity: float  # the move in the change if the projected losses were doubled
    variation: float  # the coefficient of variation of the projected losses
    weight: float


def simulated_changes(estimates: Mapping[str, Estimate], draws: int, seed: int) -> pl.DataFrame:
    """A column of changes for each name, and their weighted `total`.

    Losses are lognormal around their estimate.
    Each name has its own stream of draws, so adding one leaves the others as they were.
    """
    normal = NormalDist()
    # Evenly spaced quantiles, shuffled, need far fewer draws than independent ones.
    scores = [normal.inv_cdf((draw + 0.5) / draws) for draw in range(draws)]
    columns = {}
    for name, estimate in estimates.items():
        stream = Random(f"{seed}:{name}")
        shuffled = pl.Series(scores).gather(pl.Series([stream.random() for _ in scores]).arg_sort())
        sigma = sqrt(log1p(estimate.variation**2))
        factor = (shuffled * sigma - sigma**2 / 2).exp()
        columns[name] = estimate.change + estimate.sensitivity * (factor - 1)
    weights = {name: estimate.weight for name, estimate in estimates.items()}
    total = pl.sum_horizontal(column * weights[name] for name, column in columns.items())
    return pl.DataFrame(columns).with_columns((total / sum(weights.values())).alias(TOTAL))


def central_range(changes: pl.Series, probability: float) -> tuple[float, float]:
    low, high = (changes.quantile((1 + side * probability) / 2, "linear") for side in (-1, 1))
    return float(low or 0), float(high or 0)
