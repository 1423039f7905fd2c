"""The credibility constant K of each pool of cells: supplied, or estimated from yearly ratios."""

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, rows_of, worded
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.commercial_property.exhibits.caps import final_caps
from ratemaking_assets.lines.commercial_property.exhibits.cells import CELL, PACKAGE, POOL, STAGE
from ratemaking_assets.lines.commercial_property.inputs.cell_rules import ungrouped_types
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.methods.empirical_bayes import buhlmann_straub
from ratemaking_assets.methods.means import weighted_mean
from ratemaking_assets.problems import InputError
from ratemaking_assets.schemas.commercial_property.exhibits import relativities as schemas
from ratemaking_assets.schemas.fields import LARGEST


@exhibit(
    schemas.PoolConstants,
    stage=STAGE,
    title="Credibility constants from yearly cell experience",
    headline=pl.col("k").max().fill_null(0).alias("largest_k"),
)
def estimated_constants(
    yearly_cell_experience: pl.DataFrame,
    cell_experience: Rows,
    classes: Rows,
    territories: Rows,
    package_factors: Rows,
    settings: PropertySettings,
    rounded: Rounded,
) -> pl.DataFrame:
    """Bühlmann-Straub estimates of each pool's K: the within variance over the between variance.

    With P for loss costs and R for ratios, the within variance is Σ P (a year's R − its cell's)² /
    Σ (a cell's years − 1). The between variance is (Σ P (a cell's R − the pool's)² − (cells − 1) ×
    the within variance) / (Σ P − Σ P² / Σ P), over the cells. If packages are capped, K is
    estimated again on the merged cells.
    """
    years = yearly_cell_experience.filter(pl.col("loss_costs") > 0).with_columns(
        experience_ratio=pl.col("adjusted_losses") / pl.col("loss_costs")
    )
    return estimate(
        years, cell_experience, classes, territories, package_factors, settings, rounded
    )


@exhibit(
    schemas.CredibilityConstants,
    stage=STAGE,
    title="Credibility constants by pool",
    headline=pl.col("k").max(),
)
def credibility_constants(cell_credibility: Rows, estimated_constants: Rows) -> Rows:
    """The K of each pool of cells. A segment without pools keeps each cell's own ratio.

    Where the cells differ no more than by chance, K is set so that credibility is at its minimum.
    """
    given, supplied = cell_credibility, set(cell_credibility.frame["segment"])
    is_supplied = pl.col("segment").is_in(supplied)
    estimates = estimated_constants.where(~is_supplied)
    rows = rows_of(given.distinct(*POOL), estimates.distinct(*POOL))
    own = rows.where(is_supplied)
    own.k = given.k.or_else(given.implied_k)
    own.k_after_cap = given.k_after_cap.or_else(given.implied_k_after_cap)
    for column, run in (("k", "first"), ("k_after_cap", "capped")):
        found = estimates.where(run=run)
        rows.label(has_run=pl.lit(_is_among(rows.frame, found.frame)))
        rows.where(pl.col("has_run"))[column] = worded(found.k.or_else(LARGEST), "{k}", k=found.k)
    # A pool that only a capped package brings cells to has no first estimate.
    rows.where(pl.col("k").is_null()).k = rows.k_after_cap
    return rows


def estimate(
    years: pl.DataFrame,
    cells: Rows,
    classes: Rows,
    territories: Rows,
    package_factors: Rows,
    settings: PropertySettings,
    rounded: Rounded,
) -> pl.DataFrame:
    """The estimates from each cell's yearly `loss_costs` and `experience_ratio`."""
    if years.is_empty():
        return schemas.PoolConstants.no_rows()
    if problems := list(ungrouped_types(years, settings)):
        raise InputError(*problems)

    def constants_under(caps: pl.DataFrame) -> Rows:
        k = pl.col("k").fill_null(LARGEST)
        return rows_of(_under(caps, years, settings).select(*POOL, k, k_after_cap=k), keys=POOL)

    pooled = cells.where(pl.col("segment").is_in(set(years["segment"])))
    caps = final_caps(
        pooled, constants_under, classes, territories, package_factors, settings, rounded
    )
    first = _under(caps.clear(), years, settings).with_columns(run=pl.lit("first"))
    last = _under(caps, years.join(caps, on="segment", how="semi"), settings)
    return pl.concat([first, last.with_columns(run=pl.lit("capped"))])


def _under(caps: pl.DataFrame, years: pl.DataFrame, settings: PropertySettings) -> pl.DataFrame:
    """The estimates, with each capped package's experience at its limit and counted as monoline."""
    scale, monoline = pl.col("scale"), pl.lit(settings.relativities.monoline_policy_type)
    return (
        years.join(caps.select(*PACKAGE, scale), on=PACKAGE, how="left", maintain_order="left")
        .with_columns(
            pl.col("loss_costs") * scale.fill_null(1),
            pl.col("experience_ratio") / scale.fill_null(1),
            policy_type=pl.when(scale.is_null()).then("policy_type").otherwise(monoline),
        )
        .group_by(*CELL, "year", maintain_order=True)
        .agg(weighted_mean("experience_ratio", "loss_costs"), pl.col("loss_costs").sum())
        .with_columns(policy_group=settings.relativities.policy_group)
        .pipe(buhlmann_straub, ["policy_type", "class"], "experience_ratio", "loss_costs", POOL)
        .with_columns(pl.col("k").clip(upper_bound=LARGEST), cells="risks")
    )


def _is_among(pools: pl.DataFrame, others: pl.DataFrame) -> pl.Series:
    known = set(others.select(POOL).rows())
    return pl.Series([pool in known for pool in pools.select(POOL).rows()], dtype=pl.Boolean)
