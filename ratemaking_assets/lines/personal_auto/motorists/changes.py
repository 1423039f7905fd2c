"""The average changes in the uninsured and underinsured motorists coverages."""

from itertools import combinations

import polars as pl

from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.personal_auto.exhibits.loss_costs import BOTH, FILED, PRESENT
from ratemaking_assets.lines.personal_auto.inputs.limits import LIMIT
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT
from ratemaking_assets.lines.personal_auto.motorists.inputs import (
    OPTION,
    PAGE,
    pooled,
    written_by_type,
)
from ratemaking_assets.lines.personal_auto.motorists.pages import under_increment
from ratemaking_assets.lines.personal_auto.motorists.uninsured import STAGE
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.means import TOTAL, weighted_mean, with_totals
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto import motorists as schemas

MEAN_CHANGE = pl.col("change").mean()
ROLLED_UP = ("tier", "tort", "stacking")


@exhibit(
    schemas.MotoristLimitChanges,
    stage=STAGE,
    title="Motorist changes by limit",
    printed_as="D5 to D8",
    headline=MEAN_CHANGE,
)
def motorist_limit_changes(
    motorist_loss_costs: pl.DataFrame,
    tiers: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The change at each limit, over single car and multi-car policies.

    An average = the single car figure × `single_car_share` + the multi-car one × the rest, to the
    cent. A total is the average, plus the basic limit's where it is an increment.
    `change` = `filed_total` / `present_total` − 1, to 3 places.
    """
    single = pl.col("single_car_share")
    share = pl.when(pl.col("cars") == k.SINGLE_CAR).then(single).otherwise(1 - single)
    return (
        motorist_loss_costs.join(tiers.select("tier", single), on="tier")
        .group_by(*PAGE, "limit")
        .agg(rounding((BOTH * share).sum(), 2))
        .join(settings.uninsured.limits(), on="limit")
        .with_columns(present_average=PRESENT, filed_average=FILED)
        .with_columns(rounding(BOTH + under_increment(BOTH, "tort", "stacking"), 2))
        .with_columns(
            present_total=PRESENT, filed_total=FILED, change=rounding.change(FILED / PRESENT)
        )
    )


@exhibit(
    schemas.MotoristAverages,
    stage=STAGE,
    title="Motorist loss costs over the limits bought",
    printed_as="D7, D8",
    headline=MEAN_CHANGE,
)
def motorist_averages(
    motorist_limit_changes: pl.DataFrame,
    written_limits: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The mean loss cost of each page, over split limits, single limits and both.

    A kind's loss cost = the mean of its priced limits' totals on their car months, to the cent.
    The total row weights the two kinds on `car_months`, which count the other limits too.
    `change` = `filed_loss_cost` / `present_loss_cost` − 1, to 3 places.
    """
    totals = motorist_limit_changes.select(
        *PAGE, "limit", present_loss_cost="present_total", filed_loss_cost="filed_total"
    )
    months, priced = pl.col("car_months"), pl.col("is_priced")
    kinds = (
        written_by_type(written_limits, settings)
        .join(totals, on=[*PAGE, "limit"], how="left", maintain_order="left")
        .group_by(*PAGE, "limit_type", maintain_order=True)
        .agg(
            months.sum(),
            *(
                rounding(weighted_mean(cost.filter(priced), months.filter(priced)), 2)
                for cost in (PRESENT, FILED)
            ),
        )
    )
    means = [rounding(mean, 2) for mean in _means("car_months")]
    return with_totals(kinds, months.sum(), *means, over="limit_type", by=PAGE).with_columns(
        change=rounding.change(FILED / PRESENT)
    )


@exhibit(
    schemas.MotoristChanges,
    stage=STAGE,
    title="Average motorist changes",
    printed_as="D9, A2-2",
    headline=pl.col("change").last(),
)
def motorist_changes(
    motorist_averages: pl.DataFrame,
    motorist_limit_changes: pl.DataFrame,
    tier_exposures: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The change in each coverage by tier, tort and stacking option, and over all of them.

    A total row's loss costs are means on `exposures`, to the cent. For underinsured motorists, the
    state's mean over the tort options is that of their statewide cents.
    `change` = `filed_loss_cost` / `present_loss_cost` − 1, to 3 places: on the cents within one
    tier and tort option, and otherwise on the unrounded means.
    """
    months = pl.col("car_months")
    pages = (
        motorist_averages.filter(limit_type=TOTAL)
        .join(pooled(tier_exposures, "exposures", settings), on=OPTION, maintain_order="left")
        .with_columns(pl.col("exposures") * months / months.sum().over(OPTION))
        .filter(pl.col("exposures") > 0)
    )
    basic = motorist_limit_changes.filter(settings.uninsured.split_limits[0] == LIMIT).select(
        *PAGE, present_loss_cost="present_total", filed_loss_cost="filed_total"
    )
    cells = pl.concat(
        rows.select(*PAGE, "exposures", BOTH, basis=pl.lit(basis))
        for basis, rows in {
            k.TOTAL_LIMITS: pages,
            k.BASIC_LIMITS: pages.select(*PAGE, "exposures").join(
                basic, on=PAGE, maintain_order="left"
            ),
        }.items()
    )
    means = pl.concat(
        _rolled_up(cells, over) for size in range(4) for over in combinations(ROLLED_UP, size)
    )
    is_state, is_both_torts = pl.col("tier") == TOTAL, pl.col("tort") == TOTAL
    from_cents = (SEGMENT == k.UNDERINSURED) & is_state
    by_tort = means.filter(from_cents, ~is_both_torts).with_columns(rounding(BOTH, 2))
    move = (
        pl.when(is_state | is_both_torts)
        .then(FILED / PRESENT)
        .otherwise(rounding(FILED, 2) / rounding(PRESENT, 2))
    )
    return pl.concat(
        [means.filter(~(from_cents & is_both_torts)), _rolled_up(by_tort, ("tort",))]
    ).with_columns(rounding(BOTH, 2), change=rounding.change(move))


def _means(weight: str) -> list[pl.Expr]:
    return [weighted_mean(cost, weight) for cost in (PRESENT, FILED)]


def _rolled_up(cells: pl.DataFrame, over: tuple[str, ...]) -> pl.DataFrame:
    return (
        cells.with_columns(pl.lit(TOTAL).alias(key) for key in over)
        .group_by(*PAGE, "basis", maintain_order=True)
        .agg(pl.col("exposures").sum(), *_means("exposures"))
    )
