"""Trend in claim costs and frequencies."""

from dataclasses import replace

import polars as pl

from ratemaking_assets.graph import Chart, exhibit, warning
from ratemaking_assets.lines.common.exhibits.cost_indices import POOR_FIT, SOME_SLOPE
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, coverages
from ratemaking_assets.lines.personal_auto.inputs.trend_data import regional_rows, trended_series
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods import trend
from ratemaking_assets.methods.credibility import stepped_credibility
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits import trend as schemas
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "trend"
SERIES = schemas.Series.key_names()
STATE_TREND = Selection(
    name="state_trend",
    description="Replaces the state's fitted trend, before credibility.",
    selected="state_trend",
    indicated="state_fit",
    low=-0.5,
    high=0.5,
    step=0.01,
)
MULTISTATE_TREND = replace(
    STATE_TREND,
    name="multistate_trend",
    description="Takes the weight that the state and the region do not earn.",
    selected="multistate_trend",
    indicated=None,
)
CLAIM_COST_TREND = replace(
    STATE_TREND,
    name="claim_cost_trend",
    description="Replaces the credibility-weighted trend.",
    selected="claim_cost_trend",
    indicated="weighted_trend",
)
FREQUENCY_TREND = replace(
    STATE_TREND,
    name="frequency_trend",
    description="The yearly change in claim frequency; 0 unless selected.",
    selected="frequency_trend",
    indicated=0,
)
LOSS_TREND = replace(
    STATE_TREND,
    name="loss_trend",
    description="Replaces the yearly change in losses.",
    selected="loss_trend",
    indicated="indicated_trend",
)


@exhibit(
    schemas.PurePremiums,
    stage=STAGE,
    title="First party pure premiums",
    printed_as="C4-3",
    headline=pl.col("pure_premium").last(),
)
def pure_premiums(trend_data: pl.DataFrame, rounding: Rounding) -> pl.DataFrame:
    """First party benefits paid per car year, which are trended as a whole.

    `pure_premium` = `claim_cost` × `frequency` / 100, to the cent.
    """
    return _pure_premiums(trend_data, rounding)


@exhibit(
    schemas.TrendFits,
    stage=STAGE,
    printed_as="C4, C5",
    headline=pl.col("annual_change").mean(),
)
def trend_fits(
    trend_data: pl.DataFrame,
    regional_trend_data: pl.DataFrame,
    pure_premiums: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The yearly change in each series, over each number of quarters that it can fill.

    `annual_change` = exp(4 × the least squares slope of the log over the latest `points` quarters)
    − 1, to 3 places.
    """
    counts = [settings.trend.fit_quarters, *settings.trend.shown_quarters]
    series = _series(trend_data, regional_trend_data, pure_premiums, settings, rounding)
    points = trend.latest_points(series, counts, SERIES)
    fits = trend.exponential_fit(points, trend.years_of(), "value", [*SERIES, "window"])
    return fits.with_columns(rounding(pl.col("annual_change"), 3))


@exhibit(
    schemas.TrendCurves,
    stage=STAGE,
    printed_as="C4, C5",
    headline=pl.col("fitted_value").max(),
    chart=Chart("fit", x="period_end", y=("value", "fitted_value"), by=tuple(SERIES)),
)
def trend_curves(
    trend_data: pl.DataFrame,
    regional_trend_data: pl.DataFrame,
    pure_premiums: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Each series over the quarters of the fit that is used, with its curve.

    `fitted_value` = exp(the least squares line through the log of `value`).
    """
    series = _series(trend_data, regional_trend_data, pure_premiums, settings, rounding)
    points = trend.latest_points(series, [settings.trend.fit_quarters], SERIES)
    return trend.with_fitted_curve(points, "value", SERIES)


@exhibit(
    schemas.LossTrends,
    stage=STAGE,
    printed_as="C3",
    selects=[STATE_TREND, MULTISTATE_TREND, CLAIM_COST_TREND, FREQUENCY_TREND, LOSS_TREND],
    headline=pl.col("loss_trend").first(),
)
def loss_trends(
    trend_fits: pl.DataFrame,
    trend_data: pl.DataFrame,
    regional_trend_data: pl.DataFrame,
    experience: pl.DataFrame,
    settings: PersonalAutoSettings,
    selections: Selections,
    rounding: Rounding,
) -> pl.DataFrame:
    """The yearly change in each coverage's losses.

    Credibility = √(the latest year's claims / `credibility.trend_claims_standard`), down to a step;
    the region's is at least the state's.
    `weighted_trend` = `state_trend` × `state_credibility` + `regional_trend` ×
    (`regional_credibility` − `state_credibility`) + `multistate_trend` × the rest, to 3 places.
    Without a multistate trend the region's stands in, or else the state's.
    `indicated_trend` = (1 + `claim_cost_trend`) × (1 + `frequency_trend`) − 1, to 3 places.
    Comprehensive takes collision's fits, and first party benefits those of their pure premium, at
    total limits without weighting. Uninsured motorists takes bodily injury's `loss_trend`.
    """
    rules = settings.credibility
    fits = trend_fits.filter(points=settings.trend.fit_quarters).rename({"segment": "series"})

    def fitted(scope: str, data: pl.DataFrame, fit: str) -> pl.DataFrame:
        latest = data.group_by(series="segment").agg(pl.col("claims").sort_by("period_end").last())
        return (
            fits.filter(scope=scope)
            .join(latest, on="series")
            .select("series", "measure", pl.col("annual_change").alias(fit), "claims")
            .rename({"claims": f"{scope}_claims"})
        )

    def earned(claims: str) -> pl.Expr:
        return stepped_credibility(pl.col(claims), rules.trend_claims_standard, rules.trend_step)

    regional_data = regional_rows(regional_trend_data, settings)
    series = (
        trended_series(coverages(experience, settings), settings)
        .join(fitted(k.STATE, trend_data, "state_fit"), on=["series", "measure"])
        .join(
            fitted(k.REGION, regional_data, "regional_trend"), on=["series", "measure"], how="left"
        )
    )
    state, region = pl.col("state_credibility"), pl.col("regional_credibility")
    weighted = (
        pl.col("state_trend") * state
        + pl.col("regional_trend").fill_null(0) * (region - state)
        + pl.coalesce("multistate_trend", "regional_trend", "state_trend") * (1 - region)
    )
    growth = (1 + pl.col("claim_cost_trend")) * (1 + pl.col("frequency_trend"))
    weighted_rows = (
        series.filter(SEGMENT != k.FIRST_PARTY_TOTAL)
        .pipe(selections.apply, STATE_TREND)
        .pipe(selections.apply, MULTISTATE_TREND)
        .with_columns(state_credibility=earned("state_claims"))
        .with_columns(regional_credibility=pl.max_horizontal(state, earned("region_claims")))
        .with_columns(weighted_trend=rounding(weighted, 3))
        .pipe(selections.apply, CLAIM_COST_TREND)
        .pipe(selections.apply, FREQUENCY_TREND)
        .with_columns(indicated_trend=rounding.change(growth))
    )
    total_limits = series.filter(segment=k.FIRST_PARTY_TOTAL).select(
        "segment", "state_fit", indicated_trend="state_fit"
    )
    uninsured = pl.DataFrame({"segment": [k.UNINSURED]})
    bodily_injury = pl.col("loss_trend").filter(SEGMENT == k.BODILY_INJURY).first()
    return (
        pl.concat([weighted_rows, total_limits, uninsured], how="diagonal")
        .pipe(selections.apply, LOSS_TREND)
        .with_columns(pl.col("indicated_trend").fill_null(bodily_injury))
        .pipe(selections.apply, LOSS_TREND)
    )


@warning("trend_fits")
def poor_trend_fit(trend_fits: pl.DataFrame, settings: PersonalAutoSettings) -> pl.DataFrame:
    """A trend of 1% a year or more rests on a fit that explains under half of the variance."""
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


@warning("trend_fits")
def stale_trend_data(trend_data: pl.DataFrame, settings: PersonalAutoSettings) -> pl.DataFrame:
    """The trend data end before the experience does."""
    latest = trend_data.select(pl.col("period_end").max())
    return latest.filter(pl.col("period_end") < settings.review_date)


def with_trend_factor(
    years: pl.DataFrame,
    loss_trends: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Adds `loss_trend`, and the `trend_years` and `trend_factor` to the future accident."""
    return (
        years.join(loss_trends.select("segment", "loss_trend"), on="segment", how="left")
        .with_columns(trend_years=rounding(settings.trend_years, 2))
        .with_columns(trend_factor=rounding((1 + pl.col("loss_trend")) ** pl.col("trend_years"), 3))
    )


def _pure_premiums(data: pl.DataFrame, rounding: Rounding) -> pl.DataFrame:
    frequencies = data.filter(segment=k.FIRST_PARTY).select("period_end", "frequency")
    return (
        data.filter(SEGMENT.is_in([k.FIRST_PARTY, k.FIRST_PARTY_TOTAL]))
        .select("segment", "period_end", "claim_cost")
        .join(frequencies, on="period_end")
        .drop_nulls()
        .with_columns(pure_premium=rounding(pl.col("claim_cost") * pl.col("frequency") / 100, 2))
    )


def _series(
    trend_data: pl.DataFrame,
    regional_trend_data: pl.DataFrame,
    pure_premiums: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The `value` of every `scope`, `segment` and `measure`, by quarter."""
    regional = regional_rows(regional_trend_data, settings)
    parts = [
        (k.STATE, trend_data, [k.CLAIM_COST, k.FREQUENCY]),
        (k.STATE, pure_premiums, [k.PURE_PREMIUM]),
        (k.REGION, regional, [k.CLAIM_COST, k.FREQUENCY]),
        (k.REGION, _pure_premiums(regional, rounding), [k.PURE_PREMIUM]),
    ]
    return pl.concat(
        data.unpivot(measures, index=["segment", "period_end"], variable_name="measure")
        .drop_nulls("value")
        .with_columns(scope=pl.lit(scope))
        for scope, data, measures in parts
    )
