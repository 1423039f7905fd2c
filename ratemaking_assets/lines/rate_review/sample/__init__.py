"""A synthetic rate review that starts from records, with its true rate changes."""

from datetime import date
from importlib.resources import files

import polars as pl
from numpy.random import Generator

from ratemaking_assets.lines.common.sample import draws
from ratemaking_assets.lines.common.sample.writing import Sample

FIRST_WRITING, REVIEW_DATE = date(2014, 1, 1), date(2024, 12, 31)
LAST_BOOKING = date(2025, 6, 30)  # past the evaluation date, which the review must not see
FUTURE_WRITING, FUTURE_ACCIDENT = date(2026, 4, 1), date(2026, 10, 1)
RATE_CHANGES = {date(2020, 7, 1): 0.04, date(2022, 4, 1): -0.02, date(2024, 1, 1): 0.07}
LOSS_TREND, PREMIUM_TREND, ALAE_RATIO, ULAE_RATIO = 0.05, 0.02, 0.04, 0.08
PROVISIONS = {"commission": 0.15, "general": 0.08, "taxes": 0.02, "profit": 0.05}
FLEETS = {1: 0.5, 2: 0.3, 5: 0.2}  # the shares of policies with that many vehicles
SPREAD = 1.0  # of the logarithm of a claim's cost
# A claim's mean cost is at the review date. Hail is a multiple of the other claims.
SEGMENTS = pl.DataFrame(
    [
        ("liability", 0.5, 0.05, 14_000.0, 0.0, 0.08),
        ("physical_damage", 0.5, 0.09, 3500.0, 0.1, -0.03),
    ],
    schema=["segment", "share", "frequency", "severity", "hail", "true_change"],
    orient="row",
)


def sample() -> Sample:
    segments = SEGMENTS.select("segment")
    changes = pl.DataFrame({"effective_date": RATE_CHANGES.keys(), "change": RATE_CHANGES.values()})
    provisions = pl.DataFrame({"provision": PROVISIONS.keys(), "ratio": PROVISIONS.values()})
    trends = {"loss_trend": LOSS_TREND, "premium_trend": PREMIUM_TREND, "lae_ratio": ULAE_RATIO}
    chosen = pl.DataFrame({"name": trends.keys(), "value": trends.values()})
    return Sample(
        review_date=REVIEW_DATE,
        settings=(files(__package__) / "review.toml").read_text(encoding="utf-8"),
        tables={
            "rate_changes": segments.join(changes, how="cross"),
            "provisions": segments.join(provisions, how="cross"),
            "selections": chosen.join(segments, how="cross").select(
                "name",
                "segment",
                pl.lit(None, pl.String).alias("key"),
                "value",
                reason=pl.lit("The value that the records were drawn with"),
            ),
        },
        planted={"summary": SEGMENTS.select("segment", indicated_change="true_change")},
        draw=_draw,
        fewest_policies=2_000,
    )


def _level(trend: float, day: pl.Expr | date) -> pl.Expr:
    days = ((pl.lit(day) if isinstance(day, date) else day) - REVIEW_DATE).dt.total_days()
    return (1 + trend) ** (days / 365.25)


def _draw(rng: Generator, numbers: range) -> tuple[pl.DataFrame, pl.DataFrame]:
    policies = _policies(rng, numbers)
    claims = draws.numbered(draws.with_strays(rng, _claims(rng, policies)), numbers)
    booked = draws.transactions(rng, claims, LAST_BOOKING, paid_at_settlement=["allocated_expense"])
    return policies, booked


def _policies(rng: Generator, numbers: range) -> pl.DataFrame:
    terms = draws.policy_terms(rng, numbers, FIRST_WRITING, REVIEW_DATE)
    risks = pl.DataFrame(
        {
            "segment": draws.pick(rng, len(terms), dict(SEGMENTS["segment", "share"].rows())),
            "exposure_units": draws.pick(rng, len(terms), FLEETS),
        }
    )
    written = pl.col("effective_date")
    losses = pl.col("frequency") * pl.col("severity") * (1 + pl.col("hail"))
    cost = losses * (1 + ALAE_RATIO + ULAE_RATIO) * _level(LOSS_TREND, FUTURE_ACCIDENT)
    rate = cost / (1 - sum(PROVISIONS.values())) / (1 + pl.col("true_change"))
    rate *= _level(PREMIUM_TREND, written) / _level(PREMIUM_TREND, FUTURE_WRITING)
    for day, change in RATE_CHANGES.items():
        rate /= pl.when(written < day).then(1 + change).otherwise(1)
    return (
        terms.hstack(risks[terms["term"]])
        .join(SEGMENTS, on="segment", maintain_order="left")
        .with_columns(premium=(rate * pl.col("exposure_units")).round(2))
    )


def _claims(rng: Generator, policies: pl.DataFrame) -> pl.DataFrame:
    frequency, day = pl.col("frequency") * pl.col("exposure_units"), pl.col("accident_date")
    usual = draws.accidents(rng, policies, frequency).with_columns(cause=pl.lit("collision"))
    hail = draws.accidents(rng, policies, frequency * pl.col("hail")).with_columns(
        cause=pl.lit("hail"), catastrophe=day.dt.to_string("SYN-%Y")
    )
    claims = pl.concat([usual, hail], how="diagonal")
    size = pl.Series(rng.lognormal(-(SPREAD**2) / 2, SPREAD, len(claims)))
    losses = pl.col("severity") * _level(LOSS_TREND, day) * size
    return claims.select(
        *("policy_id", "segment", "accident_date", "cause", "catastrophe"),
        losses=losses,
        allocated_expense=losses * ALAE_RATIO,
    )
