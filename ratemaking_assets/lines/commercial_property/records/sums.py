"""Sums of the commercial property records, and the statewide inputs derived from them."""

import polars as pl

from ratemaking_assets.graph import derives, exhibit
from ratemaking_assets.lines.commercial_property.exhibits.cells import CELL, PACKAGE
from ratemaking_assets.lines.commercial_property.inputs.tables import (
    COVERAGE,
    IN_GROUP_1,
    IN_GROUP_2,
    SERIES,
    YEAR,
)
from ratemaking_assets.lines.commercial_property.records import SQL
from ratemaking_assets.lines.commercial_property.records.hurricanes import with_replacements
from ratemaking_assets.lines.commercial_property.records.large_losses import with_smoothed_losses
from ratemaking_assets.lines.commercial_property.records.plans import by_part
from ratemaking_assets.lines.commercial_property.records.rating import (
    EARNED,
    exposures,
    in_experience,
)
from ratemaking_assets.lines.commercial_property.records.severity import trended_losses
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.inputs.rules import missing_rows
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.methods.means import ratio_or_zero
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.commercial_property.keys import (
    BUILDINGS,
    CONTENTS,
    COVERAGES,
    EXPOSURE,
)
from ratemaking_assets.schemas.commercial_property.records import (
    RecordExperience,
)

ROW = [*CELL, "coverage", "year"]
COVERAGE_YEARS = 5
# The losses that a year's remaining factors apply to.
LOADED_LOSSES = pl.coalesce("smoothed_losses", "trended_losses")


@exhibit(
    RecordExperience,
    stage=STAGE,
    title="Experience from the records",
    headline=pl.col("trended_losses").sum(),
)
def record_experience(
    book: Book,
    package_factors: pl.DataFrame,
    amount_trend_factors: pl.DataFrame,
    accident_cost_factors: pl.DataFrame,
    loss_trend_adjustments: pl.DataFrame,
    large_loss_limits: pl.DataFrame,
    large_loss_factors: pl.DataFrame,
    settings: PropertySettings,
) -> pl.DataFrame:
    """Loss costs earned by day and losses at the evaluation date, by cell, coverage and year.

    `loss_costs` = `manual_loss_costs` × `package_factor` × `amount_factor`.
    `trended_losses` = claim by claim, (losses + deductible) × the cost factor of its day × (1 +
    `severity_change`) ^ its years to the future accident date − deductible, then brought to
    `rating.base_deductible`.
    `normal_losses` = each claim's share of the normal part of its occurrence.
    `smoothed_losses` = those × `large_loss_factors`. Hurricane months are left out.
    """
    earned = in_experience(exposures(book), settings)
    if earned.is_empty():
        return earned
    losses = (
        trended_losses(
            book, accident_cost_factors, large_loss_limits, loss_trend_adjustments, settings
        )
        .pipe(with_smoothed_losses, large_loss_factors)
        .group_by(ROW)
        .agg(pl.col("claims", "^.*_losses$").sum())
    )
    factors = pl.col("package_factor") * pl.col("amount_factor")
    return (
        by_part(earned, EARNED, settings)
        .group_by(ROW, maintain_order=True)
        .agg(pl.col(EARNED).sum())
        .join(losses, on=ROW, how="left", nulls_equal=True)
        .with_columns(pl.col("claims", "^.*_losses$").fill_null(0))
        .join(package_factors.rename({"factor": "package_factor"}), on=PACKAGE, how="left")
        .with_columns(pl.col("package_factor").fill_null(1))
        .pipe(_with_amount_factor, amount_trend_factors)
        .with_columns(
            pl.when(IN_GROUP_1).then(pl.col("normal_losses", "smoothed_losses")),
            loss_costs=pl.col("manual_loss_costs") * factors,
            non_hurricane_loss_costs=pl.col("non_hurricane_loss_costs") * factors,
        )
    )


@derives("triangles")
def triangles_from_records(book: Book) -> pl.DataFrame:
    """Incurred losses as reported, from the transactions booked by each age."""
    return book.triangles()


@derives("coverage_losses")
def coverage_losses_from_records(book: Book, settings: PropertySettings) -> pl.DataFrame:
    """The state's own reported losses of the latest five years."""
    recent = pl.col("year") > settings.review_date.year - COVERAGE_YEARS
    losses = book.query(SQL / "reported_losses.sql").filter(recent)
    return (
        _needed(exposures(book), "coverage_losses")
        .select(pl.col("segment").unique())
        .join(pl.DataFrame({"coverage": COVERAGES}), how="cross")
        .join(by_part(losses, ["losses"], settings), on=COVERAGE, how="left")
        .group_by(COVERAGE)
        .agg(pl.col("losses").sum().round(2).clip(lower_bound=0))
    )


@derives("experience")
def experience_from_records(
    record_experience: pl.DataFrame, hurricane_replacements: pl.DataFrame
) -> pl.DataFrame:
    """The cells' sums in each year, with average losses in place of hurricane months.

    The shares are those of the smoothed losses in Basic Group I, and elsewhere of the trended
    ones. They are the true mix, so there is no `implied_mix_factor`.
    """

    def share(coverage: str) -> pl.Expr:
        own = LOADED_LOSSES.filter(pl.col("coverage") == coverage).sum()
        return ratio_or_zero(own, LOADED_LOSSES.sum()).clip(upper_bound=1)

    return (
        with_replacements(_needed(record_experience, "experience"), hurricane_replacements)
        .group_by(YEAR)
        .agg(
            pl.col("^.*(loss_costs|_losses)$").sum().round(2).clip(lower_bound=0),
            buildings_share=share(BUILDINGS),
            contents_share=share(CONTENTS),
        )
        .with_columns(
            pl.when(IN_GROUP_1).then(pl.col("normal_losses", "smoothed_losses")),
            pl.when(IN_GROUP_2).then("non_hurricane_loss_costs"),
            implied_mix_factor=None,
        )
    )


@derives("risk_counts")
def risk_counts_from_records(record_experience: pl.DataFrame) -> pl.DataFrame:
    """The period's earned risks, with the state's own risks per claim in place of multistate."""
    risks, claims = pl.col("earned_risks").sum(), pl.col("claims").sum().clip(lower_bound=1)
    return (
        _needed(record_experience, "risk_counts")
        .group_by("segment")
        .agg(risks, multistate_risks_per_claim=risks / claims)
    )


def _needed(rows: pl.DataFrame, table: str) -> pl.DataFrame:
    if rows.is_empty():
        cause = f"the table {table} is missing, and no policy earns in the experience period"
        raise InputError(Problem(cause, "Supply the table, or those policies.", table))
    return rows


def _with_amount_factor(rows: pl.DataFrame, amount_trend_factors: pl.DataFrame) -> pl.DataFrame:
    """By the segment's premium series, or by exposure for a coverage that has none."""
    own = amount_trend_factors.select(pl.concat_str(SERIES)).to_series().implode()
    series = pl.when(pl.concat_str(COVERAGE).is_in(own)).then("segment").otherwise(pl.lit(EXPOSURE))
    rows, keys = rows.with_columns(series=series), [*SERIES, "year"]
    needed, because = rows.select(keys).sort(keys), "it is a year of the experience"
    if problems := list(missing_rows("written_changes", amount_trend_factors, needed, because)):
        raise InputError(*problems)
    return rows.join(amount_trend_factors.select(*keys, amount_factor="earned_factor"), on=keys)
