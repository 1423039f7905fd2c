"""Multivariate relativities from cells: Bailey's balance fit, and GLMs through glum."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import Literal

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ratemaking_assets.methods import MethodError
from ratemaking_assets.methods.relativities import confounded_levels, fit_relativities
from ratemaking_assets.problems import listed
from ratemaking_assets.rating.experience import Cells

Model = Literal["balance", "poisson", "frequency_severity", "tweedie"]
Floats = NDArray[np.float64]
POISSON, GAMMA = 1.0, 2.0  # as powers of the Tweedie variance
FEW_CELLS = 5000
TOLERANCE = 1e-10  # of glum's gradient; its default would leave errors in the third place


@dataclass(frozen=True)
class Fit:
    """For each table and level: the relativity, and the standard error of its logarithm.

    Both are NaN for a level that is not fitted. The base level keeps its present factor.
    """

    relativities: list[Floats]
    errors: list[Floats]

    def of_cell(self, number: int) -> pl.Expr:
        return pl.lit(pl.Series(self.relativities[number])).gather(pl.col(f"row_{number}"))


def base_levels(levels: pl.DataFrame) -> pl.DataFrame:
    """Adds `is_base`: of the levels with losses, that with a factor of 1 or else most exposure."""
    ranks = [pl.col("losses") > 0, pl.col("present") == 1, "exposure", "level"]
    base = pl.col("level").sort_by(ranks).last().over("segment", "variable")
    return levels.with_columns(is_base=pl.col("level") == base)


def fit_cells(cells: Cells, model: Model, power: float, fixed: Sequence[str] = ()) -> Fit:
    """The `fixed` variables, discounts and interpolated curves enter at their present values."""
    levels = base_levels(cells.by_level())
    free = [at for at, table in enumerate(cells.tables) if table.name not in fixed]
    names = [f"row_{at}" for at in free]
    response = "claims" if model == "poisson" else "losses"
    fitted_part = prod(map(cells.factor, free), start=pl.col("exposure"))
    rows = (
        cells.rows.filter(pl.col("rated_exposure") > 0)
        .with_columns(offset=(pl.col("rated_exposure") / fitted_part).round_sig_figs(9))
        .group_by(*names, "offset", maintain_order=True)
        .agg(pl.col("exposure", "claims", "losses").sum())
        .with_columns(pl.col("losses").clip(lower_bound=0))
    )
    # A level without losses would be fitted as 0, and says nothing about the others.
    rows = rows.filter(True, *(pl.col(response).sum().over(name) > 0 for name in names))
    relativities = [np.full(len(table.levels), np.nan) for table in cells.tables]
    errors = [blank.copy() for blank in relativities]
    if not free or rows.is_empty():
        return Fit(relativities, errors)
    _require_separable(cells, rows, free)
    bases: list[int] = []
    for at, name in zip(free, names, strict=True):
        base = levels.filter("is_base", variable=cells.tables[at].variable)["row"].item()
        bases.append(base if base in rows[name] else min(rows[name]))
    logs, variances = _fitted(rows, names, bases, model, power)
    for at, base, log, variance in zip(free, bases, logs, variances, strict=True):
        relativities[at][list(log)] = np.exp(list(log.values())) * cells.tables[at].values[base]
        errors[at][list(variance)] = np.sqrt(list(variance.values()))
    return Fit(relativities, errors)


def lift(
    cells: Cells, model: Model, power: float, fixed: Sequence[str], groups: int
) -> pl.DataFrame:
    """The held-out cells in `group`s of equal exposure, ranked by a fit to the other cells.

    `actual`, `indicated` and `present` are amounts, with the same total.
    """
    held_out = cells.rows.filter("held_out", pl.col("exposure") > 0)
    others = Cells(cells.segment, cells.tables, cells.rows.filter(~pl.col("held_out")))
    try:
        fit = fit_cells(others, model, power, fixed)
    except MethodError:  # the whole may be fitted where a part cannot
        return pl.DataFrame()
    changes = ((fit.of_cell(at) / cells.factor(at)).fill_nan(1) for at in range(len(cells.tables)))
    actual, exposure = pl.col("claims" if model == "poisson" else "losses"), pl.col("exposure")
    if held_out.select(actual.sum() <= 0).item():
        return pl.DataFrame()
    predicted = pl.col("indicated", "present")
    middle = (exposure.cum_sum() - exposure / 2) / exposure.sum()
    return (
        held_out.select(
            exposure,
            actual=actual,
            indicated=prod(changes, start=pl.col("rated_exposure")),
            present="rated_exposure",
        )
        .sort(pl.col("indicated") / exposure, maintain_order=True)
        .with_columns(predicted * pl.col("actual").sum() / predicted.sum())
        .group_by(group=(middle * groups).cast(pl.Int64) + 1, maintain_order=True)
        .sum()
    )


def _confounded(rows: pl.DataFrame, names: Sequence[str], weight: str) -> pl.DataFrame:
    """If a few cells that have every level can tell the levels apart, so can all the cells."""
    has_new_level = pl.any_horizontal(pl.col(name).is_first_distinct() for name in names)
    few = pl.concat([rows.filter(has_new_level), rows.sample(min(len(rows), FEW_CELLS), seed=0)])
    tied = confounded_levels(few, names, weight)
    return tied if tied.is_empty() else confounded_levels(rows, names, weight)


def _require_separable(cells: Cells, rows: pl.DataFrame, free: Sequence[int]) -> None:
    tied = _confounded(rows, [f"row_{at}" for at in free], "exposure")
    if not tied.is_empty():
        tables = {f"row_{at}": cells.tables[at] for at in free}
        names = [
            f"{tables[name].variable} {tables[name].levels[int(row)]}"
            for name, row in tied.select("variable", "level").iter_rows()
        ]
        raise MethodError(
            f"in {cells.segment}, the experience cannot tell these levels apart: {listed(names)}. "
            "Put one of their variables in relativities.fixed"
        )


Estimates = list[dict[int, float]]  # for each variable, by the level's row


def _fitted(
    rows: pl.DataFrame, names: Sequence[str], bases: Sequence[int], model: Model, power: float
) -> tuple[Estimates, Estimates]:
    """The logarithm of each relativity to its base level, and its variance."""
    if model == "balance":
        return _balance(rows, names, bases), [{} for _ in names]
    if model == "tweedie":
        return _glm(rows, names, bases, "losses", "exposure", power)
    logs, variances = _glm(rows, names, bases, "claims", "exposure", POISSON)
    if model == "poisson":
        return logs, variances
    # A fixed factor is for the pure premium, so it is an offset in only one of the two models.
    claimed = rows.filter(pl.col("claims") > 0, pl.col("losses") > 0).with_columns(offset=1.0)
    if any(claimed[name].n_unique() < rows[name].n_unique() for name in names):
        raise MethodError("a level has losses and no claims, so its severity cannot be fitted")
    if not _confounded(claimed, names, "claims").is_empty():
        raise MethodError("too few cells have claims to fit severities: use the tweedie method")
    severity_logs, severity_variances = _glm(claimed, names, bases, "losses", "claims", GAMMA)
    return _added(logs, severity_logs), _added(variances, severity_variances)


def _added(first: Estimates, second: Estimates) -> Estimates:
    pairs = zip(first, second, strict=True)
    return [{row: one[row] + other[row] for row in one} for one, other in pairs]


def _balance(rows: pl.DataFrame, names: Sequence[str], bases: Sequence[int]) -> Estimates:
    weighted = (
        rows.group_by(names)
        .agg(pl.col("losses").sum(), weight=pl.col("exposure").dot("offset"))
        .with_columns(ratio=pl.col("losses") / pl.col("weight"))
    )
    fitted = fit_relativities(weighted, names, "ratio", "weight", "balance")
    logs = []
    for name, base in zip(names, bases, strict=True):
        own = fitted.filter(variable=name).select(pl.col("level").cast(pl.Int64), "relativity")
        relativities = dict(own.iter_rows())
        logs.append({row: np.log(of / relativities[base]) for row, of in relativities.items()})
    return logs


def _glm(
    rows: pl.DataFrame,
    names: Sequence[str],
    bases: Sequence[int],
    amount: str,
    weight: str,
    power: float,
) -> tuple[Estimates, Estimates]:
    """A log link on `amount` per `weight`. Beyond Poisson, the dispersion is Pearson's."""
    try:
        import glum  # type: ignore[import-untyped, import-not-found, unused-ignore]
        import pandas as pd  # type: ignore[import-untyped, import-not-found, unused-ignore]
    except ImportError:
        raise MethodError(
            'a GLM needs glum: in the project\'s folder, run pip install ".[glm]"'
        ) from None

    levels = [
        [base, *sorted(set(rows[name].unique()) - {base})]
        for name, base in zip(names, bases, strict=True)
    ]
    varying = {
        name: pd.Categorical(rows[name].to_numpy(), categories=own)
        for name, own in zip(names, levels, strict=True)
        if len(own) > 1
    }
    coefficients = variances = np.zeros(0)
    if varying:
        design, weights = pd.DataFrame(varying), rows[weight].to_numpy()
        observed, offset = rows[amount].to_numpy() / weights, np.log(rows["offset"].to_numpy())
        # At a mean of 1, the tolerance means the same for dollars as for claims.
        scale = 1 if power == POISSON else np.average(observed, weights=weights)
        model = glum.GeneralizedLinearRegressor(
            family=glum.TweedieDistribution(power),
            link="log",
            alpha=0,
            drop_first=True,
            solver="irls-ls",
            gradient_tol=TOLERANCE,
        )
        model.fit(design, observed / scale, sample_weight=weights, offset=offset)
        if model.n_iter_ >= model.max_iter:
            raise MethodError(f"the GLM of {amount} does not converge")
        fitted = model.predict(design, offset=offset)
        freedom = len(rows) - len(model.coef_) - 1
        pearson = float(weights @ ((observed / scale - fitted) ** 2 / fitted**power))
        dispersion = 1 if power == POISSON else pearson / freedom if freedom > 0 else np.nan
        coefficients = model.coef_
        variances = dispersion * _unit_variances(varying, weights * fitted ** (2 - power))
    ends = np.cumsum([len(own) - 1 for own in levels])[:-1]
    logs, errors = (
        [
            dict(zip(own, [0.0, *part], strict=True))
            for own, part in zip(levels, np.split(of, ends), strict=True)
        ]
        for of in (coefficients, variances)
    )
    return logs, errors


def _unit_variances(columns: dict[str, object], weights: Floats) -> Floats:
    """The diagonal of the inverse of Fisher's information.

    glum's own has a correction for the number of rows, which would depend on the size of the cells.
    """
    import tabmat  # type: ignore[import-untyped, import-not-found, unused-ignore]

    blocks = [tabmat.CategoricalMatrix(column, drop_first=True) for column in columns.values()]
    design = tabmat.SplitMatrix([tabmat.DenseMatrix(np.ones((len(weights), 1))), *blocks])
    variances: Floats = np.linalg.inv(design.sandwich(weights)).diagonal()[1:]
    return variances
