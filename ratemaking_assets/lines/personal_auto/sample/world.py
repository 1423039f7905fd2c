"""The synthetic state: its exposure distribution and its true loss costs."""

import tomllib
from datetime import date
from functools import cache
from importlib.resources import files

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.schemas.personal_auto import keys as k

FIRST_WRITING, REVIEW_DATE = date(2017, 1, 1), date(2024, 12, 31)
LAST_BOOKING = date(2025, 6, 30)  # past the evaluation date, so the review must ignore it
FUTURE_ACCIDENT = date(2027, 4, 1)
SETTINGS = (files(__package__) / "review.toml").read_text(encoding="utf-8")
RULES = PersonalAutoSettings.model_validate({**tomllib.loads(SETTINGS), "review_date": REVIEW_DATE})
INFLATION, BASE_DEDUCTIBLE, WORK_LOSS = 0.03, 500, "work_loss"
LAE_RATIO, ALLOCATED_RATIO = 0.12, 0.05  # the second applies to ground-up liability losses
LIMITED_TORT, MULTI_CAR = 0.6, 0.8  # as the settings rate them

# Accidents a year for the base class, far above real ones so that a small sample has claims.
# A claimant's loss from the ground up, at the review date's costs, is exponential.
COVERAGES = pl.DataFrame(
    [
        (k.BODILY_INJURY, 1.0, 0.07, 12_000, 90, -0.06),
        (k.PROPERTY_DAMAGE, 1.0, 0.14, 4_000, 60, 0.05),
        (k.FIRST_PARTY, 1.0, 0.08, 4_000, 90, -0.03),
        (WORK_LOSS, 0.4, 0.06, 3_000, 90, 0.20),
        (k.UNINSURED, 1.0, 0.02, 12_000, 90, 0.12),
        (k.UNDERINSURED, 1.0, 0.005, 20_000, 90, 0.0),
        (k.COMPREHENSIVE, 1.0, 0.14, 2_000, 15, 0.02),
        (k.COLLISION, 0.8, 0.14, 5_000, 15, 0.08),
    ],
    schema=["segment", "take_up", "frequency", "mean_loss", "days_to_settle", "true_change"],
    orient="row",
)
# Factors on frequency and on wind frequency, and the true change relative to the state's.
TERRITORIES = pl.DataFrame(
    [
        ("01", "Alpha", "1", 0.25, 1.40, 0.6, 1.10),
        ("02", "Beta", "1", 0.20, 1.10, 0.8, 1.04),
        ("03", "Gamma", "2", 0.30, 0.85, 1.6, 0.90),
        ("04", "Delta", "2", 0.25, 0.70, 1.0, 0.97),
    ],
    schema=["territory", "name", "tier", "share", "level", "windiness", "true_relativity"],
    orient="row",
)
# Each level's share of cars, and its factor on frequency, which the rating plan matches.
CLASSES = {"adult": (0.7, 0.9), "senior": (0.2, 1.0), "youthful": (0.1, 2.0)}
SYMBOLS = {"08": (0.3, 0.8), "11": (0.4, 1.0), "20": (0.3, 1.4)}
AGES = {age: (1 / 12, round(1.05 ** (1 - age), 2)) for age in range(1, 13)}
TORTS = {k.FULL: (0.55, 1.0), k.LIMITED: (0.45, LIMITED_TORT)}
CARS = {k.SINGLE_CAR: (0.35, 1.0), k.MULTI_CAR: (0.65, MULTI_CAR)}
# The distributions of limits and deductibles.
INJURY_LIMITS = {"25/50": 0.3, "50/100": 0.25, "100/300": 0.3, "100000": 0.12, "250/500": 0.03}
MEDICAL_LIMITS = {"5000": 0.5, "10000": 0.5}
DEDUCTIBLES = {250: 0.2, 500: 0.5, 1000: 0.3}
CLAIMANTS = {1: 0.8, 2: 0.15, 3: 0.05}  # in an accident with injuries
INJURIES = (k.BODILY_INJURY, k.UNINSURED)
BASIC_LIMITS = {
    **dict.fromkeys(INJURIES, (25_000, 50_000)),
    k.PROPERTY_DAMAGE: (10_000, 10_000),
    k.FIRST_PARTY: (5_000, 5_000),
}
CAUSES = {"theft": 0.2, "glass": 0.4, "animal": 0.25, "fire": 0.05, "vandalism": 0.1}
WIND_SHARE = 0.2  # wind accidents for each other comprehensive one, where windiness is 1
WIND_CYCLE = (0.5, 0.8, 2.1, 0.6)  # by year, with a mean of 1


def cost_level(day: pl.Expr) -> pl.Expr:
    """Costs, relative to the review date's."""
    return (1 + INFLATION) ** ((day - REVIEW_DATE).dt.total_days() / 365.25)


def level_on(day: date) -> float:
    return float(pl.select(cost_level(pl.lit(day))).item())


@cache
def _unit_losses() -> NDArray[np.float64]:
    """Even quantiles of a loss with mean 1, in another order for each claimant."""
    count = 50_000
    quantiles = -np.log1p(-(np.arange(count) + 0.5) / count)
    return np.random.default_rng(0).permuted(np.tile(quantiles, (max(CLAIMANTS), 1)), axis=1)


def accident_cost(
    segment: str, level: float, deductible: int = BASE_DEDUCTIBLE
) -> tuple[float, float]:
    """An accident's mean losses at basic limits or net of the deductible, and its mean claims."""
    losses = _unit_losses() * COVERAGES.filter(segment=segment)["mean_loss"].item() * level
    if segment in k.PHYSICAL_DAMAGE:
        return float((losses[0] - deductible).clip(min=0).mean()), float(
            (losses[0] > deductible).mean()
        )
    person, accident = BASIC_LIMITS.get(segment, (np.inf, np.inf))
    capped = losses.clip(max=person).cumsum(axis=0).clip(max=accident).mean(axis=1)
    counts = CLAIMANTS if segment in INJURIES else {1: 1.0}
    return (
        float(sum(share * capped[count - 1] for count, share in counts.items())),
        sum(share * count for count, share in counts.items()),
    )


def true_loss_costs() -> pl.DataFrame:
    """Each territory's future base class loss cost, and the present one that is planted."""
    level = level_on(FUTURE_ACCIDENT)
    coverages = COVERAGES.filter(pl.col("segment") != k.UNDERINSURED)
    costs = []
    for segment, mean_loss in coverages["segment", "mean_loss"].iter_rows():
        losses, claims = accident_cost(segment, level)
        is_paid = segment in k.PHYSICAL_DAMAGE
        costs.append(losses + (0 if is_paid else ALLOCATED_RATIO * claims * mean_loss * level))
    segment, share = pl.col("segment"), pl.col("share")
    wind = pl.when(segment == k.COMPREHENSIVE).then(WIND_SHARE * pl.col("windiness")).otherwise(0)
    # Loss costs are stated for model year 2027, and half of the policies begin before it is new.
    newer = pl.when(segment.is_in(k.PHYSICAL_DAMAGE)).then(2.1 / 2.05).otherwise(1)
    per_car = pl.col("frequency") * pl.col("level") * (1 + wind) * pl.col("cost") * (1 + LAE_RATIO)
    true, relativity = pl.col("true_loss_cost"), pl.col("true_relativity")

    def by_tier(value: pl.Expr) -> pl.Expr:
        mean = (value.dot(share) / share.sum()).over("segment", "tier")
        return pl.when(segment == k.UNINSURED).then(mean).otherwise(value)

    # The relativities are balanced to the planted statewide change.
    balance = (true.dot(share) / (true / relativity).dot(share)).over("segment")
    return (
        coverages.with_columns(cost=pl.Series(costs))
        .join(TERRITORIES, how="cross", maintain_order="left_right")
        .with_columns(true_loss_cost=by_tier(per_car * newer), true_relativity=by_tier(relativity))
        .with_columns(true_relativity=relativity / balance)
        .with_columns(present_loss_cost=(true / relativity / (1 + pl.col("true_change"))).round())
    )
