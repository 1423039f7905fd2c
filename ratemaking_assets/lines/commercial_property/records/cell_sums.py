"""Rating cell experience and credibility constants, from the records."""

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows
from ratemaking_assets.graph import derives, exhibit
from ratemaking_assets.lines.commercial_property.exhibits.cells import CELL, POOL
from ratemaking_assets.lines.commercial_property.exhibits.pools import estimate
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_1, IN_GROUP_2, YEAR
from ratemaking_assets.lines.commercial_property.records.hurricanes import with_replacements
from ratemaking_assets.lines.commercial_property.records.sums import LOADED_LOSSES
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.methods.periods import year_middle
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.methods.trend import projection_factor
from ratemaking_assets.schemas.commercial_property.exhibits.relativities import PoolConstants
from ratemaking_assets.schemas.commercial_property.records import CellYears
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
    """Each cell's losses, with the same adjustments as statewide.

    `adjusted_losses` = the cell's `smoothed_losses` in Basic Group I, and elsewhere its
    `trended_losses` × the year's `normal_share` × `excess_factor`; then × the frequency trend of
    each coverage × `to_ultimate` × `lae_factor`.
    `experience_ratio` = `adjusted_losses` / `non_hurricane_loss_costs`.
    """
    excess = pl.when(IN_GROUP_1).then(1).otherwise(pl.col("normal_share") * pl.col("excess_factor"))
    loads = adjusted_losses.select(
        *YEAR, load=excess * pl.col("to_ultimate") * pl.col("lae_factor")
    )
    trends = loss_trend_adjustments.select("segment", "coverage", "frequency_trend")
    months = settings.future_accident_date - year_middle(pl.col("year"), settings.review_date)
    frequency = projection_factor(pl.col("frequency_trend"), months)
    return (
        with_replacements(record_experience, hurricane_replacements)
        .join(loads, on=YEAR, maintain_order="left")
        .join(trends, on=["segment", "coverage"], maintain_order="left")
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
    cell_experience: Rows,
    classes: Rows,
    territories: Rows,
    package_factors: Rows,
    settings: PropertySettings,
    rounded: Rounded,
) -> pl.DataFrame:
    """Bühlmann-Straub estimates of K, for each pool of `relativities.pooled_segments`.

    With P for loss costs and R for ratios, the within variance is Σ P (a year's R − its cell's)² /
    Σ (a cell's years − 1). The between variance is (Σ P (a cell's R − the pool's)² − (cells − 1) ×
    the within variance) / (Σ P − Σ P² / Σ P), over the cells. K is the first over the second. If
    packages are capped, it is estimated again on the merged cells.
    """
    years = cell_years.filter(pl.col("segment").is_in(settings.relativities.pooled_segments))
    return estimate(
        years, cell_experience, classes, territories, package_factors, settings, rounded
    )


@derives("cell_credibility")
def cell_credibility_from_records(pool_constants: pl.DataFrame) -> pl.DataFrame:
    """The estimates. A pool without one gets a K so large that credibility is at its minimum."""
    k, is_capped = pl.col("k").fill_null(LARGEST), pl.col("run") == "capped"
    return (
        pool_constants.group_by(POOL)
        .agg(k.sort_by(is_capped).first(), k_after_cap=k.filter(is_capped).first())
        .with_columns(implied_k=None, implied_k_after_cap=None)
    )
