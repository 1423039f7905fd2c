"""Draws the synthetic state's policies and claims."""

import polars as pl
from numpy.random import Generator

from ratemaking_assets.lines.common.sample import draws
from ratemaking_assets.lines.homeowners.sample import world

RATE_CHANGES = {"2019-04-01": 0.05, "2021-04-01": -0.02, "2023-01-01": 0.07}
LOSS_COST_MULTIPLIER = 1.5
IS_OWNERS = pl.col("segment") == "owners"


def draw(rng: Generator, numbers: range) -> tuple[pl.DataFrame, pl.DataFrame]:
    policies = _policies(rng, numbers)
    claims = draws.numbered(draws.with_strays(rng, _claims(rng, policies)), numbers)
    facts = claims.select("claim_id", "policy_id", "segment", "accident_date", "cause", "losses")
    return policies, draws.transactions(rng, facts, world.LAST_BOOKING)


def _policies(rng: Generator, numbers: range) -> pl.DataFrame:
    terms = draws.policy_terms(rng, numbers, world.FIRST_WRITING, world.REVIEW_DATE)
    count = len(terms)
    homes = pl.DataFrame(
        {
            "segment": draws.pick(rng, count, dict(world.SEGMENTS["segment", "share"].rows())),
            "zip_code": draws.pick(rng, count, dict(world.PLACES["zip_code", "share"].rows())),
            "multiple": draws.pick(rng, count, world.AMOUNTS),
            **{
                name: draws.pick(rng, count, {level: share for level, (share, _) in levels.items()})
                for name, levels in world.CLASSES.items()
            },
        }
    )
    factors = [
        pl.col(name).replace_strict({level: f for level, (_, f) in levels.items()}, default=1.0)
        for name, levels in world.CLASSES.items()
    ]
    growth = world.cost_level(pl.col("effective_date"))
    hazard = pl.col("multiple") ** world.KEY_POWER
    later_changes = [
        pl.when(pl.col("effective_date") < pl.lit(day).str.to_date()).then(1 + change).otherwise(1)
        for day, change in RATE_CHANGES.items()
    ]
    rated = pl.col("present_loss_cost") * pl.col("hazard") * growth**world.KEY_POWER
    return (
        terms.hstack(homes[terms["term"]])
        .join(world.PLACES, on="zip_code", maintain_order="left")
        .join(world.true_loss_costs(), on=["segment", "territory"], maintain_order="left")
        .with_columns(
            pl.when(IS_OWNERS).then(pl.col(*world.OWNERS_ONLY)),
            # Drawn by row, so that most endorsements change it.
            deductible=draws.pick(rng, count, world.DEDUCTIBLES),
            amount_of_insurance=(pl.col("base_amount") * pl.col("multiple") * growth).round(),
        )
        .with_columns(hazard=pl.fold(hazard, pl.Series.__mul__, factors))
        .with_columns(
            premium=pl.fold(
                rated * LOSS_COST_MULTIPLIER, pl.Series.__truediv__, later_changes
            ).round(2)
        )
    )


def _claims(rng: Generator, policies: pl.DataFrame) -> pl.DataFrame:
    hazard = pl.col("hazard") * pl.col("level")
    usual = draws.accidents(rng, policies, hazard * pl.col("frequency"))
    # Wind is drawn at its worst year's rate, and thinned to each year's own.
    worst, day = max(world.WIND_CYCLE), pl.col("accident_date")
    wind = draws.accidents(
        rng, policies, hazard * pl.col("wind_frequency") * pl.col("windiness") * worst
    )
    year = day.dt.year() + (day.dt.month() > world.REVIEW_DATE.month)
    own = (year % len(world.WIND_CYCLE)).replace_strict(dict(enumerate(world.WIND_CYCLE)))
    in_the_storm = policies.filter(
        pl.col("territory") == world.HURRICANE_TERRITORY,
        pl.lit(world.HURRICANE_DAY).is_between(draws.START, draws.END, closed="left"),
        pl.Series(rng.random(len(policies)) < 0.1),
    )
    claims = pl.concat(
        [
            usual.with_columns(cause=draws.pick(rng, len(usual), world.CAUSES)),
            wind.filter(own > pl.Series(rng.random(len(wind)) * worst)).with_columns(
                cause=pl.lit("wind")
            ),
            in_the_storm.with_columns(accident_date=world.HURRICANE_DAY, cause=pl.lit("hurricane")),
        ]
    )
    ground_up = pl.Series(world.LEAST_LOSS + rng.exponential(world.MEAN_EXCESS, len(claims)))
    deductible = pl.when(pl.col("cause") != "liability").then("deductible").otherwise(0)
    return claims.with_columns(losses=world.cost_level(day) * ground_up - deductible).filter(
        pl.col("losses") >= 1
    )
