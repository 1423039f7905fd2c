"""The rate pages of the uninsured and underinsured motorists coverages."""

import polars as pl

from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.personal_auto.exhibits.loss_costs import (
    BOTH,
    FILED,
    PRESENT,
    car_options,
)
from ratemaking_assets.lines.personal_auto.inputs.limits import (
    LIMIT,
    stacked_limits,
    with_limit_factors,
)
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT
from ratemaking_assets.lines.personal_auto.motorists.uninsured import STAGE
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.means import weighted_mean
from ratemaking_assets.methods.rounding import Rounding, round_half_away
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto import motorists as schemas

IS_UNINSURED, IS_ONE_CAR = SEGMENT == k.UNINSURED, pl.col("car_count") == 1
# Above the basic limit of its kind, an uninsured motorists page shows what is added to that.
IS_INCREMENT = IS_UNINSURED & (pl.col("basic_limit") != LIMIT)
CELL = ["segment", "tier", "limit"]


@exhibit(
    schemas.MotoristLimitCosts,
    stage=STAGE,
    title="Motorist loss costs by limit, before loads",
    printed_as="D2A, D4B",
    headline=FILED.first(),
)
def motorist_limit_costs(
    uninsured_tiers: pl.DataFrame,
    increased_limits: pl.DataFrame,
    underinsured_model: pl.DataFrame,
    multi_car_offsets: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """A car's full tort cost at each limit, and at that limit times the cars that stack it.

    Uninsured motorists: the tier's basic loss cost × the factor of `stacked_limit`, present and
    filed, to the cent for one car.
    Underinsured motorists: the model's `loss_cost` at `stacked_limit` × the tier's `offset_factor`,
    to the cent.
    """
    uninsured = _uninsured_costs(
        schemas.UninsuredTiers.details(uninsured_tiers), increased_limits, settings, rounding
    )
    underinsured = (
        underinsured_model.rename({"limit": "stacked_limit"})
        .join(stacked_limits(settings), on="stacked_limit")
        .join(multi_car_offsets, on="tier")
        .with_columns(
            segment=pl.lit(k.UNDERINSURED),
            filed_loss_cost=rounding(pl.col("loss_cost") * pl.col("offset_factor"), 2),
        )
    )
    return pl.concat([uninsured, underinsured], how="diagonal")


@exhibit(
    schemas.StackedPolicyLossCosts,
    stage=STAGE,
    printed_as="D2A, D4B",
    headline=pl.col("before_discount").first(),
)
def stacked_policy_loss_costs(
    motorist_limit_costs: pl.DataFrame, settings: PersonalAutoSettings, rounding: Rounding
) -> pl.DataFrame:
    """The full tort loss cost per car of a policy whose cars' limits add up.

    `before_discount` is the cost at the stacked limit. For uninsured motorists it is times
    `stacking.uninsured_single_car_factor` for one car, and divided by it for several. For
    underinsured motorists, one car's is times `stacking.underinsured_single_car_factor` and
    `stacking.underinsured_one_limit_factor`.
    `after_discount` = `before_discount` × `uninsured.multi_car_factor`. Each is to the cent.
    """
    if not (rules := settings.stacking):
        return schemas.StackedPolicyLossCosts.no_rows()
    load = (
        pl.when(IS_UNINSURED & IS_ONE_CAR)
        .then(rules.uninsured_single_car_factor)
        .when(IS_UNINSURED)
        .then(1 / rules.uninsured_single_car_factor)
        .when(IS_ONE_CAR)
        .then(rules.underinsured_single_car_factor * rules.underinsured_one_limit_factor)
        .otherwise(1)
    )

    def discounted(cost: pl.Expr) -> pl.Expr:
        return pl.when(~IS_ONE_CAR).then(rounding(cost * settings.uninsured.multi_car_factor, 2))

    return motorist_limit_costs.with_columns(rounding(BOTH * load, 2)).with_columns(
        present_before_discount=PRESENT,
        present_after_discount=discounted(PRESENT),
        before_discount=FILED,
        after_discount=discounted(FILED),
    )


@exhibit(
    schemas.MotoristPrices,
    stage=STAGE,
    title="Full tort motorist loss costs",
    printed_as="D2, D4",
    headline=pl.col("loss_cost").mean(),
)
def motorist_prices(
    motorist_limit_costs: pl.DataFrame,
    stacked_policy_loss_costs: pl.DataFrame,
    present_underinsured_loss_costs: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The full tort loss cost of each whole limit, for single car and multi-car policies.

    Stacked: one car's `before_discount`; for several, the mean of `after_discount` on
    `stacking.policy_shares`.
    Non-stacked: one car's cost at the limit, times `stacking.underinsured_one_limit_factor` for
    underinsured motorists; for several, that × `uninsured.multi_car_factor`. Each is to the cent.
    The present underinsured loss costs are given.
    """
    cars = pl.when(IS_ONE_CAR).then(pl.lit(k.SINGLE_CAR)).otherwise(pl.lit(k.MULTI_CAR))

    def mean(prefix: str) -> pl.Expr:
        cost = pl.coalesce(f"{prefix}after_discount", f"{prefix}before_discount")
        return rounding(weighted_mean(cost, "policy_share"), 2)

    stacked = (
        stacked_policy_loss_costs.join(settings.car_counts, on="car_count", maintain_order="left")
        .group_by(*CELL, cars=cars, stacking=pl.lit(k.STACKED))
        .agg(present_loss_cost=mean("present_"), filed_loss_cost=mean(""))
    )
    one_limit = settings.stacking.underinsured_one_limit_factor if settings.stacking else 1
    non_stacked = (
        motorist_limit_costs.filter(IS_ONE_CAR)
        .with_columns(rounding(BOTH * pl.when(IS_UNINSURED).then(1).otherwise(one_limit), 2))
        .join(car_options(settings.uninsured.multi_car_factor), how="cross")
        .with_columns(rounding(BOTH * pl.col("cars_factor"), 2), stacking=pl.lit(k.NON_STACKED))
    )
    given = present_underinsured_loss_costs.with_columns(segment=pl.lit(k.UNDERINSURED))
    return (
        pl.concat([stacked, non_stacked], how="diagonal")
        .join(given, on=[*CELL, "stacking", "cars"], how="left", suffix="_given")
        .with_columns(pl.coalesce(PRESENT, "present_loss_cost_given"), loss_cost=FILED)
    )


@exhibit(
    schemas.MotoristLossCosts,
    stage=STAGE,
    title="Present and filed motorist loss costs",
    printed_as="D5, D6",
    headline=FILED.mean(),
    rates=("present_loss_cost", "filed_loss_cost"),
)
def motorist_loss_costs(
    motorist_prices: pl.DataFrame, settings: PersonalAutoSettings, rounding: Rounding
) -> pl.DataFrame:
    """The rate pages. Higher uninsured motorists limits show what is added to the basic limit.

    An increment = the loss cost at the limit − that at the first limit of its kind.
    Limited tort = the full tort figure × `tort.limited_factor`, to the cent.
    """
    return (
        motorist_prices.rename({"loss_cost": "filed_loss_cost"})
        .join(settings.uninsured.limits(), on="limit")
        .with_columns(rounding(BOTH - under_increment(BOTH, "stacking", "cars"), 2))
        .join(settings.tort_options(k.MOTORISTS), on="segment")
        .with_columns(round_half_away(BOTH * pl.col("tort_factor"), 2))
    )


def under_increment(costs: pl.Expr, *by: str) -> pl.Expr:
    """The basic limit's figure on the rows that are increments to it, and 0 on the others."""
    basic = costs.filter(pl.col("basic_limit") == LIMIT).first()
    return basic.over("segment", "tier", "limit_type", *by) * IS_INCREMENT


def present_prices(
    tiers: pl.DataFrame,
    increased_limits: pl.DataFrame,
    present_underinsured_loss_costs: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The present column of `motorist_prices`, which needs no indication."""
    unchanged = tiers.with_columns(filed_loss_cost=PRESENT)
    costs = _uninsured_costs(unchanged, increased_limits, settings, rounding)
    stacked = stacked_policy_loss_costs.function(costs, settings, rounding)
    pages = present_underinsured_loss_costs
    uninsured = motorist_prices.function(costs, stacked, pages, settings, rounding)
    underinsured = pages.with_columns(segment=pl.lit(k.UNDERINSURED))
    return pl.concat(
        rows.select(*CELL, "stacking", "cars", PRESENT) for rows in (uninsured, underinsured)
    )


def _uninsured_costs(
    tiers: pl.DataFrame,
    increased_limits: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    return (
        tiers.select("tier", BOTH, segment=pl.lit(k.UNINSURED))
        .join(stacked_limits(settings), how="cross")
        .pipe(with_limit_factors, increased_limits, pl.col("stacked_limit"))
        .with_columns(PRESENT * pl.col("present_factor"), FILED * pl.col("filed_factor"))
        .with_columns(pl.when(IS_ONE_CAR).then(rounding(BOTH, 2)).otherwise(BOTH))
    )
