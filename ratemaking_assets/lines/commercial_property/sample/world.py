"""The synthetic state: its exposures, and their true expected losses."""

from datetime import date
from importlib.resources import files

import numpy as np
import polars as pl

from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_1, IN_GROUP_2
from ratemaking_assets.methods.means import weighted_mean
from ratemaking_assets.schemas.commercial_property.keys import (
    BUILDINGS,
    CONTENTS,
    GROUP_1,
    GROUP_2,
    SPECIAL_CAUSES,
    TIME_ELEMENT,
    VARIABLES,
)


def _table(columns: str, *rows: tuple[object, ...]) -> pl.DataFrame:
    return pl.DataFrame(rows, schema=columns.split(), orient="row")


SETTINGS = (files(__package__) / "review.toml").read_text(encoding="utf-8")
FIRST_WRITING, REVIEW_DATE = date(2013, 7, 1), date(2024, 6, 30)
LAST_BOOKING = date(2025, 3, 31)  # past the evaluation date, which the review must not see
FUTURE_WRITING, FUTURE_ACCIDENT = date(2026, 7, 1), date(2027, 1, 1)
LAE_RATIO, BASE_DEDUCTIBLE, MONOLINE = 0.11, 500, "10"
AMOUNT_GROWTH, SEVERITY_GAP = 0.03, 0.01  # the gap is severity trend over the index
LIMIT_POWER, BASE_LIMIT = -0.2, 250_000  # a limit factor is (amount / the base) to that power
SIZES = np.geomspace(0.2, 5, 60).tolist()  # equally likely multiples of a coverage's usual amount
# A ground-up loss is the minimum, plus an exponential amount. Some fires are far larger.
LEAST_LOSS, LARGE_SHARE_OF_AMOUNT = 5000.0, 0.25

SEGMENTS = _table(
    "segment segment_share rate mean_excess frequency_trend true_level",
    (GROUP_1, 0.4, 0.45, 15_000.0, -0.01, 1.08),
    (GROUP_2, 0.3, 0.20, 6_000.0, 0.0, 0.94),
    (SPECIAL_CAUSES, 0.3, 0.25, 6_000.0, 0.0, 1.03),
)
COVERAGES = _table(
    "coverage coverage_share usual_amount coverage_rate inflation",
    (BUILDINGS, 0.5, 600_000, 1.0, 0.035),
    (CONTENTS, 0.4, 250_000, 1.3, 0.02),
    (TIME_ELEMENT, 0.1, 150_000, 0.8, 0.01),
)
# A `move` is a level's true relativity: its expected losses over its present loss costs.
POLICY_TYPES = _table(
    "policy_type type_share package_factor policy_type_move",
    (MONOLINE, 0.3, 1.0, 1.05),
    ("32", 0.2, 0.8, 0.85),
    ("34", 0.3, 1.1, 1.0),
    ("37", 0.2, 0.9, 1.12),
)
TERRITORIES = _table(
    "place place_share multiplier territory_move wind_territory hurricane_rate",
    ("01", 0.4, 1.0, 1.0, "inland", 0.01),
    ("02", 0.3, 0.8, 0.85, "inland", 0.01),
    ("03", 0.3, 1.3, 1.15, "coast", 0.08),
)
OCCUPANCIES = _table(
    "occupancy class_code rating_group category occupancy_share occupancy_rate occupancy_move",
    ("apartment", "0311", "01", "02", 0.3, 1.0, 1.15),
    ("mercantile", "0520", "04", "04", 0.2, 1.2, 1.0),
    ("office", "0702", "08", "03", 0.3, 0.6, 0.85),
    ("industrial", "2000", "17", "10", 0.2, 1.5, 0.95),
)
CONSTRUCTIONS = _table(
    "construction symbol construction_share construction_factor wind_factor large_share",
    ("frame", "B", 0.35, 1.2, 1.0, 0.06),
    ("joisted_masonry", "B", 0.35, 1.0, 1.0, 0.06),
    ("fire_resistive", "A", 0.3, 0.6, 0.7, 0.02),
)
PROTECTION = {"2": (0.4, 0.9), "5": (0.4, 1.0), "9": (0.2, 1.4)}  # each share, and its factor
DEDUCTIBLES = {250: 0.1, 500: 0.5, 1000: 0.3, 2500: 0.099, 100_000: 0.001}
LEVEL_CHANGES = {date(2016, 4, 1): -0.08, date(2019, 10, 1): 0.06, date(2023, 1, 1): 0.1}
BUILDINGS_CATEGORY = "01"
MODEL_CHANGE = 1.25  # the new hurricane model against the one in force
WIND_CYCLE = (0.6, 0.8, 1.9, 0.7, 1.0)  # by accident year, with a mean of 1
FREEZE_YEAR, FREEZE = 2, 9.0  # one February in five years has this many times the usual claims
HURRICANE_DAY, HURRICANE_TERRITORY = date(2021, 9, 12), "coast"


def growth(rate: float | pl.Expr, day: pl.Expr | date) -> pl.Expr:
    """What has grown at that yearly rate, relative to the review date."""
    days = (pl.lit(day) if isinstance(day, date) else day) - REVIEW_DATE
    return (1 + rate) ** (days.dt.total_days() / 365.25)


def claim_costs(day: pl.Expr | date) -> pl.Expr:
    return growth((1 + pl.col("inflation")) * (1 + SEVERITY_GAP) - 1, day)


def rated_hundreds(amount: pl.Expr) -> pl.Expr:
    """Hundreds of dollars of insurance, times their limit factor."""
    has_limits = pl.col("coverage") != TIME_ELEMENT
    return (
        amount / 100 * pl.when(has_limits).then((amount / BASE_LIMIT) ** LIMIT_POWER).otherwise(1)
    )


def risks() -> pl.DataFrame:
    """Every kind of risk: its `share`, its manual loss cost, and its `true_ratio` to that cost.

    A `move` is scaled to a mean of 1, and so is their product, on the loss costs in `volume`.
    """
    kinds = SEGMENTS
    for table in (COVERAGES, POLICY_TYPES, TERRITORIES, OCCUPANCIES, CONSTRUCTIONS):
        kinds = kinds.join(table, how="cross", maintain_order="left_right")
    is_classed = IN_GROUP_1 | (~IN_GROUP_2 & (pl.col("coverage") == CONTENTS))
    rate = pl.col("rate") * pl.col("coverage_rate")
    own = pl.when(is_classed).then("occupancy_rate").when(IN_GROUP_2).then("wind_factor")
    hurricane = pl.when(IN_GROUP_2).then(pl.col("hurricane_rate") * pl.col("wind_factor"))
    manual, volume = pl.col("manual_loss_cost"), pl.col("volume")
    # Time element has no manual loss cost for wind, and so the hurricane share of buildings.
    scale = pl.when(pl.col("coverage") == TIME_ELEMENT).then("coverage_rate").otherwise(1)
    future = pl.col("usual_amount") * growth(AMOUNT_GROWTH, FUTURE_WRITING)
    mean_size = pl.mean_horizontal(rated_hundreds(future * size) for size in SIZES)
    moves = [pl.col(f"{variable}_move") for variable in VARIABLES]
    product = moves[0] * moves[1] * moves[2]
    other_perils = pl.col("non_hurricane_loss_cost") / manual
    shares = pl.col("^(segment|coverage|type|place|occupancy|construction)_share$")
    return (
        kinds.with_columns(
            pl.when(IN_GROUP_1).then(pl.col("multiplier", "construction_factor")).otherwise(1),
            pl.when(IN_GROUP_1).then("territory_move").otherwise(1),
            pl.when(IN_GROUP_1).then("large_share").otherwise(0),
            pl.when(IN_GROUP_1)
            .then("rating_group")
            .when(is_classed)
            .then("category")
            .when(~IN_GROUP_2)
            .then(pl.lit(BUILDINGS_CATEGORY))
            .alias("class"),
            share=pl.reduce(pl.Series.__mul__, [shares]),
            territory=pl.when(IN_GROUP_1).then("place").when(IN_GROUP_2).then("wind_territory"),
            class_move=pl.when(is_classed).then("occupancy_move").otherwise(1),
            non_hurricane_loss_cost=(rate * own.otherwise(1)).round(3),
            hurricane_loss_cost=(hurricane.otherwise(0) * scale).round(3),
        )
        .with_columns(
            manual_loss_cost=pl.col("non_hurricane_loss_cost") + pl.col("hurricane_loss_cost"),
            factors=pl.col("multiplier") * pl.col("construction_factor") * pl.col("package_factor"),
        )
        .with_columns(volume=pl.col("share") * manual * pl.col("factors") * mean_size)
        .with_columns(move / weighted_mean(move, volume).over("segment") for move in moves)
        .with_columns(
            balance=weighted_mean(product, volume * other_perils).over("segment"),
            monoline_move=moves[0]
            .filter(pl.col("policy_type") == MONOLINE)
            .first()
            .over("segment"),
        )
        .with_columns(true_ratio=pl.col("true_level") * product / pl.col("balance") * other_perils)
    )


def deductible_factors() -> pl.DataFrame:
    """Mean losses at the base deductible over those at each other one, at future costs."""
    large = pl.col("large_share") * LARGE_SHARE_OF_AMOUNT * pl.col("usual_amount")
    loss = (LEAST_LOSS + pl.col("mean_excess") + large * np.mean(SIZES)) * claim_costs(
        FUTURE_ACCIDENT
    )
    mean, deductible = pl.col("mean_loss"), pl.col("deductible")
    return (
        risks()
        .group_by("segment", maintain_order=True)
        .agg(mean_loss=weighted_mean(loss, "volume"))
        .join(pl.DataFrame({"deductible": list(DEDUCTIBLES)}), how="cross")
        .filter(deductible < LEAST_LOSS)
        .select("segment", deductible, factor=((mean - BASE_DEDUCTIBLE) / (mean - deductible)))
        .with_columns(pl.col("factor").round(4))
        .sort("segment", deductible)
    )
