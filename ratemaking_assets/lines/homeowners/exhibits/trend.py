"""Trend in costs and in amounts of insurance."""

import polars as pl

from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.common.exhibits.cost_indices import INDEX_CHART, fitted_quarters
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.methods import indices as index_methods
from ratemaking_assets.methods import periods, trend
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.homeowners.exhibits import trend as schemas

STAGE = "trend"
INDEX_PLACES = 1
FIRST_FACTOR = pl.col("factor").first()


@exhibit(
    schemas.CostIndices,
    stage=STAGE,
    printed_as="C-7, C-8",
    headline=pl.col("value").last(),
    chart=INDEX_CHART,
)
def cost_indices(
    indices: pl.DataFrame, settings: HomeownersSettings, rounding: Rounding
) -> pl.DataFrame:
    """The cost of rebuilding and of contents, over the fitted quarters.

    `value` = the series blended by `trend.index_weights`, to 1 place.
    """
    return fitted_quarters(indices, settings.trend, INDEX_PLACES, rounding)


@exhibit(schemas.CurrentCostFactors, stage=STAGE, printed_as="C-7, C-8", headline=FIRST_FACTOR)
def current_cost_factors(
    indices: pl.DataFrame,
    cost_indices: pl.DataFrame,
    settings: HomeownersSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """How far costs have moved since each year of experience.

    `average_index` = the same blend of the series' yearly averages, to 1 place; without those,
    the mean of the year's four quarters.
    `factor` = `latest_index` / `average_index`, to 3 places.
    """
    averages = index_methods.yearly_averages(
        indices, settings.trend.index_weights, settings.review_date.month, INDEX_PLACES, rounding
    )
    latest = cost_indices.filter(pl.col("period_end") == settings.trend.latest_quarter_end)
    reviewed = averages.filter(pl.col("year") <= settings.review_date.year)
    return index_methods.current_cost_factors(reviewed, latest, rounding)


@exhibit(schemas.LossProjectionFactors, stage=STAGE, printed_as="C-7, C-8", headline=FIRST_FACTOR)
def loss_projection_factors(
    cost_indices: pl.DataFrame, settings: HomeownersSettings, rounding: Rounding
) -> pl.DataFrame:
    """How far costs will move from the latest quarter to the average future accident.

    `quarterly_slope` = the least squares slope of the log of the index, to 4 places.
    `annual_change` = exp(4 × `quarterly_slope`) − 1, to 3 places.
    `factor` = (1 + `annual_change`) ^ (`months` / 12), to 3 places.
    """
    months = settings.future_accident_date - _current_level(settings)
    return (
        trend.exponential_fit(cost_indices, trend.years_of(), "value", by=["index"])
        .with_columns(quarterly_slope=rounding(pl.col("slope") / 4, 4), months=months)
        .with_columns(annual_change=rounding((4 * pl.col("quarterly_slope")).exp() - 1, 3))
        .with_columns(factor=rounding(trend.projection_factor(pl.col("annual_change"), months), 3))
    )


@exhibit(
    schemas.PurePremiumTrends,
    stage=STAGE,
    printed_as="C-9",
    headline=pl.col("annual_change").last(),
)
def pure_premium_trends(pure_premiums: pl.DataFrame, settings: HomeownersSettings) -> pl.DataFrame:
    """The state's own trend, which informs the loss trend adjustment and enters no result.

    `annual_change` is that of an exponential curve through the latest `points` quarters.
    """
    points = trend.latest_points(pure_premiums, settings.trend.shown_quarters, by=["segment"])
    return trend.exponential_fit(points, trend.years_of(), "pure_premium", ["segment", "window"])


@exhibit(schemas.AmountProjectionFactors, stage=STAGE, printed_as="C-13", headline=FIRST_FACTOR)
def amount_projection_factors(
    experience: pl.DataFrame, settings: HomeownersSettings, rounding: Rounding
) -> pl.DataFrame:
    """How far amounts of insurance will grow from the current level to the average future policy.

    `annual_change` = `annual_increment` / `mean_relativity`, from a least squares line.
    `tempered_annual_change` = `annual_change` × `tempering`.
    `current_relativity` = `latest_relativity` + `annual_increment` × `months_to_current` / 12.
    `factor` = (1 + `tempered_annual_change`) ^ (`months` / 12). Each is to 3 places.
    """
    current = _current_level(settings)
    months = periods.future_writing_date(settings.effective_date) - current
    latest = experience.filter(pl.col("year") == settings.review_date.year).select(
        "segment",
        latest_relativity="amount_relativity",
        # The policies earned in a year were written, on average, at its start.
        months_to_current=current - periods.year_start(pl.col("year"), settings.review_date),
    )
    increment, change = pl.col("annual_increment"), pl.col("tempered_annual_change")
    growth = increment * pl.col("months_to_current") / 12
    return (
        trend.linear_fit(experience, "year", "amount_relativity", by=["segment"])
        .join(latest, on="segment")
        .with_columns(
            mean_relativity=rounding(pl.col("mean_y"), 3),
            annual_increment=rounding(pl.col("slope"), 3),
            tempering=settings.trend.amount_tempering.column(experience),
            months=months,
        )
        .with_columns(annual_change=rounding(increment / pl.col("mean_relativity"), 3))
        .with_columns(
            tempered_annual_change=rounding(pl.col("annual_change") * pl.col("tempering"), 3),
            current_relativity=rounding(pl.col("latest_relativity") + growth, 3),
        )
        .with_columns(factor=rounding(trend.projection_factor(change, months), 3))
    )


@exhibit(schemas.CurrentAmountFactors, stage=STAGE, printed_as="C-13", headline=FIRST_FACTOR)
def current_amount_factors(
    experience: pl.DataFrame, amount_projection_factors: pl.DataFrame, rounding: Rounding
) -> pl.DataFrame:
    """How far amounts of insurance have grown since each year of experience.

    `untempered_factor` = the current relativity / `amount_relativity`, to 3 places.
    `factor` = 1 + tempering × (`untempered_factor` − 1), to 3 places.
    """
    growth = pl.col("current_relativity") / pl.col("amount_relativity")
    tempered = trend.tempered(pl.col("untempered_factor"), pl.col("tempering"))
    return (
        experience.join(amount_projection_factors, on="segment")
        .with_columns(untempered_factor=rounding(growth, 3))
        .with_columns(factor=rounding(tempered, 3))
    )


def with_cost_factor(
    years: pl.DataFrame, current_cost_factors: pl.DataFrame, settings: HomeownersSettings
) -> pl.DataFrame:
    """Adds the `index` of each row's segment, and its `current_cost_factor` for the year."""
    factors = current_cost_factors.select("index", "year", current_cost_factor="factor")
    found = years.with_columns(index=settings.trend.index.column(years)).join(
        factors, on=["index", "year"], how="left", maintain_order="left"
    )
    lacking = found.filter(pl.col("current_cost_factor").is_null()).select("index", "year")
    problems = [
        Problem(
            f"the index {index} has no average for the year ending "
            f"{settings.review_date.replace(year=year)}",
            "Add that yearly row (months 12) for each of its series, or their four quarters.",
            "indices",
        )
        for index, year in lacking.unique(maintain_order=True).iter_rows()
    ]
    if problems:
        raise InputError(*problems)
    return found


def _current_level(settings: HomeownersSettings) -> float:
    return periods.quarter_middle(settings.trend.latest_quarter_end)
