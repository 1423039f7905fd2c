"""The rating cells from the records, and the credibility constants that their years give."""

from functools import partial

import polars as pl

from ratemaking_assets.graph import derives, exhibit
from ratemaking_assets.lines.commercial_property.exhibits.analyses import moved_to_monoline
from ratemaking_assets.lines.commercial_property.exhibits.caps import policy_type_run, settled_caps
from ratemaking_assets.lines.commercial_property.exhibits.cells import CELL, POOL, rating_cells
from ratemaking_assets.lines.commercial_property.exhibits.statewide import frequency_factor
from ratemaking_assets.lines.commercial_property.inputs.cell_rules import ungrouped_types
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_1, IN_GROUP_2, YEAR
from ratemaking_assets.lines.commercial_property.records.sums import (
    LOADED_LOSSES,
    with_replacements,
)
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.methods.empirical_bayes import buhlmann_straub
from ratemaking_assets.methods.means import weighted_mean
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError
from ratemaking_assets.schemas.commercial_property.exhibits.relativities import PackageCaps
from ratemaking_assets.schemas.commercial_property.records import CellYears, PoolConstants
from ratemaking_assets.schemas.fields import LARGEST

RATIO = pl.col("adjusted_losses").sum() / pl.col("non_hurricane_loss_costs").sum()


@exhibit(
    CellYears,
    stage=STAGE,
    title="Experience by rating cell and year",
    headline=pl.col("adjusted_losses").sum(),
)
def cell_years(
    record_experience: pl.DataFrame,
    hurricane_replacements: pl.DataFrame,
    adjusted_losses: pl.DataFrame,
    loss_trend_adjustments: pl.DataFrame,
    settings: PropertySettings,
) -> pl.DataFrame:
    """Each cell's losses, adjusted as the state's are.

    `adjusted_losses` = the cell's `smoothed_losses` in Basic Group I, and elsewhere its
    `trended_losses` × the year's `normal_share` × `excess_factor`; then × the frequency trend of
    each coverage × `to_ultimate` × `lae_factor`.
    `experience_ratio` = `adjusted_losses` / `non_hurricane_loss_costs`.
    """
    excess = pl.when(IN_GROUP_1).then(1).otherwise(pl.col("normal_share") * pl.col("excess_factor"))
    loads = adjusted_losses.select(
        *YEAR, load=excess * pl.col("to_ultimate") * pl.col("lae_factor")
    )
    frequency = frequency_factor(pl.col("coverage"), loss_trend_adjustments, settings)
    return (
        with_replacements(record_experience, hurricane_replacements)
        .join(loads, on=YEAR, maintain_order="left")
        .with_columns(
            pl.when(~IN_GROUP_2).then(pl.col("territory", "class")),
            adjusted_losses=LOADED_LOSSES * frequency * pl.col("load"),
        )
        .group_by(*CELL, "year")
        .agg(
            pl.col("loss_costs", "non_hurricane_loss_costs", "adjusted_losses").sum(),
            experience_ratio=RATIO,
        )
    )


@derives("cell_experience")
def cell_experience_from_records(
    cell_years: pl.DataFrame, settings: PropertySettings, rounding: Rounding
) -> pl.DataFrame:
    """Each cell's sums over the experience period, with its ratio to 3 places."""
    loss_costs = pl.col("loss_costs")
    return cell_years.group_by(CELL).agg(
        latest_loss_costs=loss_costs.filter(pl.col("year") == settings.review_date.year).sum(),
        period_loss_costs=loss_costs.sum(),
        implied_period_loss_costs=None,
        experience_ratio=rounding(RATIO, 3),
    )


@exhibit(
    PoolConstants,
    stage=STAGE,
    title="Empirical Bayes credibility constants",
    headline=pl.col("k").median().fill_null(0),
)
def pool_constants(
    cell_years: pl.DataFrame,
    cell_experience: pl.DataFrame,
    classes: pl.DataFrame,
    package_factors: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The K of each pool of `relativities.pooled_segments`, by Bühlmann and Straub's estimates.

    With P for loss costs and R for ratios, `within_variance` = Σ P (a year's R − its cell's)² /
    Σ (a cell's years − 1).
    `between_variance` = (Σ P (a cell's R − the pool's)² − (`cells` − 1) × `within_variance`) /
    (Σ P − Σ P² / Σ P), over the cells.
    `k` = `within_variance` / `between_variance`. Where packages are capped, it is estimated again
    on the merged cells.
    """
    pooled = cell_years.filter(pl.col("segment").is_in(settings.relativities.pooled_segments))
    if problems := list(ungrouped_types(pooled, settings)):
        raise InputError(*problems)

    def run(cells: pl.DataFrame, caps: pl.DataFrame) -> pl.DataFrame:
        constants = _as_cell_credibility(_estimates(pooled, caps, settings))
        return policy_type_run(cells, constants, caps, classes, settings, rounding)

    analyzed = rating_cells(cell_experience).join(pooled, on="segment", how="semi")
    estimates = [_estimates(pooled, PackageCaps.no_rows(), settings)]
    for cells in analyzed.partition_by("segment"):
        caps = settled_caps(partial(run, cells), package_factors, settings, rounding)
        estimates.append(_estimates(pooled.join(caps, on="segment", how="semi"), caps, settings))
    return pl.concat(estimates)


@derives("cell_credibility")
def cell_credibility_from_records(pool_constants: pl.DataFrame) -> pl.DataFrame:
    """The estimates. A pool without one gets a K so large that its cells have the least weight."""
    return _as_cell_credibility(pool_constants)


def _estimates(years: pl.DataFrame, caps: pl.DataFrame, settings: PropertySettings) -> pl.DataFrame:
    return (
        moved_to_monoline(years, caps, settings)
        .group_by(*CELL, "year", maintain_order=True)
        .agg(weighted_mean("experience_ratio", "loss_costs"), pl.col("loss_costs").sum())
        .with_columns(policy_group=settings.relativities.policy_group)
        .pipe(buhlmann_straub, ["policy_type", "class"], "experience_ratio", "loss_costs", POOL)
        .with_columns(
            pl.col("k").clip(upper_bound=LARGEST),
            cells="risks",
            run=pl.lit("first" if caps.is_empty() else "capped"),
        )
    )


def _as_cell_credibility(estimates: pl.DataFrame) -> pl.DataFrame:
    k, is_capped = pl.col("k").fill_null(LARGEST), pl.col("run") == "capped"
    return (
        estimates.group_by(POOL)
        .agg(k.sort_by(is_capped).first(), k_after_cap=k.filter(is_capped).first())
        .with_columns(implied_k=None, implied_k_after_cap=None)
    )
