"""The selected trends, and the factors that bring losses and premium to the future period."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    mean_of,
    opaque,
    product_of,
    rows_of,
    selected,
)
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.rate_review.exhibits.shared import (
    YEAR,
    accident_date,
    among,
    of_segments,
    refuse,
    segments_of,
    times,
    unselected,
    years_to_future,
)
from ratemaking_assets.lines.rate_review.exhibits.trend_fits import STAGE
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.methods.periods import month_count, period_end_count
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.rate_review import premium as schemas
from ratemaking_assets.schemas.rate_review.keys import (
    AVERAGE_PREMIUM,
    FREQUENCY,
    PURE_PREMIUM,
    SEVERITY,
)
from ratemaking_assets.settings.selections import Selection, Selections

LATEST_YEAR = pl.col("year").max().over("segment")
STEEPEST_FIT = 0.25  # a steeper one is used only if it is selected


def _trend(name: str, indicated: str, description: str) -> Selection:
    return Selection(
        name=name,
        description=description,
        selected=name,
        indicated=indicated,
        low=-0.5,
        high=1,
        step=0.01,
    )


PREMIUM_TREND = _trend("premium_trend", "fitted_trend", "The annual trend in average premium.")
PROSPECTIVE_PREMIUM_TREND = replace(
    _trend(
        "prospective_premium_trend", "premium_trend", "The future premium trend, if it differs."
    ),
    is_default=True,
)
EXPOSURE_TREND = _trend(
    "exposure_trend", "average_exposure_change", "Annual inflation in a base such as payroll."
)
EXPECTED_MODIFICATION = replace(
    _trend("expected_modification", "latest_modification", "The future average modification."),
    low=0.1,
    high=5,
)
FREQUENCY_TREND = _trend("frequency_trend", "fitted_frequency", "The annual frequency trend.")
SEVERITY_TREND = _trend("severity_trend", "fitted_severity", "The annual severity trend.")
LOSS_TREND = replace(
    _trend("loss_trend", "indicated_trend", "The annual trend in losses."), required=True
)
PROSPECTIVE_LOSS_TREND = replace(
    _trend("prospective_loss_trend", "loss_trend", "The future loss trend, if it differs."),
    is_default=True,
)


@exhibit(
    schemas.PremiumTrends,
    stage=STAGE,
    title="Selected premium and exposure trends",
    selects=[PREMIUM_TREND, PROSPECTIVE_PREMIUM_TREND, EXPOSURE_TREND, EXPECTED_MODIFICATION],
    headline=pl.col("premium_trend").mean(),
)
def premium_trends(
    experience: Rows, trend_fits: Rows, selections: Selections, rounded: Rounded
) -> Rows:
    """The annual trends in premium at current rates and in the exposure base."""
    rows = rows_of(experience.distinct("segment"))
    rows.fitted_trend = _fit(trend_fits, AVERAGE_PREMIUM)
    rows.premium_trend = selected(PREMIUM_TREND, selections).or_else(0)
    refuse(_too_steep(rows, selections, PREMIUM_TREND))
    rows.prospective_premium_trend = selected(PROSPECTIVE_PREMIUM_TREND, selections)
    rows.average_exposure_change = rounded(mean_of(experience.exposure_change), 3)
    rows.exposure_trend = selected(EXPOSURE_TREND, selections)
    rows.latest_modification = experience.latest("year").modification
    modified = among(rows, experience.frame.drop_nulls("modification"))
    modified.expected_modification = selected(EXPECTED_MODIFICATION, selections)
    return rows


@exhibit(
    schemas.LossTrends,
    stage=STAGE,
    title="Selected loss trends",
    selects=[FREQUENCY_TREND, SEVERITY_TREND, LOSS_TREND, PROSPECTIVE_LOSS_TREND],
    headline=pl.col("loss_trend").mean(),
)
def loss_trends(
    trend_fits: Rows, premium_trends: Rows, selections: Selections, rounded: Rounded
) -> Rows:
    """The annual trends in losses. The indicated one includes inflation in the exposure base."""
    rows = rows_of(premium_trends.distinct("segment"))
    rows.fitted_frequency = _fit(trend_fits, FREQUENCY)
    rows.frequency_trend = selected(FREQUENCY_TREND, selections)
    rows.fitted_severity = _fit(trend_fits, SEVERITY)
    rows.severity_trend = selected(SEVERITY_TREND, selections)
    refuse(_half_selected(rows.frame))
    inflation = 1 + premium_trends.exposure_trend.or_else(0)
    both = (1 + rows.frequency_trend) * (1 + rows.severity_trend)
    per_exposure = both.or_else(1 + _fit(trend_fits, PURE_PREMIUM))
    rows.indicated_trend = rounded(per_exposure * inflation - 1, 3)
    rows.loss_trend = selected(LOSS_TREND, selections)
    refuse(_too_steep(rows, selections, LOSS_TREND, FREQUENCY_TREND, SEVERITY_TREND))
    rows.prospective_loss_trend = selected(PROSPECTIVE_LOSS_TREND, selections)
    premium = (1 + premium_trends.prospective_premium_trend) * inflation
    rows.net_trend = rounded((1 + rows.prospective_loss_trend) / premium - 1, 4)
    return rows


@exhibit(schemas.LossTrendFactors, stage=STAGE, headline=pl.col("trend_factor").last())
def loss_trend_factors(
    experience: Rows, loss_trends: Rows, settings: RateReviewSettings, rounded: Rounded
) -> Rows:
    """Trend from each year's average accident date to that of the new rates, in two steps."""
    rows = rows_of(experience.distinct(*YEAR))
    pivot, called = accident_date(LATEST_YEAR, settings), "the latest year's average accident date"
    if start := settings.trend.prospective_from:
        pivot, called = pl.lit(month_count(start)), "the start of the prospective trend"
    years = (pivot - accident_date(pl.col("year"), settings)) / 12
    rows.historical_years = opaque(years, f"the years from the average accident date to {called}")
    rows.historical_factor = rounded((1 + loss_trends.loss_trend) ** rows.historical_years, 4)
    rows.prospective_years = years_to_future(pivot, called, settings)
    future = (1 + loss_trends.prospective_loss_trend) ** rows.prospective_years
    rows.prospective_factor = rounded(future, 4)
    rows.trend_factor = rounded(rows.historical_factor * rows.prospective_factor, 4)
    return rows


@exhibit(
    schemas.ProjectedPremiums,
    stage="projection",
    title="Projected premium and exposure",
    headline=pl.col("projected_premium").last(),
)
def projected_premiums(
    experience: Rows,
    on_level_premiums: Rows,
    premium_trends: Rows,
    loss_trend_factors: Rows,
    trend_points: Rows,
    settings: RateReviewSettings,
    rounded: Rounded,
) -> Rows:
    """Each year's premium at current rates, trended to the period of the new rates."""
    rows, trends = rows_of(experience.distinct(*YEAR)), premium_trends
    rows.on_level_premium = on_level_premiums.on_level_premium
    historical = (1 + trends.premium_trend) ** loss_trend_factors.historical_years
    rows.historical_factor = rounded(historical, 4)
    rows.prospective_years = loss_trend_factors.prospective_years
    stepped = [name for name in segments_of(rows) if settings.premium.trend.get(name) == "two_step"]
    if stepped:
        _through_written_premium(of_segments(rows, stepped), experience, trend_points, settings)
        average = rows.on_level_premium / experience.exposure
        latest = _written(trend_points).latest("period_end").value
        of_segments(rows, stepped).historical_factor = rounded(latest / average, 4)
    future = (1 + trends.prospective_premium_trend) ** rows.prospective_years
    rows.prospective_factor = rounded(future, 4)

    later = experience.at(year=rows.year + 1).onward("year")
    to_latest = product_of(1 + later.exposure_change.or_else(trends.exposure_trend))
    years = years_to_future(accident_date(LATEST_YEAR, settings), "the latest year", settings)
    rows.exposure_factor = rounded(to_latest * (1 + trends.exposure_trend) ** years, 4)
    rows.modification_factor = rounded(trends.expected_modification / experience.modification, 4)
    factors = "historical_factor", "prospective_factor", "modification_factor"
    inflation = rows.exposure_factor.or_else(1)
    rows.projected_premium = rounded(times(rows.on_level_premium, rows, *factors) * inflation, 0)
    rows.projected_exposure = experience.exposure * inflation
    rows.average_premium = rows.projected_premium / rows.projected_exposure
    return rows


def _fit(trend_fits: Rows, series: str) -> Formula:
    called = f"{series.replace('_', ' ')}, the fit used"
    return trend_fits.where(series=series, used=True, called=called).annual_change


def _written(trend_points: Rows) -> Rows:
    has_value, called = pl.col("value").is_not_null(), "average written premium"
    return trend_points.where(has_value, series=AVERAGE_PREMIUM, source="trend_data", called=called)


def _through_written_premium(
    rows: Rows, experience: Rows, trend_points: Rows, settings: RateReviewSettings
) -> None:
    """The second step runs from the latest written premium to the future writing date."""
    middle = period_end_count(pl.col("period_end").max()) - settings.trend.point_months / 2
    latest = dict(_written(trend_points).frame.group_by("segment").agg(middle).iter_rows())
    exposed = set(experience.frame.drop_nulls("exposure")["segment"])
    refuse(
        Problem(
            f'premium.trend is "two_step" for {segment}, and its data are missing',
            "Supply exposure, and written_premium and written_exposure in trend_data.",
            "settings",
        )
        for segment in segments_of(rows)
        if segment not in exposed.intersection(latest)
    )
    start, called = pl.col("segment").replace_strict(latest), "the latest written premium's middle"
    rows.prospective_years = years_to_future(start, called, settings, accidents=False)


def _too_steep(
    rows: Rows, selections: Selections, trend: Selection, *parts: Selection
) -> Iterator[Problem]:
    """A fit to a thin book can be any number, and must not set the rates unseen."""
    fitted = unselected(rows.frame, selections.rows, *(each.name for each in (trend, *parts)))
    steep = fitted.filter(pl.col(trend.selected).abs() > STEEPEST_FIT)
    for segment, value in steep.select("segment", trend.selected).iter_rows():
        cause = f"the fitted {trend.name} of {segment} is {value:+.1%} a year, and none is selected"
        yield Problem(cause, "Look at trend_fits, and add a row that selects one.", "selections")


def _half_selected(trends: pl.DataFrame) -> Iterator[Problem]:
    """A frequency or severity trend alone would move nothing."""
    for own, other in ((FREQUENCY, SEVERITY), (SEVERITY, FREQUENCY)):
        is_selected = pl.col(f"{own}_trend").ne_missing(pl.col(f"fitted_{own}"))
        for segment in trends.filter(is_selected, pl.col(f"{other}_trend").is_null())["segment"]:
            cause = f"{segment} has a {own}_trend, and nothing indicates a {other}_trend"
            yield Problem(cause, "Select both, or a loss_trend in their place.", "selections")
