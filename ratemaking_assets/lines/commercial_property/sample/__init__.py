"""A synthetic commercial property review, with the tables that go with its records."""

import polars as pl

from ratemaking_assets.lines.commercial_property.inputs.tables import (
    COVERAGE,
    IN_GROUP_1,
    IN_GROUP_2,
)
from ratemaking_assets.lines.commercial_property.sample import records, world
from ratemaking_assets.lines.common.sample.writing import Sample
from ratemaking_assets.methods.means import weighted_mean
from ratemaking_assets.methods.periods import latest_quarters
from ratemaking_assets.schemas.commercial_property.keys import (
    ALL_COVERAGES,
    EXPOSURE,
    GROUP_1,
    SPECIAL_CAUSES,
    TIME_ELEMENT,
    VARIABLES,
)

HAS_LIMITS = pl.col("coverage") != TIME_ELEMENT
MODELED = (pl.col("hurricane_loss_cost") * world.MODEL_CHANGE).round(3)


def sample() -> Sample:
    risks = world.risks()
    return Sample(
        review_date=world.REVIEW_DATE,
        settings=world.SETTINGS,
        tables={**_rating_tables(risks), **_cost_tables(risks)},
        planted=_planted(risks),
        draw=records.draw,
        fewest_policies=5_000,
    )


def _planted(risks: pl.DataFrame) -> dict[str, pl.DataFrame]:
    spread = pl.col("class_move") * pl.col("territory_move") / pl.col("balance")
    level = pl.col("true_level") * pl.col("monoline_move") * spread
    factor = (pl.col("non_hurricane_loss_cost") * level + MODELED) / pl.col("manual_loss_cost")
    levels = pl.concat(
        _distinct(
            risks.filter(~IN_GROUP_2).drop_nulls(variable),
            "segment",
            pl.lit(variable).alias("variable"),
            pl.col(variable).alias("level"),
            pl.col(f"{variable}_move").round(4).alias("formula_relativity"),
        )
        for variable in VARIABLES
    )
    return {
        "summary": risks.filter(HAS_LIMITS | ~IN_GROUP_2)
        .group_by("segment", maintain_order=True)
        .agg(indicated_change=(weighted_mean(factor, "volume") - 1).round(4)),
        "statewide_indications": world.SEGMENTS.select(
            "segment", weighted_experience_ratio="true_level"
        ),
        "relativities": levels,
        "policy_type_relativities": _distinct(
            risks.filter(IN_GROUP_2),
            "policy_type",
            pl.col("policy_type_move").round(4).alias("formula_relativity"),
        ),
    }


def _rating_tables(risks: pl.DataFrame) -> dict[str, pl.DataFrame]:
    classed, fire = risks.filter(~IN_GROUP_2), risks.filter(IN_GROUP_1)
    present = pl.col("manual_loss_cost").round(3).alias("present_loss_cost")
    is_contents = pl.col("class") != world.BUILDINGS_CATEGORY
    occupancy = pl.when(pl.col("segment") == SPECIAL_CAUSES).then("occupancy")
    amounts = pl.select(amount=1000 * (25 * 1.25 ** pl.int_range(26)).cast(pl.Int64))
    limit_factor = (pl.col("amount") / world.BASE_LIMIT) ** world.LIMIT_POWER
    factors = [
        *(
            ("construction", *row)
            for row in world.CONSTRUCTIONS["construction", "construction_factor"].rows()
        ),
        *(("protection_class", level, factor) for level, (_, factor) in world.PROTECTION.items()),
    ]
    changes = pl.DataFrame(
        {"effective_date": list(world.LEVEL_CHANGES), "change": world.LEVEL_CHANGES.values()}
    )
    return {
        "classes": _distinct(classed, "segment", "class"),
        "class_codes": _distinct(
            classed.filter(IN_GROUP_1 | is_contents), "segment", occupancy, "class_code", "class"
        ),
        "class_loss_costs": _distinct(classed, "segment", "class", "coverage", present),
        "present_loss_costs": _distinct(
            risks.filter(IN_GROUP_2, HAS_LIMITS),
            "territory",
            "coverage",
            "symbol",
            present,
            "non_hurricane_loss_cost",
            MODELED.alias("modeled_hurricane_loss_cost"),
        ),
        "territories": _distinct(
            fire, "territory", "multiplier", pl.lit(1.0).alias("off_balance_factor")
        ),
        "package_factors": _distinct(
            risks.filter(pl.col("policy_type") != world.MONOLINE),
            "segment",
            "policy_type",
            pl.col("package_factor").alias("factor"),
        ),
        "rating_factors": pl.DataFrame(
            [(GROUP_1, *row) for row in factors],
            schema=["segment", "variable", "level", "factor"],
            orient="row",
        ),
        "limit_factors": _distinct(risks.filter(HAS_LIMITS), *COVERAGE)
        .join(amounts, how="cross", maintain_order="left_right")
        .with_columns(factor=limit_factor.round(4)),
        "deductible_factors": world.deductible_factors(),
        "level_history": world.SEGMENTS.select("segment", coverage=pl.lit(ALL_COVERAGES)).join(
            changes, how="cross", maintain_order="left_right"
        ),
        "hurricanes": pl.DataFrame(
            {"hurricane_date": [world.HURRICANE_DAY], "territory": [world.HURRICANE_TERRITORY]}
        ),
    }


def _cost_tables(risks: pl.DataFrame) -> dict[str, pl.DataFrame]:
    last = world.REVIEW_DATE.year
    quarters = pl.DataFrame({"period_end": latest_quarters(world.LAST_BOOKING, 49)})
    middle = pl.col("period_end").dt.offset_by("-45d")
    premium_growth = (1 + world.AMOUNT_GROWTH) ** (1 + world.LIMIT_POWER) - 1
    series = pl.concat(
        [
            world.COVERAGES.select(
                pl.lit(EXPOSURE).alias("series"), "coverage", change=world.AMOUNT_GROWTH
            ),
            _distinct(
                risks.filter(HAS_LIMITS), pl.col("segment").alias("series"), "coverage"
            ).with_columns(change=round(premium_growth, 4)),
        ]
    )
    trends = {
        "severity_trend": (1 + pl.col("inflation")) * (1 + world.SEVERITY_GAP) - 1,
        "frequency_trend": pl.col("frequency_trend"),
    }
    selections = pl.concat(
        _distinct(risks, pl.lit(name).alias("name"), *COVERAGE, value.round(4).alias("value"))
        for name, value in trends.items()
    )
    return {
        "indices": world.COVERAGES.join(quarters, how="cross", maintain_order="left_right").select(
            ("synthetic_" + pl.col("coverage")).alias("series"),
            "period_end",
            months=3,
            value=(100 * world.growth(pl.col("inflation"), middle)).round(3),
        ),
        "written_changes": series.join(
            pl.select(year=pl.int_range(last - 11, last + 1)),
            how="cross",
            maintain_order="left_right",
        ),
        "expenses": pl.select(
            group=pl.lit("property"),
            year=pl.int_range(last - 5, last),
            losses=10**9,
            lae=round(10**9 * world.LAE_RATIO),
        ),
        "selections": selections.filter(pl.col("value") != 0)
        .rename({"coverage": "key"})
        .with_columns(reason=pl.lit("The true trend of the synthetic state.")),
    }


def _distinct(rows: pl.DataFrame, *columns: str | pl.Expr) -> pl.DataFrame:
    return rows.select(columns).unique(maintain_order=True)
