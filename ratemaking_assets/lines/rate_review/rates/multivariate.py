"""Relativities of all variables fitted together, and a test of the fit on held-out data."""

from typing import cast, get_args

import polars as pl

from ratemaking_assets.formulas import Rows, exp, opaque, rows_of
from ratemaking_assets.graph import Chart, Review, exhibit
from ratemaking_assets.lines.rate_review.rates.cells import CELLS, experience_cells
from ratemaking_assets.lines.rate_review.rates.one_way import LEVEL, STAGE
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.rating.experience import Cells
from ratemaking_assets.rating.fits import Model, fit_cells, lift
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.rate_review.rates import MultivariateRelativities, RelativityLift

LIFT_GROUPS = 10
FITS = {
    "balance": "fitted by the balance principle",
    "poisson": "from a Poisson GLM of frequency",
    "frequency_severity": "from a Poisson GLM of frequency and a gamma GLM of severity",
    "tweedie": "from a Tweedie GLM of pure premium",
}


@exhibit(
    MultivariateRelativities,
    stage=STAGE,
    headline=pl.col("indicated").max(),
    spans=CELLS,
)
def multivariate_relativities(
    rating_factors: Rows, book: Book | None, settings: RateReviewSettings, review: Review
) -> Rows:
    """A multiplicative model of all variables at once, fitted to the cells of their levels.

    Fixed variables, discounts and interpolated factors enter at their present values, as offsets.
    """
    options, parts = settings.relativities, []
    for cells in _cells_to_fit(book, settings, review):
        fit = fit_cells(cells, cast(Model, options.method), options.tweedie_power, options.fixed)
        parts += [
            pl.DataFrame({"level": table.levels, "fitted": fitted, "error": errors})
            .fill_nan(None)
            .with_columns(segment=pl.lit(cells.segment), variable=pl.lit(table.variable))
            for table, fitted, errors in zip(
                cells.tables, fit.relativities, fit.errors, strict=True
            )
            if table.name not in options.fixed
        ]
    if not parts:
        return rows_of(MultivariateRelativities.no_rows())
    # The solver stops within a tolerance, so later digits are noise.
    fitted = pl.concat(parts).with_columns(pl.col("fitted", "error").round(8))
    rows = rows_of(fitted.select(LEVEL))
    rows.present = rating_factors.factor
    rows.indicated = opaque(fitted.select(*LEVEL, "fitted"), FITS[options.method], rating_factors)
    if options.method != "balance":
        rows.standard_error = opaque(fitted.select(*LEVEL, "error"), "from the GLM", rating_factors)
        rows.lower_bound = rows.indicated / exp(2 * rows.standard_error)
        rows.upper_bound = rows.indicated * exp(2 * rows.standard_error)
    return rows


@exhibit(
    RelativityLift,
    stage=STAGE,
    title="Lift on held-out data",
    headline=pl.col("actual").max(),
    chart=Chart("line", x="group", y=("actual", "indicated", "present"), by=("segment",)),
    spans=CELLS,
)
def relativity_lift(
    book: Book | None, settings: RateReviewSettings, review: Review
) -> pl.DataFrame:
    """The model is fitted again without part of the data, which it then ranks into ten groups.

    From records, the latest year is held out. From a table, a fifth of the policies or cells are.
    """
    options, parts = settings.relativities, [RelativityLift.no_rows()]
    amounts, exposure = pl.col("actual", "indicated", "present"), pl.col("exposure")
    for cells in _cells_to_fit(book, settings, review):
        model = cast(Model, options.method)
        if len(groups := lift(cells, model, options.tweedie_power, options.fixed, LIFT_GROUPS)):
            relative = (amounts / exposure / (amounts.sum() / exposure.sum())).round(8)
            parts.append(groups.with_columns(relative, segment=pl.lit(cells.segment)))
    return pl.concat(parts, how="diagonal_relaxed")


def _cells_to_fit(book: Book | None, settings: RateReviewSettings, review: Review) -> list[Cells]:
    if (method := settings.relativities.method) not in get_args(Model):
        return []
    cells = experience_cells(book, settings, review)
    if method in ("poisson", "frequency_severity") and any(
        of.rows["claims"].has_nulls() for of in cells
    ):
        cause, fix = f"it is blank, and the method {method} needs it", "Fill it in."
        raise InputError(Problem(cause, fix, "rating_cells", "claims"))
    return cells
