"""Uninsured and underinsured motorists loss costs by limit, stacking option and number of cars."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    crossed,
    round_to,
    rows_of,
    setting,
    weighted_mean,
)
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.personal_auto.exhibits.loss_costs import FILED
from ratemaking_assets.lines.personal_auto.exhibits.tort import LOSS_COSTS
from ratemaking_assets.lines.personal_auto.inputs.limits import LIMIT, stacked_limits
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, every
from ratemaking_assets.lines.personal_auto.motorists.limits import at_limit
from ratemaking_assets.lines.personal_auto.motorists.uninsured import STAGE
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits import motorists as schemas

CELL = ["segment", "tier", "limit"]
IS_SEVERAL = pl.col("car_count") > 1


@exhibit(
    schemas.MotoristLimitCosts,
    stage=STAGE,
    title="Uninsured and underinsured loss costs by limit",
    printed_as="D2A, D4B",
    headline=FILED.first(),
)
def motorist_limit_costs(
    uninsured_tiers: Rows,
    increased_limits: Rows,
    underinsured_model: Rows,
    multi_car_offsets: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """The full tort loss cost per car at each limit, and at that limit stacked for several cars.

    These are before the stacking factors and the multi-car discount. Uninsured motorists loss costs
    for several cars are carried forward unrounded. Present underinsured motorists loss costs are
    supplied, and are not calculated.
    """
    rows = _limit_rows(uninsured_tiers, settings)
    for level in ("present", "filed"):
        _price_uninsured(rows, level, uninsured_tiers, increased_limits, rounded)
    modeled = (
        underinsured_model.at(limit=rows.stacked_limit).where(called="stacked limit").loss_cost
    )
    underinsured = rows.where(segment=k.UNDERINSURED)
    underinsured.filed_loss_cost = rounded(modeled * multi_car_offsets.offset_factor, 2)
    return rows


@exhibit(
    schemas.StackedPolicyLossCosts,
    stage=STAGE,
    title="Stacked loss costs by number of cars",
    printed_as="D2A, D4B",
    headline=pl.col("before_discount").first(),
)
def stacked_policy_loss_costs(
    motorist_limit_costs: Rows, settings: PersonalAutoSettings, rounded: Rounded
) -> Rows:
    """The full tort loss cost per car for stacked coverage, by the number of cars on the policy."""
    rows = rows_of(motorist_limit_costs.where(pl.lit(settings.stacking is not None)))
    uninsured, underinsured = (rows.where(segment=segment) for segment in k.MOTORISTS)
    uninsured_load = setting(settings, "stacking.uninsured_single_car_factor")
    underinsured_load = setting(settings, "stacking.underinsured_single_car_factor")
    one_limit_load = setting(settings, "stacking.underinsured_one_limit_factor")
    discount = setting(settings, "uninsured.multi_car_factor")
    for prefix, cost in (("present_", rows.present_loss_cost), ("", rows.filed_loss_cost)):
        before, after = f"{prefix}before_discount", f"{prefix}after_discount"
        _one_car(uninsured)[before] = rounded(cost * uninsured_load, 2)
        _several_cars(uninsured)[before] = rounded(cost / uninsured_load, 2)
        if not prefix:
            _one_car(underinsured)[before] = rounded(cost * underinsured_load * one_limit_load, 2)
            _several_cars(underinsured)[before] = cost
        _several_cars(rows)[after] = rounded(rows[before] * discount, 2)
    return rows


@exhibit(
    schemas.MotoristPrices,
    stage=STAGE,
    title="Full tort uninsured and underinsured loss costs",
    printed_as="D2, D4",
    headline=pl.col("loss_cost").mean(),
)
def motorist_prices(
    motorist_limit_costs: Rows,
    stacked_policy_loss_costs: Rows,
    present_underinsured_loss_costs: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """The full tort loss cost of each whole limit, for single car and multi-car policies."""
    options = every(stacking=settings.stacking_options, cars=k.CARS)
    rows = rows_of(motorist_limit_costs.distinct(*CELL).join(options, how="cross"))
    stacked, non_stacked = rows.where(stacking=k.STACKED), rows.where(stacking=k.NON_STACKED)
    single_car = non_stacked.where(cars=k.SINGLE_CAR)
    one_car, several = _one_car(stacked_policy_loss_costs), _several_cars(stacked_policy_loss_costs)
    shares = setting(settings, "stacking.policy_shares", several.car_count)
    discount = setting(settings, "uninsured.multi_car_factor")
    one_limit_load = setting(settings, "stacking.underinsured_one_limit_factor", default=1)
    for cost, level, prefix in (
        ("present_loss_cost", "present", "present_"),
        ("loss_cost", "filed", ""),
    ):
        stacked.where(cars=k.SINGLE_CAR)[cost] = one_car[f"{prefix}before_discount"]
        average = weighted_mean(several[f"{prefix}after_discount"], shares)
        stacked.where(cars=k.MULTI_CAR)[cost] = rounded(average, 2)
        at_one_limit = _one_car(motorist_limit_costs)[f"{level}_loss_cost"]
        single_car[cost] = at_one_limit
        single_car.where(segment=k.UNDERINSURED)[cost] = rounded(at_one_limit * one_limit_load, 2)
        non_stacked.where(cars=k.MULTI_CAR)[cost] = rounded(single_car[cost] * discount, 2)
    underinsured = rows.where(segment=k.UNDERINSURED)
    underinsured.present_loss_cost = present_underinsured_loss_costs.present_loss_cost
    return rows


@exhibit(
    schemas.MotoristLossCosts,
    stage=STAGE,
    title="Uninsured and underinsured motorists loss costs",
    printed_as="D5, D6",
    headline=FILED.mean(),
    rates=LOSS_COSTS,
)
def motorist_loss_costs(
    motorist_prices: Rows, settings: PersonalAutoSettings, rounded: Rounded
) -> Rows:
    """Present and filed loss costs by tier, tort option, stacking option and limit."""
    options = settings.tort_options(k.MOTORISTS).select("segment", "tort")
    rows = crossed(motorist_prices, options)
    higher, basic = increments(rows, motorist_prices, settings)
    factor = setting(settings, "tort.limited_factor")
    for cost, price in zip(LOSS_COSTS, ("present_loss_cost", "loss_cost"), strict=True):
        whole, increment = motorist_prices[price], motorist_prices[price] - basic[price]
        rows[cost] = round_to(whole, 2)
        _limited(rows)[cost] = round_to(whole * factor, 2)
        higher[cost] = round_to(increment, 2)
        _limited(higher)[cost] = round_to(increment * factor, 2)
    return rows


def increments(rows: Rows, table: Rows, settings: PersonalAutoSettings) -> tuple[Rows, Rows]:
    """The rows that are increments to a basic limit, and the table at that limit."""
    limits = settings.uninsured.limits()
    rows.label(basic_limit=LIMIT.replace_strict(limits["limit"], limits["basic_limit"]))
    is_increment = (SEGMENT == k.UNINSURED) & (pl.col("basic_limit") != LIMIT)
    higher = rows.where(is_increment, called="higher uninsured motorists limits")
    return higher, table.at(limit=rows.basic_limit).where(called="basic limit")


def present_prices(
    tiers: Rows,
    increased_limits: Rows,
    present_underinsured_loss_costs: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """`motorist_prices` at the present level only, which needs no indication."""
    costs = _limit_rows(tiers, settings)
    _price_uninsured(costs, "present", tiers, increased_limits, rounded)
    costs.filed_loss_cost = costs.present_loss_cost
    stacked = stacked_policy_loss_costs.function(costs, settings, rounded)
    prices = motorist_prices.function(
        costs, stacked, present_underinsured_loss_costs, settings, rounded
    )
    assert isinstance(prices, Rows)
    return prices


def _limit_rows(tiers: Rows, settings: PersonalAutoSettings) -> Rows:
    limits = stacked_limits(settings).select("limit", "car_count", "stacked_limit")
    return rows_of(every(segment=k.MOTORISTS, tier=tiers.frame["tier"]).join(limits, how="cross"))


def _price_uninsured(
    rows: Rows, level: str, tiers: Rows, increased_limits: Rows, rounded: Rounded
) -> None:
    """Fills the `present` or `filed` loss cost. That of several cars is rounded in a later step."""
    uninsured, cost = rows.where(segment=k.UNINSURED), f"{level}_loss_cost"
    factors = at_limit(increased_limits.where(segment=k.UNINSURED), "stacked_limit")
    at_stacked_limit = tiers[cost] * factors[f"{level}_factor"]
    _one_car(uninsured)[cost] = rounded(at_stacked_limit, 2)
    _several_cars(uninsured)[cost] = at_stacked_limit


def _one_car(rows: Rows) -> Rows:
    return rows.where(car_count=1, called="one car")


def _several_cars(rows: Rows) -> Rows:
    return rows.where(IS_SEVERAL, called="several cars")


def _limited(rows: Rows) -> Rows:
    return rows.where(tort=k.LIMITED, called="limited tort")
