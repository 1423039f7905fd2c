"""The rating cells: each one's experience, drawn toward that of its pool."""

from itertools import combinations

import polars as pl

from ratemaking_assets.graph import exhibit, warning
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_2
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.inputs.rules import missing_rows
from ratemaking_assets.methods.credibility import buhlmann_credibility, credibility_weighted
from ratemaking_assets.methods.means import TOTAL, weighted_mean
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError
from ratemaking_assets.schemas.commercial_property.exhibits.relativities import CellRelativities

STAGE = "relativities"
CELL = ["segment", "territory", "policy_type", "class"]
POOL = ["segment", "territory", "policy_group"]
PACKAGE = ["segment", "policy_type"]
LATEST, PERIOD = "latest_loss_costs", "period_loss_costs"
PERIOD_LOSS_COSTS = pl.coalesce(PERIOD, "implied_period_loss_costs")
K = pl.coalesce("k", "implied_k")
K_AFTER_CAP = pl.coalesce("k_after_cap", "implied_k_after_cap", K)
# Estimating a pool's mean and K uses up this many cells: the bias correction of Morris and
# Van Slyke.
CELLS_USED = 3
TIE_TOLERANCE = 0.005


@exhibit(
    CellRelativities,
    stage=STAGE,
    title="Experience by rating cell",
    printed_as="Tables 10, 11",
    headline=pl.col("weighted_ratio").last(),
)
def cell_relativities(
    cell_experience: pl.DataFrame,
    cell_credibility: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The experience that the relativities are fitted to, before any cap.

    A pool is a territory and policy group, with C cells and its K in `cell_credibility`.
    `credibility` = 3 / C + (1 − 3 / C) × P / (P + K), at most 1, P being `period_loss_costs`. It
    is 1 in a segment without pools. `pool_ratio` is the pool's mean `experience_ratio` on P.
    `weighted_ratio` = `credibility` × `experience_ratio` + (1 − `credibility`) × `pool_ratio`.
    `relativity` = `weighted_ratio` / the segment's. Each ratio is to 3 places, and total rows are
    means on `latest_loss_costs`.
    """
    cells = with_weighted_ratio(
        rating_cells(cell_experience).filter(~IN_GROUP_2), cell_credibility, K, settings, rounding
    )
    if cells.is_empty():
        return cells
    mean = weighted_mean("weighted_ratio", LATEST)
    # The printed totals of pooled cells show one mean, and take their relativity from another.
    is_pooled = pl.col("pool_ratio").is_not_null().any()
    has_weight = pl.col(LATEST).sum() > 0
    figures = [
        pl.col(LATEST, PERIOD).sum(),
        pl.when(has_weight).then(rounding(weighted_mean("experience_ratio", LATEST), 3)),
        pl.when(has_weight)
        .then(rounding(weighted_mean("unrounded_ratio", LATEST), 3))
        .alias("weighted_ratio"),
        pl.when(has_weight & is_pooled)
        .then(mean)
        .when(has_weight)
        .then(rounding(mean, 3))
        .alias("compared_ratio"),
    ]
    totals = [
        (cells.drop_nulls("territory") if "territory" in over else cells)
        .group_by([key for key in CELL if key not in over])
        .agg(figures)
        .with_columns(pl.lit(TOTAL).alias(key) for key in over)
        for count in (1, 2, 3)
        for over in combinations(CELL[1:], count)
    ]
    state = cells.group_by("segment").agg(state_ratio=rounding(mean, 3))
    own = cells.with_columns(compared_ratio="weighted_ratio")
    return (
        pl.concat([own, *totals], how="diagonal")
        .join(state, on="segment")
        .with_columns(relativity=rounding(pl.col("compared_ratio") / pl.col("state_ratio"), 3))
    )


@warning("cell_relativities")
def loss_costs_do_not_tie(cell_experience: pl.DataFrame, experience: pl.DataFrame) -> pl.DataFrame:
    """The cells' loss costs of the latest year or the period are over 0.5% from the state's."""
    loss_costs = pl.col("loss_costs")
    state = experience.group_by("segment").agg(
        state_latest=loss_costs.last(), state_period=loss_costs.sum()
    )
    cells = rating_cells(cell_experience).group_by("segment").agg(pl.col(LATEST, PERIOD).sum())
    gap = pl.max_horizontal(
        (pl.col(LATEST) / pl.col("state_latest") - 1).abs(),
        (pl.col(PERIOD) / pl.col("state_period") - 1).abs(),
    )
    return cells.join(state, on="segment").filter(gap > TIE_TOLERANCE).sort("segment")


def rating_cells(cell_experience: pl.DataFrame) -> pl.DataFrame:
    return cell_experience.select(*CELL, LATEST, PERIOD_LOSS_COSTS, "experience_ratio")


def with_weighted_ratio(
    cells: pl.DataFrame,
    cell_credibility: pl.DataFrame,
    k: pl.Expr,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Adds each cell's `credibility`, `pool_ratio` and `weighted_ratio`."""
    cells = cells.with_columns(policy_group=settings.relativities.policy_group)
    pools = cells.join(cell_credibility, on="segment", how="semi").select(POOL)
    because = "a capped package brings cells to it"
    if problems := list(missing_rows("cell_credibility", cell_credibility, pools, because)):
        raise InputError(*problems)
    least = CELLS_USED / pl.len().over(POOL)
    earned = least + (1 - least) * buhlmann_credibility(pl.col(PERIOD), pl.col("k"))
    own, pool = pl.col("experience_ratio"), pl.col("pool_ratio")
    constants = cell_credibility.select(*POOL, k=k)
    return (
        cells.join(constants, on=POOL, how="left", nulls_equal=True, maintain_order="left")
        .with_columns(
            credibility=earned.clip(upper_bound=1).fill_null(1),
            pool_ratio=pl.when(pl.col("k").is_not_null()).then(
                weighted_mean(own, PERIOD).over(POOL)
            ),
        )
        .with_columns(
            unrounded_ratio=credibility_weighted(own, pool, pl.col("credibility")).fill_null(own)
        )
        .with_columns(weighted_ratio=rounding(pl.col("unrounded_ratio"), 3))
    )
