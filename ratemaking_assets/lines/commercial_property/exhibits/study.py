"""The loss trend study: severity and frequency trends, compared with the cost indices."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    crossed,
    opaque,
    rows_of,
    selected,
    setting,
    sum_of,
    weighted_mean,
)
from ratemaking_assets.formulas.actuarial import compounded, exponential_trend, ratio_or_zero
from ratemaking_assets.graph import exhibit, rule
from ratemaking_assets.lines.commercial_property.exhibits.trend import (
    ANNUAL_CHANGE,
    DECEMBER,
    FIRST_FACTOR,
    INDEX_PLACES,
    STAGE,
)
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.exhibits.cost_indices import (
    blended,
    cost_factors,
    index_quarters,
)
from ratemaking_assets.lines.common.exhibits.years import year_weight
from ratemaking_assets.lines.common.inputs.experience import weighted_years
from ratemaking_assets.lines.common.inputs.rules import missing_rows
from ratemaking_assets.methods import indices as index_methods
from ratemaking_assets.methods.periods import future_accident_date, quarter_middle, year_middle
from ratemaking_assets.problems import Problem, listed
from ratemaking_assets.schemas.commercial_property.exhibits import trend as schemas
from ratemaking_assets.schemas.commercial_property.keys import COVERAGES, SEGMENTS
from ratemaking_assets.schemas.common.exhibits import CurrentCostFactors
from ratemaking_assets.settings.selections import Selection, Selections

ALREADY_TRENDED = (
    "The losses are supplied already trended for severity, so this changes only the complement of "
    "credibility, by too little to survive rounding."
)
STUDY_ANNUAL_CHANGE = replace(
    ANNUAL_CHANGE,
    name="study_annual_change",
    description="An index's annual change as of the study; required if its quarters are missing.",
    required=True,
    if_supplied=ALREADY_TRENDED,
)
SEVERITY_TREND = Selection(
    name="severity_trend",
    description="A coverage's annual severity trend; required.",
    selected="severity_trend",
    indicated=None,
    key=("coverage",),
    low=-0.25,
    high=0.5,
    step=0.005,
    required=True,
    if_supplied=ALREADY_TRENDED,
)
FREQUENCY_TREND = replace(
    SEVERITY_TREND,
    name="frequency_trend",
    description="A coverage's annual frequency trend; 0 unless selected.",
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
        if missing := years - set(averages.filter(pl.col("index") == index)["year"]):
            cause = f"the index {index} has no average for {listed(sorted(missing))}"
            fix = "The study needs a row with months 12 ending December 31, or four quarters."
            yield Problem(cause, fix, "indices")


@exhibit(
    CurrentCostFactors,
    stage=STAGE,
    title="Trend study cost factors",
    printed_as="Table 23",
    headline=FIRST_FACTOR,
)
def study_cost_factors(indices: Rows, settings: PropertySettings, rounded: Rounded) -> Rows:
    """The factor from each calendar year's cost level to that of the study's latest quarter."""
    quarter_end = settings.trend.study.latest_quarter_end
    known = indices.where(pl.col("period_end") <= quarter_end)
    quarter = known.where(pl.col("months") == 3, pl.col("period_end") == quarter_end)
    latest = blended(quarter, settings, INDEX_PLACES, rounded)
    return cost_factors(known, latest, settings, DECEMBER, INDEX_PLACES, rounded)


@exhibit(
    schemas.StudyProjectionFactors,
    stage=STAGE,
    title="Trend study projection factors",
    printed_as="Table 23",
    selects=[STUDY_ANNUAL_CHANGE],
    headline=FIRST_FACTOR,
)
def study_projection_factors(
    indices: Rows, settings: PropertySettings, selections: Selections, rounded: Rounded
) -> Rows:
    """The factor from the study's latest quarter to a year after its effective date."""
    study = settings.trend.study
    quarters = index_quarters(indices, settings, study.latest_quarter_end, INDEX_PLACES, rounded)
    complete = quarters.where(pl.len().over("index") == settings.trend.fit_quarters)
    rows = rows_of(pl.DataFrame({"index": COVERAGES}))
    rows.fitted_change = rounded(exponential_trend(complete.value), 4)
    rows.annual_change = selected(STUDY_ANNUAL_CHANGE, selections)
    rows.months = opaque(
        future_accident_date(study.effective_date) - quarter_middle(study.latest_quarter_end),
        "the months from the middle of the study's latest quarter to its future accident date",
    )
    rows.factor = compounded(rows.annual_change, rows.months)
    return rows


@exhibit(
    schemas.LossTrendAdjustments,
    stage=STAGE,
    printed_as="Tables 22, 23",
    selects=[SEVERITY_TREND, FREQUENCY_TREND],
    headline=pl.col("annual_change").last(),
)
def loss_trend_adjustments(
    study_cost_factors: Rows,
    study_projection_factors: Rows,
    coverage_losses: Rows,
    settings: PropertySettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """The annual severity and frequency trend not reflected in the cost indices."""
    study, periods = settings.trend.study, _study_years(settings).select("segment", "year")
    rows = rows_of(coverage_losses.where(pl.col("segment").is_in(set(periods["segment"]))))
    years = crossed(rows, periods)
    years.weight = year_weight(years, settings, study.last_year)
    years.cost_factor = study_cost_factors.at(index=years.coverage).factor
    years.span = opaque(
        future_accident_date(study.effective_date)
        - year_middle(pl.col("year"), _study_date(settings)),
        "the months from mid-year to the study's future accident date",
    )
    rows.average_cost_factor = weighted_mean(years.cost_factor, years.weight)
    rows.projection_factor = study_projection_factors.at(index=rows.coverage).factor
    rows.total_trend_factor = rows.average_cost_factor * rows.projection_factor
    rows.months = weighted_mean(years.span, years.weight)
    rows.external_annual_factor = rounded(rows.total_trend_factor ** (12 / rows.months), 3)
    rows.severity_trend = selected(SEVERITY_TREND, selections)
    rows.indicated_severity_change = (1 + rows.severity_trend) / rows.external_annual_factor - 1
    tempering = setting(settings, "trend.study.severity_tempering")
    rows.severity_change = rounded(rows.indicated_severity_change * tempering, 3)
    rows.frequency_trend = selected(FREQUENCY_TREND, selections)
    rows.annual_change = rounded((1 + rows.severity_change) * (1 + rows.frequency_trend) - 1, 3)
    rows.add_total("segment")
    rows.add_total("segment", "coverage")
    rows.total.losses = sum_of(rows.losses)
    average = ratio_or_zero(sum_of(rows.annual_change * rows.losses), rows.losses)
    rows.total.annual_change = rounded(average, 3)
    return rows


def _study_date(settings: PropertySettings) -> date:
    return date(settings.trend.study.last_year, DECEMBER, 31)


def _study_years(settings: PropertySettings) -> pl.DataFrame:
    """The review's year weights, applied to the study's calendar years."""
    weights = settings.experience.year_weights
    segments = [segment for segment in SEGMENTS if weights.get(segment)]
    return weighted_years(segments, weights, _study_date(settings))
