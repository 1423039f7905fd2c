"""The rating cells, with each one's experience credibility-weighted against its pool's."""

from itertools import combinations

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    count_of,
    rows_of,
    sum_of,
    weighted_mean,
    when,
    worded,
)
from ratemaking_assets.formulas.actuarial import credibility_weighted, ratio_or_zero
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_2
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.inputs.rules import missing_rows
from ratemaking_assets.problems import InputError
from ratemaking_assets.schemas.commercial_property.exhibits.relativities import CellRelativities
from ratemaking_assets.schemas.fields import TOTAL

STAGE = "relativities"
CELL = ["segment", "territory", "policy_type", "class"]
POOL = ["segment", "territory", "policy_group"]
PACKAGE = ["segment", "policy_type"]
LATEST, PERIOD = "latest_loss_costs", "period_loss_costs"
PERIOD_LOSS_COSTS = pl.coalesce(PERIOD, "implied_period_loss_costs")
K = pl.coalesce("k", "implied_k")
# Morris and Van Slyke's bias correction for estimating a pool's mean and K from its own cells.
CELLS_USED = 3


@exhibit(
    CellRelativities,
    stage=STAGE,
    title="Experience by rating cell",
    printed_as="Tables 10, 11",
    headline=pl.col("weighted_ratio").last(),
)
def cell_relativities(
    cell_experience: Rows, credibility_constants: Rows, settings: PropertySettings, rounded: Rounded
) -> Rows:
    """Experience ratios by territory, policy type and class, before any package is capped.

    A pool is the cells of one territory and policy group.
    """
    rows = rows_of(cell_experience.where(~IN_GROUP_2))
    rows.period_loss_costs = period_loss_costs(cell_experience)
    weight_with_pools(rows, credibility_constants, credibility_constants.k, settings, rounded)
    in_territories = rows.where(pl.col("territory").is_not_null())
    for over in (keys for count in (1, 2, 3) for keys in combinations(CELL[1:], count)):
        (in_territories if "territory" in over else rows).add_total(*over)
    rows.total.latest_loss_costs = sum_of(rows.latest_loss_costs)
    rows.total.period_loss_costs = sum_of(rows.period_loss_costs)
    totals, weight = rows.total.where(pl.col(LATEST) > 0), rows.latest_loss_costs
    totals.experience_ratio = rounded(weighted_mean(rows.experience_ratio, weight), 3)
    totals.weighted_ratio = rounded(weighted_mean(rows.unrounded_ratio, weight), 3)
    # In the filing, a pooled total shows one average and takes its relativity from another.
    is_pooled = pl.col("pool_ratio").is_not_null().any().over("segment")
    average = weighted_mean(rows.weighted_ratio, weight)
    totals.average_ratio = rounded(average, 3)
    totals.where(is_pooled, called="segments with pools").average_ratio = average
    rows.all.label(state=pl.when(pl.col("territory").is_not_null()).then(pl.lit(TOTAL)))
    state = rows.where(called="statewide", **dict.fromkeys(CELL[2:], TOTAL)).at(
        territory=rows.state
    )
    rows.relativity = rounded(rows.weighted_ratio / rounded(state.average_ratio, 3), 3)
    totals.relativity = rounded(rows.average_ratio / rounded(state.average_ratio, 3), 3)
    return rows


def period_loss_costs(cells: Rows) -> Formula:
    return cells.period_loss_costs.or_else(cells.implied_period_loss_costs)


def merged_cells(
    cells: Rows, caps: Rows, constants: Rows, settings: PropertySettings, rounded: Rounded
) -> Rows:
    """The cells, with each capped one added to the monoline cell of its territory and class."""
    capped = caps.distinct(*PACKAGE)
    is_capped = pl.concat_str(PACKAGE).is_in({"".join(package) for package in capped.rows()})
    monoline = pl.lit(settings.relativities.monoline_policy_type)
    keys = cells.frame.select(CELL).with_columns(
        policy_type=pl.when(is_capped).then(monoline).otherwise("policy_type"), is_merged=is_capped
    )
    rows = rows_of(keys.group_by(CELL, maintain_order=True).max(), keys=CELL)
    rows.carry(cells, LATEST, "experience_ratio")
    rows.period_loss_costs = period_loss_costs(cells)
    merged = rows.where(pl.col("is_merged"), called="cells that a capped package joins")
    parts = cells.where(is_capped | settings.is_monoline, called="monoline and capped")
    scale, period = caps.scale.or_else(1), period_loss_costs(parts)
    merged.latest_loss_costs = sum_of(parts.latest_loss_costs * scale, over="policy_type")
    merged.period_loss_costs = sum_of(period * scale, over="policy_type")
    losses = sum_of(parts.experience_ratio * period, over="policy_type")
    merged.experience_ratio = rounded(ratio_or_zero(losses, rows.period_loss_costs), 3)
    rows.label(is_rerun=pl.col("segment").is_in(set(capped["segment"])))
    after = constants.k_after_cap.or_else(constants.k)
    k = worded(
        when(rows.is_rerun, after, constants.k),
        "{k} or, after a cap, {after}",
        k=constants.k,
        after=constants.k_after_cap,
    )
    weight_with_pools(rows, constants, k, settings, rounded)
    return rows


def weight_with_pools(
    rows: Rows, constants: Rows, k: Formula, settings: PropertySettings, rounded: Rounded
) -> None:
    """Gives each cell its `credibility` and `weighted_ratio`. Without a pool it keeps its own."""
    rows.label(policy_group=settings.relativities.policy_group)
    is_pooled = pl.col("segment").is_in(set(constants.frame["segment"]))
    pooled, alone = rows.where(is_pooled), rows.where(~is_pooled)
    pools, because = pooled.distinct(*POOL), "a capped package brings cells to it"
    if problems := list(missing_rows("cell_credibility", constants.frame, pools, because)):
        raise InputError(*problems)
    pool, within = rows.where(called="the cell's pool").at(policy_group=rows.policy_group), CELL[2:]
    volume = rows.period_loss_costs
    pooled.pool_cells = count_of(pool.period_loss_costs, over=within)
    least = CELLS_USED / rows.pool_cells
    pooled.credibility = (least + (1 - least) * ratio_or_zero(volume, volume + k)).at_most(1)
    pooled.pool_ratio = ratio_or_zero(
        sum_of(pool.experience_ratio * pool.period_loss_costs, over=within),
        sum_of(pool.period_loss_costs, over=within),
    )
    alone.credibility = 1.0
    blend = credibility_weighted(rows.experience_ratio, rows.pool_ratio, rows.credibility)
    rows.unrounded_ratio = worded(blend.or_else(rows.experience_ratio), "{blend}", blend=blend)
    rows.weighted_ratio = rounded(rows.unrounded_ratio, 3)
