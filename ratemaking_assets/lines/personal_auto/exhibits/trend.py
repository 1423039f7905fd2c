"""The selected annual loss trend of each coverage."""

from dataclasses import replace

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, opaque, rows_of, selected, setting, worded
from ratemaking_assets.formulas.actuarial import stepped_credibility
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.personal_auto.exhibits.trend_fits import STAGE, regional_series
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, coverages, every
from ratemaking_assets.lines.personal_auto.inputs.trend_data import trended_series
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.periods import future_writing_date, year_middle
from ratemaking_assets.problems import InputError, Problem, listed
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits.trend import LossTrends
from ratemaking_assets.settings.selections import Selection, Selections

STATE_TREND = Selection(
    name="state_trend",
    description="Replaces the state's fitted trend, before credibility weighting.",
    selected="state_trend",
    indicated="state_fit",
    low=-0.5,
    high=0.5,
    step=0.01,
)
MULTISTATE_TREND = replace(
    STATE_TREND,
    name="multistate_trend",
    description="The complement of the state's and the region's credibility.",
    selected="multistate_trend",
    indicated=None,
)
CLAIM_COST_TREND = replace(
    STATE_TREND,
    name="claim_cost_trend",
    description="Replaces the credibility-weighted claim cost trend.",
    selected="claim_cost_trend",
    indicated="weighted_trend",
)
FREQUENCY_TREND = replace(
    STATE_TREND,
    name="frequency_trend",
    description="The annual change in claim frequency; 0 by default, whatever the fit.",
    selected="frequency_trend",
    indicated=0,
)
LOSS_TREND = replace(
    STATE_TREND,
    name="loss_trend",
    description="Replaces the combined claim cost and frequency trend.",
    selected="loss_trend",
    indicated="indicated_trend",
)


@exhibit(
    LossTrends,
    stage=STAGE,
    title="Selected loss trends",
    printed_as="C3",
    selects=[STATE_TREND, MULTISTATE_TREND, CLAIM_COST_TREND, FREQUENCY_TREND, LOSS_TREND],
    headline=pl.col("loss_trend").first(),
)
def loss_trends(
    trend_fits: Rows,
    trend_data: Rows,
    regional_trend_data: Rows,
    experience: pl.DataFrame,
    settings: PersonalAutoSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """The credibility-weighted claim cost trend of each coverage, combined with a frequency trend.

    Comprehensive uses the collision claim cost fits. First party benefits use pure premium fits,
    which include frequency. The fitted frequency trend is shown as support: the trend applied is
    selected, or else is a default of 0.
    """
    series = trended_series(coverages(experience, settings), settings)
    rows = rows_of(series, every(segment=[k.UNINSURED]), keys=["segment"])
    quarters = settings.trend.fit_quarters
    fits = trend_fits.where(points=quarters, called=f"{quarters} quarters")
    rows.state_fit = fits.where(scope=k.STATE).at(segment=rows.series).annual_change

    weighted = rows.where(~SEGMENT.is_in([k.FIRST_PARTY_TOTAL, k.UNINSURED]))
    weighted.state_trend = selected(STATE_TREND, selections)
    weighted.regional_trend = fits.where(scope=k.REGION).at(segment=rows.series).annual_change
    weighted.multistate_trend = selected(MULTISTATE_TREND, selections)
    weighted.state_claims = trend_data.at(segment=rows.series).latest("period_end").claims
    region = regional_series(regional_trend_data, settings).at(segment=rows.series)
    has_fit = pl.col("regional_trend").is_not_null()
    has_region = weighted.where(has_fit, called="a regional fit")
    has_region.regional_claims = region.latest("period_end").claims

    standard = setting(settings, "credibility.trend_claims_standard")
    step = setting(settings, "credibility.trend_step")
    weighted.state_credibility = stepped_credibility(rows.state_claims, standard, step)
    weighted.where(~has_fit, called="no regional fit").regional_credibility = rows.state_credibility
    regional = stepped_credibility(rows.regional_claims, standard, step)
    has_region.regional_credibility = regional.at_least(rows.state_credibility)
    complement = rows.multistate_trend.or_else(rows.regional_trend, rows.state_trend)
    complement = worded(
        complement,
        "the first that is given of {multistate}, {regional} and {state}",
        multistate=rows.multistate_trend,
        regional=rows.regional_trend,
        state=rows.state_trend,
    )
    regional_trend = worded(rows.regional_trend.or_else(0), "{trend}", trend=rows.regional_trend)
    weighted.weighted_trend = rounded(
        rows.state_trend * rows.state_credibility
        + regional_trend * (rows.regional_credibility - rows.state_credibility)
        + complement * (1 - rows.regional_credibility),
        3,
    )

    weighted.claim_cost_trend = selected(CLAIM_COST_TREND, selections)
    frequency = fits.where(scope=k.STATE, measure=k.FREQUENCY)
    weighted.where(SEGMENT != k.FIRST_PARTY).frequency_fit = frequency.annual_change
    weighted.frequency_trend = selected(FREQUENCY_TREND, selections)
    rows.indicated_trend = rounded.change((1 + rows.claim_cost_trend) * (1 + rows.frequency_trend))
    rows.where(segment=k.FIRST_PARTY_TOTAL).indicated_trend = rows.state_fit
    # Uninsured motorists follows the selected bodily injury trend, so that is selected first.
    rows.loss_trend = selected(LOSS_TREND, selections)
    injury = rows.where(segment=k.BODILY_INJURY)
    rows.where(segment=k.UNINSURED).indicated_trend = injury.loss_trend
    rows.loss_trend = selected(LOSS_TREND, selections)

    if unfitted := rows.frame.filter(pl.col("loss_trend").is_null())["segment"].to_list():
        cause = f"fewer than two of the fitted quarters have claims, for {listed(unfitted)}"
        raise InputError(Problem(cause, "Select a loss_trend for each.", "trend_data"))
    return rows


def trend_to_future(
    years: Rows, loss_trends: Rows, settings: PersonalAutoSettings, rounded: Rounded
) -> None:
    """Gives each year its `loss_trend`, `trend_years` and `trend_factor`."""
    middle = year_middle(pl.col("year"), settings.review_date)
    months = opaque(
        future_writing_date(settings.effective_date) - middle,
        "the months from the middle of the year to six months after the effective date",
    )
    years.loss_trend = loss_trends.loss_trend
    years.trend_years = rounded((months + setting(settings, "policy_months") / 2) / 12, 2)
    years.trend_factor = rounded((1 + years.loss_trend) ** years.trend_years, 3)
