"""Excess losses by the long history: a bad year's losses give way to the average."""

import polars as pl

from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.commercial_property.inputs.tables import YEAR
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.methods.means import with_totals
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.commercial_property.exhibits.statewide import (
    ExcessFactors,
    ExcessRatios,
)

STAGE = "excess"


@exhibit(
    ExcessRatios,
    stage=STAGE,
    title="Normal and excess loss ratios",
    printed_as="Tables 31, 32",
    headline=pl.col("excess_ratio").last(),
    chart=Chart("bar", x="year", y=("normal_ratio", "excess_ratio"), by=("segment",)),
)
def excess_ratios(
    excess_history: pl.DataFrame, settings: PropertySettings, rounding: Rounding
) -> pl.DataFrame:
    """Each year's loss ratio, split into its normal and excess parts.

    `normal_losses` are those under the monthly cutoff, where the history gives them; otherwise
    the lesser of `losses` and `excess.normal_loss_ratio` × `earned_premiums`, to the dollar.
    `normal_ratio` = `normal_losses` / `earned_premiums`, to 3 places.
    `excess_ratio` = `losses` / `earned_premiums`, to 3 places, − `normal_ratio`.
    Total rows are sums.
    """
    losses, premiums = pl.col("losses"), pl.col("earned_premiums")
    cutoff = rounding(settings.excess.normal_loss_ratio.column_or(None) * premiums, 0)
    excess = rounding(losses / premiums, 3) - pl.col("normal_ratio")
    years = (
        excess_history.with_columns(pl.coalesce("normal_losses", pl.min_horizontal(losses, cutoff)))
        .with_columns(normal_ratio=rounding(pl.col("normal_losses") / premiums, 3))
        .with_columns(excess_ratio=rounding(excess, 3).clip(lower_bound=0))
    )
    return with_totals(years, rounding(pl.exclude(YEAR).sum(), 3), over="year", by=["segment"])


@exhibit(
    ExcessFactors,
    stage=STAGE,
    title="Excess multipliers",
    printed_as="Tables 31, 32",
    headline=pl.col("factor").first(),
)
def excess_factors(excess_ratios: pl.DataFrame, rounding: Rounding) -> pl.DataFrame:
    """The load on normal losses for the excess of an average year.

    `excess_component` = `excess_ratios` / `normal_ratios`, to 3 places.
    `factor` = 1 + `excess_component`.
    """
    return (
        excess_ratios.filter(ExcessRatios.is_total())
        .select("segment", normal_ratios="normal_ratio", excess_ratios="excess_ratio")
        .with_columns(
            excess_component=rounding(pl.col("excess_ratios") / pl.col("normal_ratios"), 3)
        )
        .with_columns(factor=rounding(1 + pl.col("excess_component"), 3))
    )


def with_excess(
    years: pl.DataFrame, excess_ratios: pl.DataFrame, excess_factors: pl.DataFrame
) -> pl.DataFrame:
    """Adds `normal_share` and `excess_factor`: by the history, or else by the large losses."""
    history = excess_ratios.select(*YEAR, normal_share=_ratio_or_one("normal_losses", "losses"))
    share = pl.coalesce("normal_share", _ratio_or_one("normal_losses", "trended_losses"))
    factor = pl.coalesce("excess_factor", _ratio_or_one("smoothed_losses", "normal_losses"))
    # The inputs' rules let only binary noise past these bounds.
    return (
        years.join(history, on=YEAR, how="left", maintain_order="left")
        .join(excess_factors.select("segment", excess_factor="factor"), on="segment", how="left")
        .with_columns(share.clip(upper_bound=1), factor.clip(lower_bound=1))
    )


def _ratio_or_one(part: str, whole: str) -> pl.Expr:
    return pl.when(pl.col(whole) == 0).then(1.0).otherwise(pl.col(part) / pl.col(whole))
