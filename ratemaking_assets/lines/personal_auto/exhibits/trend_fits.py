"""Exponential fits to claim cost, frequency and pure premium."""

import polars as pl

from ratemaking_assets.formulas import Formula, Rounded, Rows, ln, r_squared, rows_of, worded
from ratemaking_assets.formulas.actuarial import (
    TIME_IN_YEARS,
    exponential_curve,
    exponential_trend,
)
from ratemaking_assets.graph import Chart, exhibit, warning
from ratemaking_assets.lines.common.exhibits.cost_indices import POOR_FIT, SOME_SLOPE
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT
from ratemaking_assets.lines.personal_auto.inputs.trend_data import QUARTER, trended_series
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.trend import latest_points
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits import trend as schemas

STAGE = "trend"
SERIES = schemas.Series.key_names()
MEASURES = [k.CLAIM_COST, k.FREQUENCY, k.PURE_PREMIUM]
FIRST_PARTY = [k.FIRST_PARTY, k.FIRST_PARTY_TOTAL]


@exhibit(
    schemas.PurePremiums,
    stage=STAGE,
    title="First party benefits pure premiums",
    printed_as="C4-3",
    headline=pl.col("pure_premium").last(),
)
def pure_premiums(trend_data: Rows, rounded: Rounded) -> Rows:
    """Paid first party benefits per car year, for years ending each quarter."""
    basic = trend_data.where(segment=k.FIRST_PARTY)
    quarters = basic.frame.drop_nulls(k.FREQUENCY)["period_end"].implode()
    is_known = pl.col(k.CLAIM_COST).is_not_null() & pl.col("period_end").is_in(quarters)
    rows = rows_of(trend_data.where(is_known, segment=FIRST_PARTY))
    rows.frequency = basic.frequency
    rows.pure_premium = _pure_premium(rows, rows, rounded)
    return rows


@exhibit(
    schemas.TrendPoints,
    stage=STAGE,
    title="Loss trend data",
    printed_as="C4, C5",
    headline=pl.col("claim_cost").max(),
)
def trend_points(
    trend_data: Rows,
    regional_trend_data: Rows,
    pure_premiums: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """The state and regional series that trends are fitted to, for years ending each quarter.

    Claim cost is paid losses per paid claim. Frequency is paid claims per 100 car years.
    """
    regional = regional_series(regional_trend_data, settings)
    longest = max([settings.trend.fit_quarters, *settings.trend.shown_quarters])
    is_recent = pl.col("period_end").rank(descending=True).over("segment") <= longest
    sources = {k.STATE: trend_data, k.REGION: regional}
    rows = rows_of(
        *(
            data.frame.filter(is_recent).select(pl.lit(scope).alias("scope"), *QUARTER)
            for scope, data in sources.items()
        )
    )
    for scope, data in sources.items():
        rows.where(scope=scope).carry(data, k.CLAIM_COST, k.FREQUENCY)
    rows.where(scope=k.STATE).pure_premium = pure_premiums.pure_premium
    basic = rows.where(segment=k.FIRST_PARTY)
    region = rows.where(SEGMENT.is_in(FIRST_PARTY), scope=k.REGION)
    region.pure_premium = _pure_premium(rows, basic, rounded)
    return rows


@exhibit(
    schemas.TrendFits,
    stage=STAGE,
    title="Exponential trend fits",
    printed_as="C4, C5",
    headline=pl.col("annual_change").mean(),
)
def trend_fits(trend_points: Rows, settings: PersonalAutoSettings, rounded: Rounded) -> Rows:
    """The annual change in each series, fitted to its latest quarters.

    A quarter without claims is left out of the fit.
    """
    counts = [settings.trend.fit_quarters, *settings.trend.shown_quarters]
    fitted = _fitted_quarters(trend_points, settings, counts)
    fits = fitted.group_by(*SERIES, points="window", maintain_order=True).len("quarters")
    rows = rows_of(fits)
    value = _series(trend_points, fitted).latest("period_end", rows.quarters).value
    trend = worded(
        exponential_trend(value),
        "the annual rate of the least squares exponential curve through the latest quarters of"
        " {claim_cost}, {frequency} or {pure_premium}",
        **{measure: trend_points[measure] for measure in MEASURES},
    )
    rows.annual_change = rounded(trend, 3)
    rows.r_squared = worded(
        r_squared(ln(value), TIME_IN_YEARS), "the share of variance explained, in the logs"
    )
    return rows


@exhibit(
    schemas.TrendCurves,
    stage=STAGE,
    title="Actual and fitted trend points",
    printed_as="C4, C5",
    headline=pl.col("fitted_value").max(),
    chart=Chart("fit", x="period_end", y=("value", "fitted_value"), by=tuple(SERIES)),
)
def trend_curves(trend_points: Rows, settings: PersonalAutoSettings) -> Rows:
    """Each series and its exponential curve, over the quarters that give the trend."""
    fitted = _fitted_quarters(trend_points, settings, [settings.trend.fit_quarters])
    rows = _series(trend_points, fitted)
    rows.fitted_value = exponential_curve(rows.value)
    return rows


@warning("trend_fits")
def poor_trend_fit(trend_fits: pl.DataFrame, settings: PersonalAutoSettings) -> pl.DataFrame:
    """A fitted trend of 1% a year or more has an R² under 0.5."""
    used = trended_series(k.REVIEWED, settings).select("measure", segment="series")
    return (
        trend_fits.join(used, on=["segment", "measure"], how="semi", maintain_order="left")
        .filter(
            pl.col("points") == settings.trend.fit_quarters,
            pl.col("r_squared") < POOR_FIT,
            pl.col("annual_change").abs() >= SOME_SLOPE,
        )
        .select(*SERIES, "annual_change", "r_squared")
    )


def regional_series(regional_trend_data: Rows, settings: PersonalAutoSettings) -> Rows:
    return regional_trend_data.where(region=settings.trend.region, called="the state's region")


def _pure_premium(severities: Rows, frequencies: Rows, rounded: Rounded) -> Formula:
    return rounded(severities.claim_cost * frequencies.frequency / 100, 2)


def _series(trend_points: Rows, quarters: pl.DataFrame) -> Rows:
    """The `value` of each series in those quarters."""
    rows = rows_of(quarters.select(*SERIES, "period_end").unique(maintain_order=True))
    for measure in MEASURES:
        rows.where(measure=measure).value = trend_points[measure]
    return rows


def _fitted_quarters(
    trend_points: Rows, settings: PersonalAutoSettings, counts: list[int]
) -> pl.DataFrame:
    """The quarters with claims in each `window` of each series, where there are two or more.

    A fit that is only shown is left out if the series starts within its window.
    """
    value, window = pl.col("value"), pl.col("window")
    points = trend_points.frame.unpivot(
        MEASURES, index=["scope", *QUARTER], variable_name="measure"
    )
    start = pl.col("period_end").filter(value.is_not_null()).min().over(SERIES)
    fit = [*SERIES, "window"]
    is_full = (pl.col("start") <= pl.col("period_end")).all().over(fit)
    return (
        latest_points(points.with_columns(start=start), counts, SERIES)
        .filter(is_full | (window == settings.trend.fit_quarters), value > 0)
        .filter(pl.len().over(fit) > 1)
    )
