"""The average changes in the uninsured and underinsured motorists coverages."""

from itertools import combinations

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    rows_of,
    sum_of,
    weighted_mean,
    worded,
)
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.personal_auto.exhibits.tort import LOSS_COSTS
from ratemaking_assets.lines.personal_auto.inputs.limits import LIMIT
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, every
from ratemaking_assets.lines.personal_auto.motorists.inputs import (
    OPTION,
    PAGE,
    pooled,
    written_by_type,
)
from ratemaking_assets.lines.personal_auto.motorists.pages import increments
from ratemaking_assets.lines.personal_auto.motorists.uninsured import STAGE
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits import motorists as schemas

LEVELS = ("present", "filed")
TOTALLED = ("tier", "tort", "stacking")


@exhibit(
    schemas.MotoristLimitChanges,
    stage=STAGE,
    title="Uninsured and underinsured changes by limit",
    printed_as="D5 to D8",
    headline=pl.col("change").mean(),
)
def motorist_limit_changes(
    motorist_loss_costs: Rows, tiers: Rows, settings: PersonalAutoSettings, rounded: Rounded
) -> Rows:
    """The change at each limit, averaged over single car and multi-car policies."""
    rows = rows_of(motorist_loss_costs.distinct(*PAGE, "limit"))
    single_car, multi_car = (motorist_loss_costs.where(cars=cars) for cars in k.CARS)
    higher, basic = increments(rows, rows, settings)
    share = tiers.single_car_share
    for level in LEVELS:
        cost, average, total = f"{level}_loss_cost", f"{level}_average", f"{level}_total"
        rows[average] = rounded(single_car[cost] * share + multi_car[cost] * (1 - share), 2)
        rows[total] = rows[average]
        higher[total] = rounded(rows[average] + basic[average], 2)
    rows.change = rounded.change(rows.filed_total / rows.present_total)
    return rows


@exhibit(
    schemas.MotoristAverages,
    stage=STAGE,
    title="Uninsured and underinsured averages over limits",
    printed_as="D7, D8",
    headline=pl.col("change").mean(),
)
def motorist_averages(
    motorist_limit_changes: Rows,
    written_limits: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """Average loss costs over the split limits, the single limits and both, as written.

    Limits that are not priced count in the car months, but not in their type's average.
    """
    types = written_by_type(written_limits.frame, settings).select(*PAGE, "limit_type").unique()
    rows = rows_of(types)
    limits = dict(settings.uninsured.limits()["limit", "limit_type"].rows())
    written = _by_offered_option(written_limits, settings)
    written.label(limit_type=LIMIT.replace_strict(limits | k.OTHER_LIMITS, default=None))
    written.carry(motorist_limit_changes, "present_total", "filed_total")
    own = written.at(limit_type=rows.limit_type)
    priced = own.where(limit=list(limits), called="priced limits")

    rows.add_total("limit_type")
    rows.car_months = sum_of(own.car_months)
    rows.total.car_months = sum_of(rows.car_months)
    for level, cost in zip(LEVELS, LOSS_COSTS, strict=True):
        rows[cost] = rounded(weighted_mean(priced[f"{level}_total"], priced.car_months), 2)
        rows.total[cost] = rounded(weighted_mean(rows[cost], rows.car_months), 2)
    rows.all.change = rounded.change(rows.filed_loss_cost / rows.present_loss_cost)
    return rows


@exhibit(
    schemas.MotoristChanges,
    stage=STAGE,
    title="Average uninsured and underinsured changes",
    printed_as="D9, A2-2",
    headline=pl.col("change").last(),
)
def motorist_changes(
    motorist_averages: Rows,
    motorist_limit_changes: Rows,
    tier_exposures: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """The change in each coverage by tier, tort and stacking option, and over all of them."""
    averages = motorist_averages.total
    exposed = pooled(tier_exposures.frame, "exposures", settings).filter(pl.col("exposures") > 0)
    pages = averages.distinct(*PAGE).join(exposed, on=OPTION, how="semi")
    rows = rows_of(pages.join(every(basis=[k.BASIC_LIMITS, k.TOTAL_LIMITS]), how="cross"))
    exposures = sum_of(_by_offered_option(tier_exposures, settings).exposures)
    rows.exposures = exposures * averages.car_months / sum_of(averages.car_months, over="stacking")
    basic = motorist_limit_changes.where(limit=settings.uninsured.split_limits[0])
    for level, cost in zip(LEVELS, LOSS_COSTS, strict=True):
        rows.where(basis=k.BASIC_LIMITS)[cost] = basic[f"{level}_total"]
        rows.where(basis=k.TOTAL_LIMITS)[cost] = averages[cost]

    def average(totals: Rows, parts: Rows) -> Formula:
        """Fills the totals' loss costs, and returns the change in the unrounded averages."""
        present, filed = (weighted_mean(parts[cost], parts.exposures) for cost in LOSS_COSTS)
        totals.present_loss_cost, totals.filed_loss_cost = rounded(present, 2), rounded(filed, 2)
        wording = "{filed} / {present}, both before rounding"
        costs = {"filed": rows.filed_loss_cost, "present": rows.present_loss_cost}
        return rounded.change(worded(filed / present, wording, **costs))

    for size in (1, 2, 3):
        for keys in combinations(TOTALLED, size):
            rows.add_total(*keys)
    rows.total.exposures = sum_of(rows.exposures)
    change = average(rows.total, rows)
    rows.all.change = rounded.change(rows.filed_loss_cost / rows.present_loss_cost)
    is_state, is_both = pl.col("tier") == TOTAL, pl.col("tort") == TOTAL
    rows.all.where(is_state | is_both, called="totals over tiers or tort options").change = change

    # The filing combines the statewide underinsured tort options from their rounded averages.
    state = rows.all.where(is_state, SEGMENT == k.UNDERINSURED)
    both = state.where(is_both, called="the statewide underinsured total over tort options")
    options = state.where(~is_both, called="statewide totals").at(stacking=rows.stacking)
    both.change = average(both, options)
    return rows


def _by_offered_option(table: Rows, settings: PersonalAutoSettings) -> Rows:
    """The table's rows, with a tort or stacking option that the state lacks as its only one."""
    rows = rows_of(table)
    rows.where(~SEGMENT.is_in(settings.tort.segments if settings.tort else [])).label(tort=k.ALL)
    if not settings.stacking and "stacking" in table.frame.columns:
        rows.label(stacking=k.NON_STACKED)
    return rows
