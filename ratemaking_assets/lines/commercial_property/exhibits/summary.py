"""The summary of changes, and the comparison with the prior review."""

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, rows_of
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.common.exhibits.changes import summary_of
from ratemaking_assets.lines.common.inputs.rules import faulty_rows
from ratemaking_assets.problems import InputError
from ratemaking_assets.schemas.commercial_property.exhibits.statewide import PriorComparison
from ratemaking_assets.schemas.commercial_property.keys import EXPOSURE, GROUP_2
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
    prior_review: Rows,
    loss_projection_factors: Rows,
    amount_trend_factors: Rows,
    statewide_indications: Rows,
    monoline_changes: Rows,
    rounded: Rounded,
) -> Rows:
    """The main figures of this review and the prior one, with trends and changes as factors."""
    rows = rows_of(prior_review)
    index = loss_projection_factors.at(index=rows.coverage)
    exposure = amount_trend_factors.where(series=EXPOSURE).latest("year")
    statewide, monoline = statewide_indications, monoline_changes
    figures = {
        "external_trend_factor": rounded(1 + index.annual_change, 3),
        "exposure_trend_factor": rounded(1 + exposure.annual_change, 3),
        "weighted_experience_ratio": statewide.weighted_experience_ratio,
        "credibility": statewide.credibility,
        "expected_experience_ratio": statewide.expected_experience_ratio,
        "coverage_factor": monoline.coverage_factor,
        "monoline_relativity": monoline.monoline_relativity,
        "monoline_factor": rounded(1 + monoline.indicated_change, 3),
    }
    rows.prior = prior_review.value
    for measure, figure in figures.items():
        rows.where(measure=measure).current = figure
    non_hurricane = rows.where(
        measure="non_hurricane_factor", segment=GROUP_2, called="non-hurricane factor"
    )
    non_hurricane.current = rounded(monoline.coverage_factor * monoline.monoline_relativity, 3)
    rows.ratio = rounded(rows.current / rows.prior, 3)
    _refuse_unmatched(rows.frame)
    return rows


@exhibit(
    Summary,
    stage=STAGE,
    title="Summary of monoline loss cost changes",
    printed_as="Table 1",
    headline=pl.col("filed_change").last(),
)
def summary(monoline_changes: Rows, rounded: Rounded) -> Rows:
    """The indicated and filed change of each segment."""
    return summary_of(monoline_changes, rounded)


def _refuse_unmatched(rows: pl.DataFrame) -> None:
    has_both = pl.col("segment").is_not_null() & pl.col("coverage").is_not_null()
    unmatched, keys = (
        rows.filter(pl.col("current").is_null() | has_both),
        PriorComparison.key_names(),
    )
    cause = "this review has no such figure"
    fix = "A trend takes only a coverage, and any other figure only a segment that is reviewed."
    if problems := list(faulty_rows("prior_review", unmatched, keys, "measure", cause, fix)):
        raise InputError(*problems)
