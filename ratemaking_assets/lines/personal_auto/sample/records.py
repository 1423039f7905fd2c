"""Draws the synthetic state's policies and claims."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl
from numpy.random import Generator

from ratemaking_assets.lines.common.sample import draws
from ratemaking_assets.lines.personal_auto.sample import world
from ratemaking_assets.methods.limits import per_accident, per_person
from ratemaking_assets.schemas.personal_auto import keys as k

SEGMENT = pl.col("segment")
IS_DAMAGE, IS_MOTORISTS = SEGMENT.is_in(k.PHYSICAL_DAMAGE), SEGMENT.is_in(k.MOTORISTS)
IS_BENEFIT, IS_LIABILITY = (
    SEGMENT == world.WORK_LOSS,
    SEGMENT.is_in([k.BODILY_INJURY, k.PROPERTY_DAMAGE]),
)
RATED_BY: dict[str, Mapping[Any, tuple[float, float]]] = {
    "rating_class": world.CLASSES,
    "symbol": world.SYMBOLS,
    "vehicle_age": world.AGES,
    "tort": world.TORTS,
    "cars": world.CARS,
}
WORK_LOSS_LIMIT = "1000000"
RATE_CHANGES = {"2020-04-01": 0.04, "2023-07-01": 0.06}
LOSS_COST_MULTIPLIER = 1.5


def draw(rng: Generator, numbers: range) -> tuple[pl.DataFrame, pl.DataFrame]:
    policies = _policies(rng, numbers)
    claims = draws.numbered(draws.with_strays(rng, _claims(rng, policies)), numbers)
    facts = claims.select(
        *("claim_id", "policy_id", "unit", "segment", "accident_date", "accident_id", "cause"),
        *("losses", "allocated_expense", "days_to_settle"),
    )
    return policies, draws.transactions(
        rng,
        facts,
        world.LAST_BOOKING,
        days_to_settle=pl.col("days_to_settle"),
        paid_at_settlement=["allocated_expense"],
    )


def _factor(name: str) -> pl.Expr:
    levels = RATED_BY[name]
    return pl.col(name).replace_strict({level: f for level, (_, f) in levels.items()}, default=1.0)


def _policies(rng: Generator, numbers: range) -> pl.DataFrame:
    # Every car has at least this many coverages, so there are enough rows.
    count = len(numbers) // len(world.COVERAGES.filter(take_up=1)) + 1
    terms = draws.policy_terms(rng, numbers[:count], world.FIRST_WRITING, world.REVIEW_DATE)
    count = len(terms)
    cars = pl.DataFrame(
        {
            "territory": draws.pick(
                rng, count, dict(world.TERRITORIES["territory", "share"].rows())
            ),
            "injury_limit": draws.pick(rng, count, world.INJURY_LIMITS),
            "medical_limit": draws.pick(rng, count, world.MEDICAL_LIMITS),
            "stacking": draws.pick(rng, count, [k.STACKED, k.NON_STACKED]),
            "purchase_draw": rng.random(count),
            **{
                name: draws.pick(rng, count, {level: share for level, (share, _) in levels.items()})
                for name, levels in RATED_BY.items()
            },
        }
    )
    effective, injury_limit = pl.col("effective_date"), pl.col("injury_limit")
    newest = effective.dt.year() + (effective.dt.month() >= world.RULES.model_year.first_month)
    costs = world.true_loss_costs().select("segment", "territory", "present_loss_cost")
    later_changes = [
        pl.when(effective < pl.lit(day).str.to_date()).then(1 + change).otherwise(1)
        for day, change in RATE_CHANGES.items()
    ]
    rated = pl.col("present_loss_cost") * pl.col("hazard") * LOSS_COST_MULTIPLIER
    return (
        terms.hstack(cars[terms["term"]])
        # Drawn by row, so that most endorsements change it.
        .with_columns(deductible=draws.pick(rng, count, world.DEDUCTIBLES), unit=pl.lit("1"))
        .join(world.TERRITORIES, on="territory", maintain_order="left")
        .join(world.COVERAGES, how="cross", maintain_order="left_right")
        .filter(pl.col("purchase_draw") < pl.col("take_up"))
        .head(len(numbers))
        .join(costs, on=["segment", "territory"], how="left", maintain_order="left")
        .with_columns(
            pl.when(IS_DAMAGE).then(pl.col("deductible", "symbol", "vehicle_age")),
            pl.when(~IS_DAMAGE, SEGMENT != k.PROPERTY_DAMAGE).then("tort"),
            pl.when(IS_MOTORISTS).then("stacking"),
            pl.when(IS_MOTORISTS | IS_BENEFIT).then("cars"),
            pl.when(~IS_MOTORISTS, ~IS_BENEFIT).then("rating_class"),
            limit_type=pl.when(IS_LIABILITY, ~injury_limit.str.contains("/")).then(
                pl.lit(k.SINGLE)
            ),
            limit=pl.when(IS_MOTORISTS | (SEGMENT == k.BODILY_INJURY))
            .then(injury_limit)
            .when(SEGMENT == k.FIRST_PARTY)
            .then("medical_limit")
            .when(IS_BENEFIT)
            .then(pl.lit(WORK_LOSS_LIMIT)),
        )
        .with_columns(
            model_year=newest + 1 - pl.col("vehicle_age"),
            hazard=pl.reduce(pl.Series.__mul__, [_factor(name) for name in RATED_BY]),
        )
        .with_columns(premium=pl.fold(rated, pl.Series.__truediv__, later_changes).round(2))
    )


def _claims(rng: Generator, policies: pl.DataFrame) -> pl.DataFrame:
    frequency = pl.col("frequency") * pl.col("level") * pl.col("hazard")
    usual = draws.accidents(rng, policies, frequency)
    cause = pl.when(SEGMENT == k.COMPREHENSIVE).then(draws.pick(rng, len(usual), world.CAUSES))
    # Wind is drawn at its worst year's rate, and thinned to each year's own.
    worst, day = max(world.WIND_CYCLE), pl.col("accident_date")
    windy = frequency * world.WIND_SHARE * pl.col("windiness") * worst
    wind = draws.accidents(rng, policies.filter(segment=k.COMPREHENSIVE), windy)
    own = (day.dt.year() % len(world.WIND_CYCLE)).replace_strict(dict(enumerate(world.WIND_CYCLE)))
    wind = wind.filter(own > pl.Series(rng.random(len(wind)) * worst))
    accidents = pl.concat(
        [usual.with_columns(cause=cause), wind.with_columns(cause=pl.lit("hail"))]
    )
    injured = pl.when(SEGMENT.is_in(world.INJURIES)).then(
        draws.pick(rng, len(accidents), world.CLAIMANTS)
    )
    claimants = accidents.select(injured.otherwise(1)).to_series().to_numpy()
    claims = accidents.with_columns(accident_id=pl.row_index().cast(pl.String))[
        np.repeat(np.arange(len(accidents)), claimants)
    ]
    ground_up, limit = pl.col("ground_up"), pl.col("limit")
    capped = pl.min_horizontal(ground_up, per_person(limit))
    within = (per_accident(limit) / capped.sum().over("accident_id")).clip(upper_bound=1)
    unit_losses = pl.Series(rng.exponential(size=len(claims)))
    return (
        claims.with_columns(ground_up=pl.col("mean_loss") * world.cost_level(day) * unit_losses)
        .with_columns(
            losses=capped * within.fill_null(1) - pl.col("deductible").fill_null(0),
            allocated_expense=pl.when(~IS_DAMAGE).then(ground_up * world.ALLOCATED_RATIO),
        )
        .filter(pl.col("losses") >= 1)
    )
