"""Simulates the synthetic state's policies and claims."""

import polars as pl
from numpy.random import Generator

from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_1, IN_GROUP_2
from ratemaking_assets.lines.commercial_property.sample import world
from ratemaking_assets.lines.common.sample import draws
from ratemaking_assets.schemas.commercial_property.inputs import SPECIFICALLY_RATED
from ratemaking_assets.schemas.commercial_property.keys import TIME_ELEMENT

LOSS_COST_MULTIPLIER = 1.4
SPECIFIC, MISCODED, FARMS = 0.1, 0.02, 0.01  # of policies
SHARED = 0.1  # of occurrences, which are reported as two claims
DAY = pl.col("accident_date")


def draw(rng: Generator, numbers: range) -> tuple[pl.DataFrame, pl.DataFrame]:
    policies = _policies(rng, numbers)
    claims = draws.numbered(draws.with_strays(rng, _claims(rng, policies)), numbers)
    facts = claims.select("claim_id", "policy_id", "segment", "accident_date", "cause", "losses")
    return policies, draws.transactions(rng, facts, world.LAST_BOOKING)


def _policies(rng: Generator, numbers: range) -> pl.DataFrame:
    terms = draws.policy_terms(rng, numbers, world.FIRST_WRITING, world.REVIEW_DATE)
    count = len(terms)
    risks = world.risks().select(
        "segment",
        "coverage",
        "policy_type",
        "territory",
        "occupancy",
        "class_code",
        "construction",
        "symbol",
        "share",
        "usual_amount",
        "package_factor",
        "inflation",
        "mean_excess",
        "large_share",
        "frequency_trend",
        "true_ratio",
        rate=pl.col("manual_loss_cost") * pl.col("factors"),
    )
    shares = {level: share for level, (share, _) in world.PROTECTION.items()}
    factors = {level: factor for level, (_, factor) in world.PROTECTION.items()}

    def chance(share: float) -> pl.Series:
        return pl.Series(rng.random(count) < share)

    drawn = risks[draws.pick(rng, count, dict(enumerate(risks["share"])))].with_columns(
        size=pl.col("usual_amount") * draws.pick(rng, count, world.SIZES),
        protection_class=draws.pick(rng, count, shares),
        rating_method=pl.when(IN_GROUP_1, chance(SPECIFIC)).then(pl.lit(SPECIFICALLY_RATED)),
        inspected=rng.uniform(0.6, 1.4, count),
        schedule=rng.uniform(0.8, 1.2, count),
        program=pl.when(chance(FARMS)).then(pl.lit("farm")),
        # Reported in thousands, for the exposure edit to catch.
        reported_unit=pl.when(chance(MISCODED)).then(1000).otherwise(1),
    )
    effective = pl.col("effective_date")
    amount = pl.col("size") * world.growth(world.AMOUNT_GROWTH, effective)
    protection = pl.when(IN_GROUP_1).then(pl.col("protection_class").replace_strict(factors))
    inspected = pl.when(pl.col("rating_method").is_not_null()).then("inspected")
    later_changes = [
        pl.when(effective < day).then(1 + change).otherwise(1)
        for day, change in world.LEVEL_CHANGES.items()
    ]
    credit = pl.when(pl.col("coverage") != TIME_ELEMENT).then("factor").fill_null(1)
    charged = pl.col("rate") * world.rated_hundreds(amount) * pl.col("schedule") / credit
    return (
        terms.hstack(drawn[terms["term"]])
        .with_columns(
            # Drawn by row, so that most endorsements change it.
            deductible=draws.pick(rng, count, world.DEDUCTIBLES),
            rate=pl.col("rate") * protection.otherwise(1) * inspected.otherwise(1),
        )
        .join(
            world.deductible_factors(),
            on=["segment", "deductible"],
            how="left",
            maintain_order="left",
        )
        .with_columns(
            amount_of_insurance=(amount / pl.col("reported_unit")).round(),
            loss_cost_multiplier=LOSS_COST_MULTIPLIER,
            rating_modification=(pl.col("package_factor") * pl.col("schedule")).round(4),
            premium=pl.fold(
                charged * LOSS_COST_MULTIPLIER, pl.Series.__truediv__, later_changes
            ).round(2),
        )
    )


def _claims(rng: Generator, policies: pl.DataFrame) -> pl.DataFrame:
    """Claims at the frequency that gives each policy's future loss cost its true ratio."""
    future_amount = pl.col("size") * world.growth(world.AMOUNT_GROWTH, world.FUTURE_WRITING)
    cost = pl.col("rate") * world.rated_hundreds(future_amount) * pl.col("true_ratio")
    large = world.LARGE_SHARE_OF_AMOUNT * pl.col("size")
    mean = world.LEAST_LOSS + pl.col("mean_excess") + pl.col("large_share") * large
    has_deductible = pl.col("coverage") != TIME_ELEMENT
    net = mean * world.claim_costs(world.FUTURE_ACCIDENT) - world.BASE_DEDUCTIBLE * has_deductible
    drift = pl.col("frequency_trend")
    middle = draws.START + (draws.END - draws.START) / 2
    since = world.growth(drift, middle) / world.growth(drift, world.FUTURE_ACCIDENT)
    # Claims are drawn at the peak frequency, and thinned to each day's.
    weather = pl.when(IN_GROUP_2).then(max(world.WIND_CYCLE)).otherwise(world.FREEZE)
    worst = pl.when(IN_GROUP_1).then(1).otherwise(weather)
    struck = draws.accidents(rng, policies, worst * since * cost / (1 + world.LAE_RATIO) / net)
    in_the_storm = policies.filter(
        pl.col("territory") == world.HURRICANE_TERRITORY,
        pl.lit(world.HURRICANE_DAY).is_between(draws.START, draws.END, closed="left"),
        pl.Series(rng.random(len(policies)) < 0.2),
    )
    claims = pl.concat(
        [
            struck.filter(_weather() > worst * pl.Series(rng.random(len(struck)))),
            in_the_storm.with_columns(accident_date=world.HURRICANE_DAY, cause=pl.lit("hurricane")),
        ],
        how="diagonal",
    )
    count = len(claims)
    is_large = pl.col("large_share") > pl.Series(rng.random(count))
    ground_up = (
        world.LEAST_LOSS
        + pl.col("mean_excess") * pl.Series(rng.exponential(size=count))
        + is_large * large * pl.Series(rng.uniform(0, 2, count))
    )
    claims = claims.with_columns(
        losses=ground_up * world.claim_costs(DAY) - pl.col("deductible") * has_deductible,
        parts=1 + (rng.random(count) < SHARED),
    ).filter(pl.col("losses") >= 1)
    halves = claims.with_columns(pl.col("losses") / pl.col("parts"))
    return pl.concat([halves, halves.filter(pl.col("parts") > 1)])


def _weather() -> pl.Expr:
    """The day's claim frequency against the long-term mean."""
    cycle = len(world.WIND_CYCLE)
    phase = (DAY.dt.year() + (DAY.dt.month() > world.REVIEW_DATE.month)) % cycle
    is_freezing = (phase == world.FREEZE_YEAR) & (DAY.dt.month() == 2)
    mean = 1 + (world.FREEZE - 1) * 28 / (cycle * 365.25)
    return (
        pl.when(IN_GROUP_1)
        .then(1)
        .when(IN_GROUP_2)
        .then(phase.replace_strict(dict(enumerate(world.WIND_CYCLE))))
        .otherwise(pl.when(is_freezing).then(world.FREEZE).otherwise(1) / mean)
    )
