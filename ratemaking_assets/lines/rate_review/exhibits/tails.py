"""Fitted tails, and age-to-ultimate factors."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    exp,
    forecast,
    ln,
    product_of,
    rows_of,
    selected,
    when,
    worded,
)
from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.rate_review.exhibits.links import AGE, STAGE
from ratemaking_assets.lines.rate_review.exhibits.shared import (
    TRIANGLE,
    LossSelection,
    among,
    of_segments,
    segments_of,
)
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.schemas.rate_review import development as schemas
from ratemaking_assets.settings.selections import Selections

COLUMN = [*TRIANGLE, "age"]
TAIL_MONTHS = 120
TAIL_FACTOR = LossSelection(
    name="tail_factor",
    description="Replaces the fitted tail, or 1, as development beyond the last age.",
    selected="tail_factor",
    indicated="indicated_tail",
    is_default=pl.col("indicated_tail") == 1,
    key=("component", "measure"),
    low=0.1,
    high=20,
    step=0.01,
    required=True,
)


@exhibit(
    schemas.TailFits,
    stage=STAGE,
    title="Fitted tails",
    headline=pl.col("fitted").last(),
    chart=Chart("fit", x="age", y=("selected", "fitted"), by=tuple(TRIANGLE)),
)
def tail_fits(link_ratio_averages: Rows, link_ratios: Rows, settings: RateReviewSettings) -> Rows:
    """A curve through the selected link ratios that are above 1, continued past the last age."""
    ages = list(_fitted_ages(link_ratio_averages.frame, link_ratios.frame, settings))
    rows = rows_of(*ages or [link_ratio_averages.frame.select(COLUMN).clear()])
    if not ages:
        return rows
    rows.selected = when(link_ratio_averages.selected > 1, link_ratio_averages.selected)
    for curve, x in (("exponential", rows.age), ("inverse_power", ln(rows.age))):
        own = [name for name in segments_of(rows) if settings.development.tail.get(name) == curve]
        fitted = 1 + exp(forecast(x, ln(rows.selected - 1), x, over="age"))
        wording = f"1 + the least squares {curve.replace('_', ' ')} curve through {{ratio}} − 1"
        of_segments(rows, own).fitted = worded(fitted, wording, ratio=rows.selected)
    return rows


@exhibit(
    schemas.DevelopmentFactors,
    stage=STAGE,
    title="Age-to-ultimate factors",
    selects=[TAIL_FACTOR],
    headline=pl.col("to_ultimate").first(),
    chart=Chart("line", x="age", y=("to_ultimate",), by=tuple(TRIANGLE)),
)
def development_factors(
    link_ratio_averages: Rows,
    link_ratios: Rows,
    tail_fits: Rows,
    settings: RateReviewSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """The selected link ratios and tail, multiplied from each age to ultimate."""
    last_ages = link_ratios.frame.group_by(TRIANGLE, maintain_order=True).agg(
        age=pl.col("next_age").max()
    )
    rows = rows_of(link_ratio_averages.distinct(*COLUMN), last_ages)
    if not len(rows):
        return rows
    last = rows.where(AGE.max().over(TRIANGLE) == AGE, called="last age")
    rows.selected = link_ratio_averages.selected
    # Where a curve is asked for and none fits, only a triangle that has stopped growing gets 1.
    is_growing = pl.col("selected").drop_nulls().last().over(TRIANGLE) > 1
    has_curve = settings.development.tail.column_or("none") != "none"
    last.where(~(has_curve & is_growing)).indicated_tail = 1.0
    if len(tail_fits):
        tail = product_of(tail_fits.onward("age").fitted)
        among(last, tail_fits, TRIANGLE, "fitted").indicated_tail = rounded(tail, 3)
    last.tail_factor = selected(TAIL_FACTOR, selections)
    later = product_of(rows.onward("age").selected)
    rows.to_ultimate = rounded(later * rows.latest("age").tail_factor, 3)
    return rows


def _fitted_ages(
    averages: pl.DataFrame, links: pl.DataFrame, settings: RateReviewSettings
) -> Iterator[pl.DataFrame]:
    """The ages of each triangle whose ratios decline, from the first fitted to the tail's end."""
    options = settings.development
    for _, ages in averages.group_by(TRIANGLE, maintain_order=True):
        segment = ages["segment"][0]
        if (curve := options.tail.get(segment) or "none") == "none":
            continue
        ages = ages.filter((options.tail_from_age.get(segment) or 0) <= AGE)
        points = ages.filter(pl.col("selected") > 1)
        x = AGE if curve == "exponential" else AGE.log()
        if len(points) < 2 or points.select(pl.cov((pl.col("selected") - 1).log(), x)).item() >= 0:
            continue
        own = links.join(ages, COLUMN, "semi", nulls_equal=True)
        before, last = own.select(AGE.max(), pl.col("next_age").max()).row(0)
        end = options.tail_to_age.get(segment) or min(last + TAIL_MONTHS, 1200)
        every = pl.DataFrame({"age": [*ages["age"], *range(last, end, last - before)]})
        yield ages.select(TRIANGLE).head(1).join(every, how="cross")
