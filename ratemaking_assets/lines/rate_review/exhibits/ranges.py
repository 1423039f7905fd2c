"""A range around the indication."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    added,
    count_of,
    mean_of,
    opaque,
    rows_of,
    setting,
    sqrt,
    sum_of,
    when,
    worded,
)
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.rate_review.exhibits.mack import STAGE
from ratemaking_assets.lines.rate_review.exhibits.projection import HAS_WEIGHT
from ratemaking_assets.lines.rate_review.exhibits.shared import (
    YEAR,
    among,
    complete,
    of_segments,
    segments_of,
)
from ratemaking_assets.lines.rate_review.exhibits.trend_fits import FEWEST_POINTS
from ratemaking_assets.lines.rate_review.methods.simulation import (
    Estimate,
    central_range,
    simulated_changes,
)
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.schemas.rate_review import indication as schemas
from ratemaking_assets.schemas.rate_review.keys import PURE_PREMIUM

SOURCES = ("development", "experience", "trend")


@exhibit(
    schemas.Uncertainties,
    stage=STAGE,
    title="Sources of uncertainty",
    headline=pl.col("combined").max(),
)
def uncertainties(
    ultimate_losses: Rows,
    experience_ratios: Rows,
    trend_fits: Rows,
    loss_trend_factors: Rows,
    loss_ratio_indications: Rows,
    pure_premium_indications: Rows,
    settings: RateReviewSettings,
) -> Rows:
    """Relative standard errors of the projected losses. One that cannot be measured is blank.

    The years' development errors are taken to move together, and the three sources to be
    independent.
    """
    rows, years = (
        rows_of(experience_ratios.distinct("segment")),
        experience_ratios.where(HAS_WEIGHT),
    )
    losses = among(ultimate_losses, years, YEAR)
    ultimate = sum_of(losses.chain_ladder)
    share = sum_of(losses.standard_error) / ultimate
    error = worded(when(ultimate > 0, share), "{share}", share=share)
    among(rows, complete(losses, "standard_error")).development = error

    by_ratio, by_rate = loss_ratio_indications, pure_premium_indications
    for column, method, level in (
        ("loss_ratio", by_ratio, by_ratio.loss_ratio),
        ("pure_premium", by_rate, by_rate.pure_premium / by_rate.average_premium),
    ):
        own = [name for name in segments_of(rows) if settings.method_of(name) == column]
        if len(part := of_segments(rows, own)):
            count, mean = count_of(years[column]), mean_of(years[column])
            variance = (mean_of(years[column] ** 2) - mean**2).at_least(0) / (count - 1)
            part.experience = worded(
                when((count >= FEWEST_POINTS) & (mean > 0), sqrt(variance) / mean),
                "the standard error of the years' average {figure}, divided by that average",
                figure=years[column],
            )
            part.sensitivity = method.credibility * level / (1 - method.variable_ratio)

    fit = trend_fits.where(series=PURE_PREMIUM, used=True, called="pure premium, the fit used")
    periods = among(loss_trend_factors, years, YEAR)
    period = mean_of(periods.historical_years + periods.prospective_years)
    rows.trend = fit.standard_error * abs(period)
    rows.combined = worded(
        sqrt(added(rows[source].or_else(0) ** 2 for source in SOURCES)),
        "√({development}² + {experience}² + {trend}²)",
        **{source: rows[source] for source in SOURCES},
    )
    return rows


@exhibit(
    schemas.IndicationRanges,
    stage=STAGE,
    title="Range around the indication",
    headline=pl.col("high").last(),
)
def indication_ranges(
    summary: Rows, uncertainties: Rows, settings: RateReviewSettings, rounded: Rounded
) -> Rows:
    """The central part of simulated indications, with lognormal losses and independent segments.

    The range covers development, the variation between years and the trend's fit. It leaves out
    the uncertainty of the complement of credibility, the tail, catastrophe and excess loads,
    premium trend and expenses, any change in future trend, and the randomness of the future
    period's own losses. Actual results will vary more widely.
    """
    segments = summary.frame.join(uncertainties.frame, "segment", maintain_order="left")
    if (segments["combined"] == 0).any():
        return rows_of(segments.select("segment").clear())  # a range of no width would mislead
    columns = "indicated_change", "sensitivity", "combined", "on_level_premium"
    estimates = {name: Estimate(*rest) for name, *rest in segments["segment", *columns].iter_rows()}
    changes = simulated_changes(estimates, settings.range.draws, settings.range.seed)
    ranges = {of.name: central_range(of, settings.range.probability) for of in changes}
    rows = rows_of(summary.all).all
    rows.probability = setting(settings, "range.probability")
    reads = uncertainties, summary, rows.probability
    for side, end in enumerate(("low", "high")):
        ends = pl.col("segment").replace_strict({name: at[side] for name, at in ranges.items()})
        rows[end] = rounded(opaque(ends, f"the {end} end of the simulated changes", *reads), 3)
    return rows
