"""The synthetic state: who lives where, and what their losses truly cost."""

import tomllib
from datetime import date
from importlib.resources import files

import numpy as np
import polars as pl

SETTINGS = (files(__package__) / "review.toml").read_text(encoding="utf-8")
COVERAGE_WEIGHTS = tomllib.loads(SETTINGS)["hurricane"]["coverage_weights"]
FIRST_WRITING, REVIEW_DATE = date(2013, 10, 1), date(2024, 9, 30)
LAST_BOOKING = date(2025, 3, 31)  # past the evaluation date, which the review must not see
FUTURE_WRITING, FUTURE_ACCIDENT = date(2026, 10, 1), date(2027, 4, 1)
INFLATION, LAE_RATIO, BASE_DEDUCTIBLE = 0.03, 0.12, 500
KEY_POWER = 0.8  # the key factor is (amount / the base amount) to this power
# A loss from the ground up, at the review date's costs: the least, plus an exponential amount.
LEAST_LOSS, MEAN_EXCESS = 800.0, 6000.0
MEAN_LOSS = LEAST_LOSS + MEAN_EXCESS

SEGMENTS = pl.DataFrame(
    [
        ("owners", 0.6, 250_000, 0.05, 0.020, 0.080),
        ("tenants", 0.2, 40_000, 0.03, 0.001, -0.050),
        ("condominium", 0.2, 60_000, 0.04, 0.002, 0.020),
    ],
    schema=["segment", "share", "base_amount", "frequency", "wind_frequency", "true_change"],
    orient="row",
)
# Factors on frequency, on wind frequency and on hurricane damage, and the move that is due.
TERRITORIES = pl.DataFrame(
    [
        ("01", 1.40, 0.6, 0.5, 1.10),
        ("02", 1.00, 0.8, 0.5, 1.00),
        ("03", 0.85, 1.6, 0.2, 0.92),
        ("04", 1.10, 1.2, 3.0, 1.06),
        ("05", 0.70, 0.8, 1.0, 0.95),
    ],
    schema=["territory", "level", "windiness", "coastal", "true_move"],
    orient="row",
)
# The city of Alphaville is rated apart from its county; Betatown is not.
PLACES = pl.DataFrame(
    [
        ("Alpha", "Alphaville", "00101", "01", 0.20),
        ("Alpha", None, "00102", "02", 0.10),
        ("Beta", "Betatown", "00201", "02", 0.10),
        ("Gamma", None, "00301", "03", 0.12),
        ("Delta", None, "00302", "03", 0.08),
        ("Epsilon", None, "00401", "04", 0.20),
        ("Zeta", None, "00501", "05", 0.20),
    ],
    schema=["county", "city", "zip_code", "territory", "share"],
    orient="row",
)
# Each level's share of policies, and its factor. Form and families rate owners only.
CLASSES = {
    "construction": {"frame": (0.7, 1.0), "masonry": (0.3, 0.9)},
    "protection_class": {"3": (0.3, 0.95), "5": (0.4, 1.0), "8": (0.2, 1.1), "10": (0.1, 1.4)},
    "form": {"2": (0.1, 0.8), "3": (0.7, 1.0), "5": (0.2, 1.25)},
    "families": {"1": (0.9, 1.0), "2": (0.07, 1.0), "3": (0.03, 1.3)},
}
OWNERS_ONLY = ("form", "families")
AMOUNTS = np.geomspace(0.4, 2.5, 60).tolist()  # equally likely multiples of the base amount
DEDUCTIBLES = {250: 0.15, 500: 0.45, 1000: 0.3, 2500: 0.1}
CAUSES = {"fire": 0.2, "water": 0.45, "theft": 0.15, "other": 0.12, "liability": 0.08}
WIND_CYCLE = (0.5, 0.8, 2.2, 0.6, 0.9)  # by accident year, with a mean of 1
DAMAGE = {"building": 6e-5, "other_structures": 8e-5, "contents": 2e-5, "living_expenses": 1e-5}
FRAILTY = {"frame": 1.0, "masonry": 0.7}
HURRICANE_DAY, HURRICANE_TERRITORY = date(2022, 9, 12), "04"


def cost_level(day: pl.Expr) -> pl.Expr:
    """Costs and amounts of insurance, relative to the review date's."""
    return (1 + INFLATION) ** ((day - REVIEW_DATE).dt.total_days() / 365.25)


def mean_net_loss(deductible: float, level: float) -> float:
    """The mean of a loss less the deductible, counting those below it as 0."""
    if deductible <= LEAST_LOSS * level:
        return MEAN_LOSS * level - deductible
    return float(MEAN_EXCESS * level * np.exp((LEAST_LOSS - deductible / level) / MEAN_EXCESS))


def level_on(day: date) -> float:
    return float(pl.select(cost_level(pl.lit(day))).item())


def true_loss_costs() -> pl.DataFrame:
    """Each territory's future base class loss cost, and the present one that is planted."""
    costs, amounts = level_on(FUTURE_ACCIDENT), level_on(FUTURE_WRITING)
    net_loss = mean_net_loss(BASE_DEDUCTIBLE, costs)
    mixed_loss = net_loss + CAUSES["liability"] * BASE_DEDUCTIBLE
    per_house = pl.col("level") * (
        pl.col("frequency") * mixed_loss + pl.col("wind_frequency") * pl.col("windiness") * net_loss
    )

    def mean_factor(*variables: str) -> float:
        means = [sum(share * f for share, f in CLASSES[name].values()) for name in variables]
        return float(np.prod(means))

    classification = (
        float(np.mean(np.power(AMOUNTS, KEY_POWER)))
        * mean_factor("construction", "protection_class")
        * pl.when(pl.col("segment") == "owners").then(mean_factor(*OWNERS_ONLY)).otherwise(1)
    )
    damage = {
        segment: sum(weight * DAMAGE[coverage] for coverage, weight in weights.items())
        for segment, weights in COVERAGE_WEIGHTS.items()
    }
    frailty = sum(CLASSES["construction"][name][0] * factor for name, factor in FRAILTY.items())
    hurricane = (pl.col("segment").replace_strict(damage) * pl.col("coastal") * frailty) * (
        pl.col("base_amount") * float(np.mean(AMOUNTS)) * costs / classification
    )
    to_base_class = (1 + LAE_RATIO) / amounts**KEY_POWER
    true, move, share = pl.col("true_loss_cost"), pl.col("true_move"), pl.col("share")
    # The moves are scaled to leave the statewide change as it is planted.
    balance = (true.dot(share) / (true / move).dot(share)).over("segment")
    shares = PLACES.group_by("territory").agg(share.sum())
    return (
        SEGMENTS.drop("share")
        .join(TERRITORIES.join(shares, on="territory"), how="cross")
        .sort("segment", "territory")
        .with_columns(
            non_hurricane=per_house * to_base_class,
            true_loss_cost=(per_house + hurricane) * to_base_class,
        )
        .with_columns(true_move=move / balance)
        .with_columns(present_loss_cost=(true / move / (1 + pl.col("true_change"))).round(2))
    )
