"""The review's result, and how it compares with the last one."""

import polars as pl

from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_2
from ratemaking_assets.lines.common.exhibits.changes import with_total_change
from ratemaking_assets.lines.common.inputs.rules import faulty_rows
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError
from ratemaking_assets.schemas.commercial_property.exhibits.statewide import PriorComparison
from ratemaking_assets.schemas.commercial_property.inputs import COVERAGE_MEASURES, SEGMENT_MEASURES
from ratemaking_assets.schemas.commercial_property.keys import EXPOSURE
from ratemaking_assets.schemas.common.exhibits import Summary

STAGE = "summary"


@exhibit(
    PriorComparison,
    stage=STAGE,
    title="Comparison with the prior review",
    printed_as="Supplement",
    headline=pl.col("ratio").last(),
)
def prior_comparison(
    prior_review: pl.DataFrame,
    loss_projection_factors: pl.DataFrame,
    amount_trend_factors: pl.DataFrame,
    statewide_indications: pl.DataFrame,
    monoline_changes: pl.DataFrame,
    rounding: Rounding,
) -> pl.DataFrame:
    """This review's main figures beside the last review's.

    `ratio` = `current` / `prior`, to 3 places. A trend or change is shown as a factor.
    """
    as_factor = rounding(1 + pl.col("annual_change"), 3)
    coverages = loss_projection_factors.select(
        coverage="index", external_trend_factor=as_factor
    ).join(
        amount_trend_factors.filter(pl.col("series") == EXPOSURE)
        .select("coverage", exposure_trend_factor=as_factor)
        .unique(),
        on="coverage",
    )
    level = rounding(pl.col("coverage_factor") * pl.col("monoline_relativity"), 3)
    segments = statewide_indications.join(monoline_changes, on="segment").with_columns(
        non_hurricane_factor=pl.when(IN_GROUP_2).then(level),
        monoline_factor=rounding(1 + pl.col("indicated_change"), 3),
    )
    current = pl.concat(
        (
            rows.unpivot(measures, index=key, variable_name="measure", value_name="current")
            for rows, key, measures in (
                (coverages, "coverage", COVERAGE_MEASURES),
                (segments, "segment", SEGMENT_MEASURES),
            )
        ),
        how="diagonal",
    )
    keys = PriorComparison.key_names()
    rows = prior_review.join(current, on=keys, how="left", nulls_equal=True, maintain_order="left")
    strays = rows.filter(pl.col("current").is_null())
    cause = "this review has no such figure"
    fix = "A trend takes only a coverage, and any other figure only a segment that is reviewed."
    if problems := list(faulty_rows("prior_review", strays, keys, "measure", cause, fix)):
        raise InputError(*problems)
    return rows.with_columns(prior="value", ratio=rounding(pl.col("current") / pl.col("value"), 3))


@exhibit(
    Summary,
    stage=STAGE,
    title="Summary of monoline loss cost changes",
    printed_as="Table 1",
    headline=pl.col("filed_change").last(),
)
def summary(monoline_changes: pl.DataFrame, rounding: Rounding) -> pl.DataFrame:
    """The indicated and filed change of each segment.

    The total row weights the changes on `aggregate_loss_costs`, to 3 places.
    """
    return with_total_change(monoline_changes, rounding)
