"""The indication by the loss ratio method."""

import polars as pl

from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.common.exhibits.changes import FILED_CHANGE
from ratemaking_assets.lines.common.exhibits.development import with_to_ultimate
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.methods.means import weighted_mean, with_totals
from ratemaking_assets.methods.on_level import parallelogram_factor
from ratemaking_assets.methods.periods import year_middle
from ratemaking_assets.schemas.rate_review.indication import Indications, Summary
from ratemaking_assets.settings.selections import Selection, Selections

ASSUMED = [
    Selection(name=name, description=text, selected=name, indicated=0, low=-0.5, high=1, step=0.01)
    for name, text in {
        "loss_trend": "The annual loss trend.",
        "premium_trend": "The annual premium trend.",
        "lae_ratio": "LAE per dollar of losses.",
    }.items()
]


@exhibit(
    Indications,
    stage="indication",
    selects=[*ASSUMED, FILED_CHANGE],
    headline=pl.col("indicated_change").mean(),
)
def indications(
    experience: pl.DataFrame,
    triangles: pl.DataFrame,
    development_factors: pl.DataFrame,
    rate_changes: pl.DataFrame,
    provisions: pl.DataFrame,
    settings: RateReviewSettings,
    selections: Selections,
) -> pl.DataFrame:
    """The indicated rate change of each segment.

    The projected loss ratio and fixed provisions, over 1 less the variable provisions, weighted
    by credibility against a year of net trend.
    """
    col, end = pl.col, settings.review_date
    years = with_to_ultimate(experience, development_factors, settings).join(
        triangles.rename({"accident_year": "year"}), on=["segment", "year", "age"]
    )
    for selection in ASSUMED:
        years = selections.apply(years, selection)
    levels = [
        parallelogram_factor(
            rate_changes.filter(segment=segment), end.replace(year=year), settings.policy_months
        )
        for segment, year in years.select("segment", "year").rows()
    ]
    period = (settings.future_accident_date - year_middle(col("year"), end)) / 12
    premium = col("on_level_premium") * (1 + col("premium_trend")) ** period
    losses = col("losses") * col("to_ultimate") * (1 + col("loss_trend")) ** period
    fixed = col("ratio") * col("fixed_share")
    loads = provisions.group_by("segment").agg(fixed=fixed.sum(), all=col("ratio").sum())
    z = (col("claims") / settings.credibility.full_claims.column(years)).sqrt().clip(0, 1)
    full = (col("loss_ratio") + col("fixed")) / (1 - col("all") + col("fixed"))
    net_trend = (1 + col("loss_trend")) / (1 + col("premium_trend"))
    return (
        years.with_columns(on_level_premium=col("earned_premium") * pl.Series(levels))
        .sort("segment", "year")
        .group_by("segment")
        .agg(
            col("on_level_premium", "loss_trend", "premium_trend", "lae_ratio").last(),
            col("claims").sum(),
            loss_ratio=(losses * (1 + col("lae_ratio"))).sum() / premium.sum(),
        )
        .join(loads, on="segment")
        .with_columns(indicated_change=z * full + (1 - z) * net_trend - 1)
        .pipe(selections.apply, FILED_CHANGE)
    )


@exhibit(Summary, stage="summary", headline=pl.col("filed_change").last())
def summary(indications: pl.DataFrame) -> pl.DataFrame:
    """The indicated and filed rate changes.

    The total weights the segments on `on_level_premium`.
    """
    means = [weighted_mean(of, "on_level_premium") for of in ("indicated_change", "filed_change")]
    return with_totals(indications, pl.col("on_level_premium").sum(), *means, over="segment")
