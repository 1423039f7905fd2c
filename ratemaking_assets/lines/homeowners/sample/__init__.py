"""A synthetic homeowners review, with the tables that go with its records."""

from datetime import date

import polars as pl

from ratemaking_assets.lines.common.sample.writing import Sample
from ratemaking_assets.lines.homeowners.sample import records, world
from ratemaking_assets.methods.periods import latest_quarters

TERRITORY = ["segment", "territory"]


def sample() -> Sample:
    costs = world.true_loss_costs()
    non_hurricane, share = pl.col("non_hurricane"), pl.col("share")
    # What the last review found: the present loss costs' part that is not hurricane.
    prior = non_hurricane * pl.col("present_loss_cost") / pl.col("true_loss_cost")
    tables = {
        "territories": costs.select(
            *TERRITORY,
            "present_loss_cost",
            non_hurricane_relativity=(prior / prior.dot(share).over("segment")).round(3),
            protection_group=pl.lit("all"),
        ),
        "prior_loss_costs": costs.group_by("segment", maintain_order=True).agg(
            prior_non_hurricane_loss_cost=prior.dot(share).round(2)
        ),
        "territory_definitions": world.PLACES.filter(pl.col("county") != "Beta")
        .select("county", "city", "territory")
        .vstack(pl.DataFrame({"county": ["Beta"], "city": [None], "territory": ["02"]})),
        **_rating_tables(),
        **_cost_tables(),
    }
    planted = {
        "summary": world.SEGMENTS.select("segment", indicated_change="true_change"),
        "relativities": costs.select(
            *TERRITORY, indicated_relative_factor=pl.col("true_move").round(4)
        ),
        "filed_loss_costs": costs.select(
            *TERRITORY, filed_loss_cost=pl.col("true_loss_cost").round(2)
        ),
    }
    return Sample(
        review_date=world.REVIEW_DATE,
        settings=world.SETTINGS,
        tables=tables,
        planted=planted,
        draw=records.draw,
        fewest_policies=5_000,
    )


def _rating_tables() -> dict[str, pl.DataFrame]:
    segments = world.SEGMENTS.select("segment", "base_amount")
    multiple, amount = pl.col("multiple"), pl.col("base_amount") * pl.col("multiple")
    key_factor = multiple**world.KEY_POWER
    beyond = pl.when(multiple == multiple.max()).then(1000 * world.KEY_POWER * key_factor / amount)
    classes = pl.DataFrame(
        [
            (variable, level, factor)
            for variable, levels in world.CLASSES.items()
            for level, (_, factor) in levels.items()
        ],
        schema=["variable", "level", "factor"],
        orient="row",
    )

    def levels(variable: str) -> pl.DataFrame:
        own = classes.filter(pl.col("variable") == variable)
        return own.select(pl.col("level").alias(variable), "factor")

    level = world.level_on(date(2022, 4, 1))  # the middle of the experience
    at_base = world.mean_net_loss(world.BASE_DEDUCTIBLE, level)
    eliminations = pl.DataFrame(
        {"deductible": deductible, "factor": at_base / world.mean_net_loss(deductible, level)}
        for deductible in world.DEDUCTIBLES
        if deductible > world.BASE_DEDUCTIBLE
    )
    changes = pl.DataFrame(
        {"effective_date": list(records.RATE_CHANGES), "change": records.RATE_CHANGES.values()}
    )
    return {
        "key_factors": segments.join(
            pl.select(multiple=pl.int_range(2, 25) / 10), how="cross"
        ).select(
            "segment",
            amount=amount.round().cast(pl.Int64),
            factor=key_factor.round(3),
            each_additional_thousand=beyond.round(4),
        ),
        "class_factors": classes.filter(pl.col("variable").is_in(world.OWNERS_ONLY)).select(
            pl.lit("owners").alias("segment"), pl.all()
        ),
        "protection_construction_factors": segments.join(levels("construction"), how="cross")
        .join(levels("protection_class"), how="cross")
        .select(
            "segment",
            pl.lit("all").alias("protection_group"),
            "construction",
            "protection_class",
            (pl.col("factor") * pl.col("factor_right")).round(4),
        ),
        "deductible_factors": segments.select("segment").join(
            eliminations.with_columns(pl.col("factor").round(4)), how="cross"
        ),
        "rate_changes": segments.select("segment").join(changes, how="cross"),
    }


def _cost_tables() -> dict[str, pl.DataFrame]:
    quarters = pl.DataFrame({"period_end": latest_quarters(world.LAST_BOOKING, 26)})
    middle = pl.col("period_end").dt.offset_by("-45d")
    damage = pl.DataFrame(
        {"construction": construction, "coverage": coverage, "ratio": ratio * frailty}
        for construction, frailty in world.FRAILTY.items()
        for coverage, ratio in world.DAMAGE.items()
    )
    return {
        "indices": quarters.select(
            pl.lit("synthetic_costs").alias("series"),
            "period_end",
            months=3,
            value=(1000 * world.cost_level(middle)).round(1),
        ),
        "expenses": pl.select(
            group=pl.lit("homeowners"),
            year=pl.int_range(world.REVIEW_DATE.year - 5, world.REVIEW_DATE.year),
            losses=10**9,
            lae=round(10**9 * world.LAE_RATIO),
        ),
        "damage_ratios": world.PLACES.join(world.TERRITORIES, on="territory", maintain_order="left")
        .join(damage, how="cross")
        .select(
            "zip_code",
            "construction",
            "coverage",
            damage_ratio=(pl.col("ratio") * pl.col("coastal")).round(8),
        ),
    }
