"""Warnings where a rate review rests on a default, or on little data."""

import polars as pl

from ratemaking_assets.graph import warning
from ratemaking_assets.lines.rate_review.exhibits.shared import TRIANGLE, unselected
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.rate_review.keys import CLAIMS

SHORT_HISTORY = 10  # years
METHODS_APART = 0.05


@warning("chain_ladder")
def losses_are_not_developed(
    chain_ladder: pl.DataFrame, development_factors: pl.DataFrame
) -> pl.DataFrame:
    """Some losses have no triangle or link ratios, and are taken as ultimate."""
    losses = chain_ladder.filter(pl.col("measure") != CLAIMS).select(TRIANGLE)
    bare = losses.join(
        development_factors, TRIANGLE, "anti", nulls_equal=True, maintain_order="left"
    )
    return bare.unique(maintain_order=True)


@warning("loss_trends")
def loss_trend_is_not_selected(loss_trends: pl.DataFrame, selections: pl.DataFrame) -> pl.DataFrame:
    """No loss trend is selected, so the fitted one is used."""
    rows = unselected(loss_trends, selections, "loss_trend", "frequency_trend", "severity_trend")
    return rows.select("segment", "loss_trend")


@warning("premium_trends")
def premium_trend_is_not_selected(
    premium_trends: pl.DataFrame, selections: pl.DataFrame
) -> pl.DataFrame:
    """No premium trend is selected, so the fitted one is used, or 0 where there is no fit."""
    rows = unselected(premium_trends, selections, "premium_trend")
    return rows.select("segment", "premium_trend")


@warning("lae_factors")
def no_lae_is_added(lae_factors: pl.DataFrame, selections: pl.DataFrame) -> pl.DataFrame:
    """No LAE is added to the losses. If they include it, select an lae_ratio of 0."""
    rows = unselected(lae_factors, selections, "lae_ratio")
    return rows.filter(pl.col("lae_ratio") == 0).select("segment", "lae_factor")


@warning("expense_provisions")
def no_profit_provision(expense_provisions: pl.DataFrame) -> pl.DataFrame:
    """No provision is named profit, so the rates may include none."""
    has_profit = pl.col("provision").str.contains("profit").any().over("segment")
    return expense_provisions.filter(~has_profit, provision=TOTAL).select("segment", "ratio")


@warning("credibilities")
def credibility_is_assumed(credibilities: pl.DataFrame, selections: pl.DataFrame) -> pl.DataFrame:
    """There are no claim counts, so the experience is given full credibility."""
    rows = unselected(credibilities, selections, "credibility")
    return rows.filter(pl.col("volume").is_null()).select("segment", "credibility")


@warning("catastrophe_ratios")
def catastrophe_history_is_short(catastrophe_ratios: pl.DataFrame) -> pl.DataFrame:
    """A non-modeled catastrophe load rests on under ten years."""
    years = catastrophe_ratios.group_by("segment", maintain_order=True).agg(
        years=pl.col("year").n_unique()
    )
    return years.filter(pl.col("years") < SHORT_HISTORY)


@warning("catastrophe_ratios")
def catastrophes_start_late(catastrophe_ratios: pl.DataFrame) -> pl.DataFrame:
    """The first ten years of the history have no catastrophe, so their losses may be missing."""
    year = pl.col("year")
    starts = catastrophe_ratios.group_by("segment", maintain_order=True).agg(
        first_year=year.min(), first_catastrophe=year.filter(pl.col("losses") > 0).min()
    )
    return starts.filter(pl.col("first_catastrophe") - pl.col("first_year") >= SHORT_HISTORY)


@warning("summary")
def methods_disagree(
    loss_ratio_indications: pl.DataFrame, pure_premium_indications: pl.DataFrame
) -> pl.DataFrame:
    """The two methods are over 5 points apart: the premium trend may not match the experience."""
    both = loss_ratio_indications.select("segment", by_loss_ratio="indicated_change").join(
        pure_premium_indications.select("segment", by_pure_premium="indicated_change"),
        "segment",
        maintain_order="left",
    )
    return both.filter((pl.col("by_loss_ratio") - pl.col("by_pure_premium")).abs() > METHODS_APART)
