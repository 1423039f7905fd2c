"""The loss trend study: how far claim costs and frequency depart from the cost indices."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import polars as pl

from ratemaking_assets.graph import exhibit, rule
from ratemaking_assets.lines.commercial_property.exhibits.trend import (
    DECEMBER,
    FIRST_FACTOR,
    INDEX_PLACES,
    STAGE,
    STUDY_ANNUAL_CHANGE,
    cost_factors_to,
    fitted_changes,
)
from ratemaking_assets.lines.commercial_property.inputs.tables import COVERAGE
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.inputs.experience import weighted_years
from ratemaking_assets.lines.common.inputs.rules import missing_rows
from ratemaking_assets.methods import indices as index_methods
from ratemaking_assets.methods import periods, trend
from ratemaking_assets.methods.means import TOTAL, ratio_or_zero, weighted_mean, with_totals
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import Problem, listed
from ratemaking_assets.schemas.commercial_property.exhibits import trend as schemas
from ratemaking_assets.schemas.commercial_property.keys import COVERAGES, SEGMENTS
from ratemaking_assets.schemas.common.exhibits import CurrentCostFactors
from ratemaking_assets.settings.selections import Selection, Selections

SEVERITY_TREND = Selection(
    name="severity_trend",
    description="The yearly change in a coverage's claim costs; always needed.",
    selected="severity_trend",
    indicated=None,
    key=("coverage",),
    low=-0.25,
    high=0.5,
    step=0.005,
    required=True,
)
FREQUENCY_TREND = replace(
    SEVERITY_TREND,
    name="frequency_trend",
    description="The yearly change in a coverage's claim frequency; 0 unless selected.",
    selected="frequency_trend",
    indicated=0,
    high=0.25,
    required=False,
)


@rule
def indices_cover_the_study(indices: pl.DataFrame, settings: PropertySettings) -> Iterator[Problem]:
    """Every index has the study's quarter, and an average for each of its weighted years."""
    study, weights = settings.trend.study, settings.trend.index_weights
    series = sorted({name for mix in weights.values() for name in mix})
    quarter = pl.DataFrame({"series": series}).with_columns(
        months=pl.lit(3, pl.Int64), period_end=study.latest_quarter_end
    )
    yield from missing_rows("indices", indices, quarter, "it is trend.study.latest_quarter_end")
    years = set(_study_years(settings)["year"])
    averages = index_methods.yearly_averages(indices, weights, DECEMBER, INDEX_PLACES)
    for index in weights:
        if lacking := years - set(averages.filter(pl.col("index") == index)["year"]):
            cause = f"the index {index} has no average for {listed(sorted(lacking))}"
            fix = "The study needs a row with months 12 ending December 31, or four quarters."
            yield Problem(cause, fix, "indices")


@exhibit(
    CurrentCostFactors,
    stage=STAGE,
    title="Cost factors of the trend study",
    printed_as="Table 23",
    headline=FIRST_FACTOR,
)
def study_cost_factors(
    indices: pl.DataFrame, settings: PropertySettings, rounding: Rounding
) -> pl.DataFrame:
    """How far costs had moved since each calendar year, at the date of the trend study.

    `factor` = `latest_index` / `average_index`, to 3 places, where `latest_index` is that of
    `trend.study.latest_quarter_end`.
    """
    return cost_factors_to(settings.trend.study.latest_quarter_end, indices, settings, rounding)


@exhibit(
    schemas.StudyProjectionFactors,
    stage=STAGE,
    title="Projection factors of the trend study",
    printed_as="Table 23",
    selects=[STUDY_ANNUAL_CHANGE],
    headline=FIRST_FACTOR,
)
def study_projection_factors(
    indices: pl.DataFrame, settings: PropertySettings, selections: Selections, rounding: Rounding
) -> pl.DataFrame:
    """How far the study expected costs to move from its quarter to its future accident date.

    `fitted_change` is that of a least squares line through the logs of the index, to 4 places.
    `months` run from the middle of the quarter to a year after `trend.study.effective_date`.
    `factor` = (1 + `annual_change`) ^ (`months` / 12).
    """
    study, count = settings.trend.study, settings.trend.fit_quarters
    ends = periods.latest_quarters(study.latest_quarter_end, count)
    series = indices.filter(pl.col("months") == 3, pl.col("period_end").is_in(ends))
    quarters = index_methods.blend(series, settings.trend.index_weights, INDEX_PLACES, rounding)
    fits = fitted_changes(quarters.filter(pl.len().over("index") == count), rounding)
    future = periods.future_accident_date(study.effective_date)
    months = future - periods.quarter_middle(study.latest_quarter_end)
    return (
        pl.DataFrame({"index": COVERAGES})
        .join(fits, on="index", how="left", maintain_order="left")
        .pipe(selections.apply, STUDY_ANNUAL_CHANGE)
        .with_columns(
            months=months, factor=trend.projection_factor(pl.col("annual_change"), months)
        )
    )


@exhibit(
    schemas.LossTrendAdjustments,
    stage=STAGE,
    printed_as="Tables 22, 23",
    selects=[SEVERITY_TREND, FREQUENCY_TREND],
    headline=pl.col("annual_change").last(),
)
def loss_trend_adjustments(
    study_cost_factors: pl.DataFrame,
    study_projection_factors: pl.DataFrame,
    coverage_losses: pl.DataFrame,
    settings: PropertySettings,
    selections: Selections,
    rounding: Rounding,
) -> pl.DataFrame:
    """The yearly loss trend that the cost indices miss.

    `total_trend_factor` = `average_cost_factor` × `projection_factor`.
    `external_annual_factor` = `total_trend_factor` ^ (12 / `months`), to 3 places.
    `indicated_severity_change` = (1 + `severity_trend`) / `external_annual_factor` − 1.
    `severity_change` = that × `trend.study.severity_tempering`, to 3 places.
    `annual_change` = (1 + `severity_change`) × (1 + `frequency_trend`) − 1, to 3 places.
    Total rows are means on `losses`.
    """
    study = settings.trend.study
    middle = weighted_mean(periods.year_middle(pl.col("year"), _study_date(settings)), "weight")
    total, severity = pl.col("total_trend_factor"), pl.col("indicated_severity_change")
    spans = (
        _study_years(settings)
        .join(study_cost_factors.rename({"index": "coverage"}), on="year", maintain_order="left")
        .group_by(COVERAGE, maintain_order=True)
        .agg(
            average_cost_factor=weighted_mean("factor", "weight"),
            months=periods.future_accident_date(study.effective_date) - middle,
        )
    )
    projections = study_projection_factors.select(coverage="index", projection_factor="factor")
    rows = coverage_losses.join(spans, on=COVERAGE, maintain_order="left")
    tempering = study.severity_tempering.column(rows)
    rows = (
        rows.join(projections, on="coverage", maintain_order="left")
        .pipe(selections.apply, SEVERITY_TREND)
        .pipe(selections.apply, FREQUENCY_TREND)
        .with_columns(
            total_trend_factor=pl.col("average_cost_factor") * pl.col("projection_factor")
        )
        .with_columns(external_annual_factor=rounding(total ** (12 / pl.col("months")), 3))
        .with_columns(
            indicated_severity_change=(1 + pl.col("severity_trend"))
            / pl.col("external_annual_factor")
            - 1
        )
        .with_columns(severity_change=rounding(severity * tempering, 3))
        .with_columns(
            annual_change=rounding(
                (1 + pl.col("severity_change")) * (1 + pl.col("frequency_trend")) - 1, 3
            )
        )
    )
    losses = pl.col("losses")
    mean = ratio_or_zero((pl.col("annual_change") * losses).sum(), losses.sum())
    figures = losses.sum(), rounding(mean, 3).alias("annual_change")
    overall = with_totals(rows, *figures, over=COVERAGE).filter(pl.col("segment") == TOTAL)
    return pl.concat([with_totals(rows, *figures, over="segment", by=["coverage"]), overall])


def _study_date(settings: PropertySettings) -> date:
    return date(settings.trend.study.last_year, DECEMBER, 31)


def _study_years(settings: PropertySettings) -> pl.DataFrame:
    """The review's year weights, laid on the study's calendar years."""
    weights = settings.experience.year_weights
    segments = [segment for segment in SEGMENTS if weights.get(segment)]
    return weighted_years(segments, weights, _study_date(settings))
