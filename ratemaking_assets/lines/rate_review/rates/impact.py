"""What the proposed rates do to the policies in force."""

import polars as pl

from ratemaking_assets.formulas import Formula, Rows, rows_of, sum_of, weighted_mean, when, worded
from ratemaking_assets.graph import Chart, Review, exhibit, warning
from ratemaking_assets.lines.common.rates import IMPACT, proposed_impact
from ratemaking_assets.lines.rate_review.rates.one_way import LEVEL
from ratemaking_assets.rating.impact import PREMIUMS
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.rate_review.rates import (
    ChangeHistogram,
    ExtremeChanges,
    ImpactByLevel,
    PremiumImpact,
    RateInformation,
)
from ratemaking_assets.settings.rating import RateSettings

STAGE = "impact"
BANDS = 10  # on either side of no change
MISSED = 0.001  # of the filed change, by more than its last printed digit


@exhibit(
    PremiumImpact,
    stage=STAGE,
    title="Premium in force at present and proposed rates",
    headline=pl.col("shortfall").last(),
    spans=IMPACT,
)
def premium_impact(review: Review) -> Rows:
    """Every policy in force, re-rated under both plans and then capped.

    A policy with several segments is counted in each, and once in the total.
    """
    if (impact := proposed_impact(review)) is None:
        return rows_of(PremiumImpact.no_rows())
    rows = rows_of(impact.totals(), keys=["segment"])
    rows.all.uncapped_change = _change(rows.uncapped_premium, rows.present_premium)
    rows.all.shortfall = rows.uncapped_premium - rows.proposed_premium
    return rows


@exhibit(
    RateInformation,
    stage=STAGE,
    headline=pl.col("overall_impact").last(),
    spans=IMPACT,
)
def rate_information(premium_impact: Rows, summary: Rows, review: Review) -> Rows:
    """The figures that a rate filing's transmittal asks for.

    Caps apply to a policy's total, so its part in one segment may change by more.
    """
    if (impact := proposed_impact(review)) is None:
        return rows_of(RateInformation.no_rows())
    figures = impact.totals().select(
        "segment", "maximum_change", "minimum_change", policyholders_affected="policies_affected"
    )
    rows = rows_of(figures, keys=["segment"])
    rows.all.written_premium = premium_impact.present_premium
    rows.indicated_change = summary.indicated_change
    if len(rows) == len(summary):
        rows.total.indicated_change = summary.total.indicated_change
    else:
        rows.total.indicated_change = weighted_mean(rows.indicated_change, rows.written_premium)
    rows.all.written_premium_change = premium_impact.proposed_premium - rows.written_premium
    rows.all.overall_impact = _change(premium_impact.proposed_premium, rows.written_premium)
    return rows


@exhibit(
    ChangeHistogram,
    stage=STAGE,
    title="Policies by size of change",
    headline=pl.col("policies").last(),
    chart=Chart("bar", x="change", y=("uncapped_policies", "policies")),
    spans=IMPACT,
)
def change_histogram(settings: RateSettings, review: Review) -> Rows:
    """The distribution of the policies' changes, before and after the caps."""
    if (impact := proposed_impact(review)) is None:
        return rows_of(ChangeHistogram.no_rows())
    width = settings.impact.band_width
    counts = impact.histogram(width, BANDS)
    bands = range(min(counts["band"]), max(counts["band"]) + 1)
    rows = rows_of(
        pl.DataFrame({"band": bands, "change": [_range(band, width) for band in bands]})
        .join(counts, on="band", how="left", maintain_order="left")
        .fill_null(0)
        .with_columns(band=pl.int_range(1, pl.len() + 1)),
        keys=["band"],
    )
    rows.add_total("band")
    for column in ("uncapped_policies", "policies", "present_premium", "proposed_premium"):
        rows.total[column] = sum_of(rows[column])
    rows.all.share = rows.policies / rows.total.policies
    return rows


@exhibit(
    ImpactByLevel,
    stage=STAGE,
    title="Change by rating variable",
    headline=pl.col("change").max(),
    chart=Chart("bar", x="level", y=("uncapped_change", "change"), by=("segment", "variable")),
    spans=IMPACT,
)
def impact_by_level(review: Review) -> Rows:
    """The change in premium for each level. An interpolated level runs up to the next amount."""
    if (impact := proposed_impact(review)) is None or (sums := impact.by_level()).is_empty():
        return rows_of(ImpactByLevel.no_rows())
    rows = rows_of(sums.sort(LEVEL), keys=LEVEL)
    rows.add_total("level")
    for column in ("policies", "exposure", *PREMIUMS):
        rows.total[column] = sum_of(rows[column])
    rows.all.uncapped_change = _change(rows.uncapped_premium, rows.present_premium)
    rows.all.change = _change(rows.proposed_premium, rows.present_premium)
    return rows


@exhibit(
    ExtremeChanges,
    stage=STAGE,
    title="What drives the largest and smallest changes",
    headline=pl.col("change").max(),
    spans=IMPACT,
)
def extreme_changes(review: Review) -> Rows:
    """The policies with the largest and the smallest change before the caps, step by step."""
    if (impact := proposed_impact(review)) is None or not (extremes := impact.extremes()):
        return rows_of(ExtremeChanges.no_rows())
    unit = pl.col("place").rle_id().over("segment").cast(pl.Int64) + 1
    steps = pl.concat(
        impact.calculation(policy_id).with_columns(policy=pl.lit(name), unit=unit)
        for name, policy_id in extremes.items()
    )
    rows = rows_of(steps.drop("place"), keys=ExtremeChanges.key_names())
    rows.change = _change(rows.proposed_premium, rows.present_premium)
    return rows


@warning("premium_impact")
def rates_miss_the_filed_change(
    premium_impact: pl.DataFrame, summary: pl.DataFrame, settings: RateSettings
) -> pl.DataFrame:
    """The proposed base rate, as selected or rounded, misses the filed change by over 0.1 point."""
    premium = "proposed_premium" if settings.impact.make_up_shortfall else "uncapped_premium"
    return (
        premium_impact.filter(pl.col("segment") != TOTAL, pl.col("present_premium") > 0)
        .join(summary, on="segment", maintain_order="left")
        .select("segment", "filed_change", change=pl.col(premium) / pl.col("present_premium") - 1)
        .filter((pl.col("change") - pl.col("filed_change")).abs() > MISSED)
    )


def _change(after: Formula, before: Formula) -> Formula:
    return worded(when(before > 0, after / before - 1), "{change}", change=after / before - 1)


def _range(band: int, width: float) -> str:
    if band == 0:
        return "No change"
    near, far = (f"{round(100 * steps * width, 6):g}%" for steps in (abs(band) - 1, abs(band)))
    direction = "Up" if band > 0 else "Down"
    return f"{direction} over {near}" if abs(band) == BANDS else f"{direction} {near} to {far}"
