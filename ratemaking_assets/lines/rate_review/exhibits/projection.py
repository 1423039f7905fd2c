"""The experience projected to the period of the new rates."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    rows_of,
    selected,
    setting,
    sum_of,
    weighted_mean,
    when,
)
from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.rate_review.exhibits.shared import (
    IS_PRIMARY,
    PART,
    YEAR,
    among,
    complete,
    of_segments,
    refuse,
    segments_of,
    times,
)
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.rate_review import indication as schemas
from ratemaking_assets.schemas.rate_review.keys import CLAIMS
from ratemaking_assets.schemas.rate_review.loads import ExcessLoads
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "projection"
HAS_WEIGHT = pl.col("weight").fill_null(1) > 0
EXCESS_LOAD = Selection(
    name="excess_load",
    description="Replaces the ratio of losses above the cap to capped losses.",
    selected="excess_load",
    indicated="ratio",
    low=0,
    high=5,
    step=0.02,
    required=True,
)
LOSS_MODIFICATION = Selection(
    name="loss_modification",
    description="How the company's future losses will differ from the experience, as a change.",
    selected="loss_modification",
    indicated=None,
    low=-0.9,
    high=1,
    step=0.02,
)


@exhibit(
    ExcessLoads,
    stage="excess",
    title="Excess loss load",
    selects=[EXCESS_LOAD],
    headline=pl.col("excess_load").max(),
)
def excess_loads(
    chain_ladder: Rows,
    experience: Rows,
    large_losses: Rows,
    settings: RateReviewSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """Losses above the cap as a ratio to capped losses.

    The years are those of the experience, and any earlier ones from the first large loss on.
    """
    listed = pl.concat([experience.distinct(*YEAR), large_losses.distinct(*YEAR)])
    first = dict(listed.group_by("segment").agg(pl.col("year").min()).iter_rows())
    capped = [name for name in segments_of(experience) if settings.large_losses.cap.get(name)]
    losses = chain_ladder.where(IS_PRIMARY)
    years = of_segments(losses, capped).distinct(*YEAR)
    if years.is_empty():
        return rows_of(years)
    rows = rows_of(years.filter(pl.col("year") >= pl.col("segment").replace_strict(first)))
    rows.capped_losses = sum_of(losses.net)
    rows.excess_losses = sum_of(losses.excess_losses)
    rows.add_total("year")
    rows.total.capped_losses = sum_of(rows.capped_losses)
    rows.total.excess_losses = sum_of(rows.excess_losses)
    ratio = rounded(rows.excess_losses / rows.capped_losses, 4)
    rows.all.ratio = when(rows.capped_losses > 0, ratio)
    rows.total.excess_load = selected(EXCESS_LOAD, selections)
    return rows


@exhibit(
    schemas.ProjectedLosses,
    stage=STAGE,
    title="Projected losses and LAE",
    selects=[LOSS_MODIFICATION],
    headline=pl.col("projected_losses").sum(),
)
def projected_losses(
    ultimate_losses: Rows,
    excess_loads: Rows,
    benefit_factors: Rows,
    loss_trend_factors: Rows,
    lae_factors: Rows,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """Each year's ultimate losses and LAE, at the cost level of the new rates' period."""
    rows = rows_of(among(ultimate_losses, loss_trend_factors, YEAR).distinct(*PART, "year"))
    rows.ultimate_losses = ultimate_losses.ultimate_losses
    rows.excess_factor = 1 + excess_loads.total.excess_load
    rows.benefit_factor = benefit_factors.benefit_factor
    rows.trend_factor = loss_trend_factors.trend_factor
    rows.lae_factor = lae_factors.lae_factor
    rows.loss_modification = selected(LOSS_MODIFICATION, selections)
    factors = "excess_factor", "benefit_factor", "trend_factor", "lae_factor"
    losses = times(rows.ultimate_losses, rows, *factors) * (1 + rows.loss_modification.or_else(0))
    rows.projected_losses = rounded(losses, 0)
    return rows


@exhibit(
    schemas.ExperienceRatios,
    stage="indication",
    title="Projected loss ratios and pure premiums",
    headline=pl.col("loss_ratio").last(),
    chart=Chart("line", x="year", y=("loss_ratio",), by=("segment",)),
)
def experience_ratios(
    projected_losses: Rows,
    projected_premiums: Rows,
    chain_ladder: Rows,
    settings: RateReviewSettings,
    rounded: Rounded,
) -> Rows:
    """Projected losses and LAE over projected premium and exposure, by year and for all years."""
    rows, counts = rows_of(projected_premiums.distinct(*YEAR)), chain_ladder.where(measure=CLAIMS)
    rows.projected_losses = sum_of(projected_losses.projected_losses)
    rows.carry(projected_premiums, "projected_premium", "projected_exposure")
    rows.label(place=pl.col("year") - pl.col("year").min().over("segment"))
    rows.weight = setting(settings, "experience.year_weights", rows.place, default=None)
    among(rows, counts).claims = sum_of(counts.to_date)
    rows.add_total("year")
    total = rows.total
    total.projected_losses = sum_of(rows.projected_losses)
    among(total, counts).claims = sum_of(rows.where(HAS_WEIGHT).claims)
    for base in ("projected_premium", "projected_exposure"):
        among(total, complete(rows, base))[base] = sum_of(rows[base])
    rows.all.loss_ratio = rounded(rows.projected_losses / rows.projected_premium, 4)
    # Amounts per exposure are never rounded: on a base such as payroll they are a few cents.
    rows.all.pure_premium = rows.projected_losses / rows.projected_exposure
    if len(weighted := among(total, rows.frame.drop_nulls("weight"))):
        weighted.loss_ratio = rounded(weighted_mean(rows.loss_ratio, rows.weight), 4)
        weighted.pure_premium = weighted_mean(rows.pure_premium, rows.weight)
    ratios = pl.min_horizontal("loss_ratio", "pure_premium")
    refuse(
        Problem(f"the losses of {name} add to less than 0", "Correct them.", "experience")
        for name in total.frame.filter(ratios < 0)["segment"]
    )
    return rows
