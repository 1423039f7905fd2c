"""Trend in costs and in amounts of insurance."""

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    exp,
    ln,
    mean_of,
    opaque,
    r_squared,
    rows_of,
    setting,
    slope,
    when,
    worded,
)
from ratemaking_assets.formulas.actuarial import (
    TIME_IN_YEARS,
    compounded,
    exponential_curve,
    exponential_trend,
    tempered,
)
from ratemaking_assets.graph import Chart, exhibit, replacement
from ratemaking_assets.lines.common.exhibits.cost_indices import (
    INDEX_CHART,
    cost_factors,
    fitted_indices,
)
from ratemaking_assets.lines.common.inputs import indices as common
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.methods import periods, trend
from ratemaking_assets.methods.periods import month_end
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.homeowners.exhibits import trend as schemas

STAGE = "trend"
INDICES = replacement(common.INDICES, optional=True)
INDEX_PLACES = 1
FIRST_FACTOR = pl.col("factor").first()


@exhibit(
    schemas.CostIndices,
    stage=STAGE,
    printed_as="C-7, C-8",
    headline=pl.col("value").last(),
    chart=INDEX_CHART,
)
def cost_indices(indices: Rows, settings: HomeownersSettings, rounded: Rounded) -> Rows:
    """The cost indices for buildings and contents, over the fitted quarters."""
    return fitted_indices(indices, settings, INDEX_PLACES, rounded)


@exhibit(schemas.CurrentCostFactors, stage=STAGE, printed_as="C-7, C-8", headline=FIRST_FACTOR)
def current_cost_factors(
    indices: Rows, cost_indices: Rows, settings: HomeownersSettings, rounded: Rounded
) -> Rows:
    """The factor from each year's average cost level to that of the latest quarter.

    The trend settings name the index of each form.
    """
    latest, ending = cost_indices.latest("period_end"), settings.review_date
    rows = cost_factors(indices, latest, settings, ending.month, INDEX_PLACES, rounded)
    return rows.where(pl.col("year") <= ending.year)


@exhibit(schemas.LossProjectionFactors, stage=STAGE, printed_as="C-7, C-8", headline=FIRST_FACTOR)
def loss_projection_factors(
    cost_indices: Rows, settings: HomeownersSettings, rounded: Rounded
) -> Rows:
    """The factor from the latest quarter's cost level to that of the future accident date."""
    rows = rows_of(cost_indices.distinct("index"))
    rows.quarterly_slope = rounded(slope(ln(cost_indices.value), TIME_IN_YEARS) / 4, 4)
    rows.annual_change = rounded(exp(4 * rows.quarterly_slope) - 1, 3)
    rows.r_squared = r_squared(ln(cost_indices.value), TIME_IN_YEARS)
    rows.months = opaque(
        settings.future_accident_date - current_level(settings),
        "the months from the middle of the latest quarter to the future accident date",
    )
    rows.factor = rounded(compounded(rows.annual_change, rows.months), 3)
    return rows


@exhibit(
    schemas.PurePremiumTrends,
    stage=STAGE,
    printed_as="C-9",
    headline=pl.col("annual_change").last(),
)
def pure_premium_trends(pure_premiums: Rows, settings: HomeownersSettings) -> Rows:
    """Exponential fits to the state's pure premiums. They support the selected loss trend."""
    windows = trend.latest_points(pure_premiums.frame, settings.trend.shown_quarters, ["segment"])
    rows = rows_of(windows.select("segment", points="window").unique(maintain_order=True))
    fitted = pure_premiums.latest("period_end", rows.points)
    rows.annual_change = exponential_trend(fitted.pure_premium)
    rows.r_squared = r_squared(ln(fitted.pure_premium), TIME_IN_YEARS)
    return rows


@exhibit(
    schemas.PurePremiumCurves,
    stage=STAGE,
    title="Pure premiums and their fitted curve",
    headline=pl.col("pure_premium").last(),
    chart=Chart("fit", x="period_end", y=("pure_premium", "fitted_value"), by=("segment",)),
)
def pure_premium_curves(pure_premiums: Rows, pure_premium_trends: Rows) -> Rows:
    """The rolling-year pure premiums of the longest fit."""
    longest = dict(pure_premium_trends.frame.sort("points")["segment", "points"].rows())
    back = pl.col("period_end").rank(descending=True).over("segment")
    rows = rows_of(
        pure_premiums.where(back <= pl.col("segment").replace_strict(longest, default=0))
    )
    rows.fitted_value = exponential_curve(rows.pure_premium)
    return rows


@exhibit(schemas.AmountProjectionFactors, stage=STAGE, printed_as="C-13", headline=FIRST_FACTOR)
def amount_projection_factors(
    experience: Rows, settings: HomeownersSettings, rounded: Rounded
) -> Rows:
    """The growth in amounts of insurance from the current level to the average written date."""
    current = current_level(settings)
    rows = rows_of(experience.distinct("segment"))
    years = experience.where(settings.is_weighted(experience.frame, fewest=2))
    rows.mean_relativity = rounded(mean_of(years.amount_relativity), 3)
    rows.annual_increment = rounded(slope(years.amount_relativity, years.year), 3)
    rows.annual_change = rounded(rows.annual_increment / rows.mean_relativity, 3)
    rows.tempering = setting(settings, "trend.amount_tempering")
    rows.tempered_annual_change = rounded(rows.annual_change * rows.tempering, 3)
    rows.latest_relativity = experience.latest("year").amount_relativity
    # The policies earned in a year were written, on average, at its start.
    rows.months_to_current = opaque(
        current - (periods.month_count(settings.review_date) - 12),
        "the months from the start of the latest year to the middle of the latest quarter",
    )
    growth = rows.annual_increment * rows.months_to_current / 12
    rows.current_relativity = rounded(rows.latest_relativity + growth, 3)
    rows.months = opaque(
        periods.future_writing_date(settings.effective_date) - current,
        "the months from the middle of the latest quarter to 6 months after the effective date",
    )
    rows.factor = rounded(compounded(rows.tempered_annual_change, rows.months), 3)
    return rows


@exhibit(schemas.CurrentAmountFactors, stage=STAGE, printed_as="C-13", headline=FIRST_FACTOR)
def current_amount_factors(
    experience: Rows, amount_projection_factors: Rows, rounded: Rounded
) -> Rows:
    """The growth in amounts of insurance from each year to the current level."""
    amounts = amount_projection_factors
    rows = rows_of(experience)
    rows.untempered_factor = rounded(amounts.current_relativity / rows.amount_relativity, 3)
    rows.factor = rounded(tempered(rows.untempered_factor, amounts.tempering), 3)
    return rows


def current_cost_factor(
    years: Rows, current_cost_factors: Rows, settings: HomeownersSettings
) -> Formula:
    """The factor of each row's `year` on the index of its `segment`; blank without an index."""
    known = set(current_cost_factors.distinct("index", "year").rows())
    wanted = (
        (settings.trend.index.get(segment), year)
        for segment, year in years.distinct("segment", "year").rows()
    )
    problems = [
        Problem(
            f"the index {index} has no average for the year ending "
            f"{month_end(settings.review_date, 12 * (year - settings.review_date.year))}",
            "Add that yearly row (months 12) for each of its series, or their four quarters.",
            "indices",
        )
        for index, year in dict.fromkeys(wanted)
        if index and (index, year) not in known
    ]
    if problems:
        raise InputError(*problems)
    return of_index(current_cost_factors, settings).factor


def unless_selected(by_index: Formula, loss_trend: Formula, by_trend: Formula) -> Formula:
    """A selected `loss_trend` takes the place of the index, and of all that adjusts it."""
    return worded(
        when(loss_trend.is_blank(), by_index, by_trend),
        "{by_index}; with a selected loss trend, {by_trend}",
        by_index=by_index,
        by_trend=by_trend,
    )


def of_index(table: Rows, settings: HomeownersSettings) -> Rows:
    """A table by `index`, to be read by segment."""
    return table.at(index=setting(settings, "trend.index", default=None))


def current_level(settings: HomeownersSettings) -> float:
    return periods.quarter_middle(settings.trend.latest_quarter_end)
