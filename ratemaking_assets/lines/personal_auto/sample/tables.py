"""The synthetic state's rating tables, and the cost data that records do not give."""

from datetime import date

import polars as pl

from ratemaking_assets.lines.personal_auto.inputs.limits import LIMIT, stacked_limits
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, every
from ratemaking_assets.lines.personal_auto.sample import world
from ratemaking_assets.methods.limits import as_split, per_accident, per_person, sum_of_limits
from ratemaking_assets.methods.periods import latest_quarters, month_end
from ratemaking_assets.schemas.personal_auto import keys as k

PRESENT = pl.col("present_loss_cost")
MIDDLE = date(2024, 1, 1)  # of the experience


def _limit_factor(limit: pl.Expr) -> pl.Expr:
    """A smooth, plausible curve. No true value is planted above the basic limits."""
    size = (per_person(limit) / 25_000) ** 0.9 * (per_accident(limit) / 50_000) ** 0.1
    return (1 + 0.45 * size.log()).round(3)


def limit_tables(by_territory: pl.DataFrame) -> dict[str, pl.DataFrame]:
    carried = pl.DataFrame(
        {"limit": list(world.INJURY_LIMITS), "claim_share": world.INJURY_LIMITS.values()}
    )
    priced = stacked_limits(world.RULES)
    layers = priced.join(carried.rename({"limit": "at_fault"}), how="cross").with_columns(
        combined=sum_of_limits(pl.col("stacked_limit"), pl.col("at_fault"))
    )
    needed = pl.concat(
        layers.select(limit=as_split(pl.col(name)))
        for name in ("stacked_limit", "at_fault", "combined")
    ).unique(maintain_order=True)
    factor = pl.when(SEGMENT == k.PROPERTY_DAMAGE).then(1.1).otherwise(_limit_factor(LIMIT))
    factors = pl.concat(
        [
            carried.with_columns(segment=pl.lit(k.BODILY_INJURY)),
            every(segment=[k.PROPERTY_DAMAGE], limit=[str(world.RULES.single_limit.limit)]),
            needed.with_columns(segment=pl.lit(k.UNINSURED)),
        ],
        how="diagonal",
    ).select("segment", LIMIT, "claim_share", present_factor=factor, filed_factor=factor)
    # The present loss costs are near the model's result on present bodily injury loss costs.
    layer = _limit_factor(pl.col("combined")) - _limit_factor(pl.col("at_fault"))
    is_one_car, share = pl.col("car_count") == 1, pl.col("share")
    injury = by_territory.filter(segment=k.BODILY_INJURY).group_by("tier", maintain_order=True)
    pages = (
        every(stacking=[k.STACKED, k.NON_STACKED], cars=list(world.CARS))
        .join(layers, how="cross", maintain_order="left_right")
        .filter(is_one_car != ((pl.col("stacking") == k.STACKED) & (pl.col("cars") == k.MULTI_CAR)))
        .group_by("stacking", "limit", "cars", maintain_order=True)
        .agg(layer=layer.dot(pl.col("claim_share") * pl.col("policy_share")))
        .join(injury.agg(base=0.85 * PRESENT.dot(share) / share.sum()), how="cross")
    )
    discount = pl.when(pl.col("cars") == k.MULTI_CAR).then(world.MULTI_CAR).otherwise(1)
    return {
        "increased_limits": factors,
        "present_underinsured_loss_costs": pages.select(
            "tier",
            "stacking",
            "limit",
            "cars",
            present_loss_cost=(pl.col("base") * pl.col("layer") * discount).round(2),
        ),
    }


def rating_tables() -> dict[str, pl.DataFrame]:
    def at(segment: str, deductible: int) -> float:
        return world.accident_cost(segment, world.level_on(MIDDLE), deductible)[0]

    damage = k.PHYSICAL_DAMAGE
    return {
        "class_factors": pl.DataFrame(
            {"segment": segment, "rating_class": name, "factor": factor}
            for segment in k.BY_TERRITORY
            for name, (_, factor) in world.CLASSES.items()
        ),
        "deductible_factors": pl.DataFrame(
            {
                "segment": segment,
                "deductible": deductible,
                "relativity": round(
                    at(segment, deductible) / at(segment, world.BASE_DEDUCTIBLE), 3
                ),
            }
            for segment in damage
            for deductible in world.DEDUCTIBLES
        ),
        "symbols": pl.DataFrame(
            {
                "segment": segment,
                "first_model_year": 1990,
                "symbol": symbol,
                "average_price": round(30_000 * factor),
                "relativity": factor,
            }
            for segment in damage
            for symbol, (_, factor) in world.SYMBOLS.items()
        ),
        "model_years": pl.DataFrame(
            {
                "segment": segment,
                "vehicle_age": age,
                "relativity": factor,
                "written_premium": round(10**9 * share * factor),
            }
            for segment in damage
            for age, (share, factor) in world.AGES.items()
        ),
    }


def cost_tables() -> dict[str, pl.DataFrame]:
    trend = []
    for quarter in latest_quarters(world.REVIEW_DATE, world.RULES.trend.fit_quarters):
        level = world.level_on(month_end(quarter, -6))
        for segment in (k.BODILY_INJURY, k.PROPERTY_DAMAGE, k.FIRST_PARTY, k.COLLISION):
            losses, claims = world.accident_cost(segment, level)
            trend.append((segment, quarter, round(losses / claims), round(10 * claims, 4)))
    years = every(
        group=["liability", "physical_damage"],
        year=range(world.REVIEW_DATE.year - 3, world.REVIEW_DATE.year),
    )
    allocated = pl.when(pl.col("group") == "liability").then(10**8)
    return {
        "regional_trend_data": pl.DataFrame(
            trend, schema=["segment", "period_end", "claim_cost", "frequency"], orient="row"
        ).select(pl.lit(world.RULES.trend.region).alias("region"), pl.all(), claims=100_000),
        "expenses": years.with_columns(
            losses=10**9 - allocated.fill_null(0),
            lae=round(10**9 * world.LAE_RATIO) + allocated.fill_null(0),
            allocated_lae=allocated,
        ),
        # The mix of symbols does not drift in this state, so neither do prices.
        "car_prices": pl.DataFrame(
            {"period_end": latest_quarters(date(2027, 12, 31), 80), "average_price": 32_000}
        ),
    }
