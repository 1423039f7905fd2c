"""A team's own Dagster project, built on ours. Try it with `dg dev -f team_definitions.py`."""

import dagster as dg
import polars as pl

from ratemaking_assets.definitions import (
    ReviewsResource,
    StoreResource,
    build_definitions,
    review_partitions,
)


@dg.asset(
    partitions_def=review_partitions("homeowners"),
    ins={"loss_costs": dg.AssetIn(["homeowners", "filed_loss_costs"])},
)
def large_increases(loss_costs: pl.DataFrame) -> pl.DataFrame:
    """The territories of one review whose loss cost rises by more than 15%."""
    return loss_costs.filter(pl.col("filed_change") > 0.15)


@dg.asset(ins={"summaries": dg.AssetIn(["homeowners", "summary"])})
def filed_changes(summaries: pl.DataFrame) -> pl.DataFrame:
    """The total filed change of every review."""
    return summaries.filter("is_total").select("state", "review_date", "filed_change")


defs = dg.Definitions.merge(
    build_definitions(
        reviews=ReviewsResource(folder=dg.EnvVar("PRICING_REVIEWS")),
        store=StoreResource(location=dg.EnvVar("PRICING_STORE")),
        lines=["homeowners"],
    ),
    dg.Definitions(assets=[large_increases, filed_changes]),
)
