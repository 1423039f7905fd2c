"""Link ratios, their averages and selections, and how the prior selections fared."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, opaque, rows_of, selected, sum_of, when
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.common.exhibits.link_averages import (
    Averaging,
    add_usual_averages,
    averagings,
)
from ratemaking_assets.lines.rate_review.exhibits.shared import TRIANGLE, LossSelection, among
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.schemas.rate_review import development as schemas
from ratemaking_assets.schemas.rate_review.keys import ALAE, CLAIMS, PAID, REPORTED
from ratemaking_assets.settings.selections import Selections

STAGE = "development"
LINK = [*TRIANGLE, "accident_year", "age"]
AGE = pl.col("age")
IS_SUPPLIED = pl.col("losses").is_null()
EXCLUDED_LINK_RATIO = LossSelection(
    name="excluded_link_ratio",
    description="1 leaves that link out of the indicated ratio, before the latest are picked.",
    selected="excluded",
    indicated=0,
    key=("component", "measure", "accident_year", "age"),
    low=0,
    high=1,
    step=1,
    whole=True,
)
LINK_RATIO = LossSelection(
    name="link_ratio",
    description="Replaces the average link ratio at an age.",
    selected="selected",
    indicated="indicated",
    key=("component", "measure", "age"),
    low=0.1,
    high=1000,
    step=0.01,
    required=True,
)


def by_measure(reported: Rows, paid: Rows, alae: Rows, claims: Rows) -> dict[str, tuple[Rows, str]]:
    """Each measure's triangles, and the name of their amounts."""
    return {
        REPORTED: (reported, "losses"),
        PAID: (paid, "losses"),
        ALAE: (alae, "alae"),
        CLAIMS: (claims, "claims"),
    }


@exhibit(
    schemas.LinkRatios,
    stage=STAGE,
    selects=[EXCLUDED_LINK_RATIO],
    headline=pl.col("link_ratio").mean(),
)
def link_ratios(
    triangles: Rows,
    paid_triangles: Rows,
    alae_triangles: Rows,
    claim_triangles: Rows,
    supplied_link_ratios: Rows,
    settings: RateReviewSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """Each year's growth from one age to the next, from the triangles or as supplied."""
    tables = by_measure(triangles, paid_triangles, alae_triangles, claim_triangles)
    supplied = supplied_link_ratios.frame.with_columns(pl.col("measure").fill_null(REPORTED))
    links = pl.concat(
        cells.frame.with_columns(measure=pl.lit(measure)).select(LINK)
        for measure, (cells, _) in tables.items()
    ).filter(AGE.max().over(LINK[:-1]) > AGE)
    links = links.join(supplied, TRIANGLE, "anti", nulls_equal=True, maintain_order="left")
    rows = rows_of(links, supplied.select(LINK))
    if not len(rows):
        return rows
    own = among(rows, links, TRIANGLE, "triangles")
    rows.losses = rows.next_losses = None
    for measure, (cells, amount) in tables.items():
        if len(part := own.where(measure=measure)):
            part.losses = cells[amount]
            part.next_age = cells.next("age").age
            part.next_losses = cells.next("age")[amount]
    own.link_ratio = when(rows.losses > 0, rounded(rows.next_losses / rows.losses, 3))
    if len(others := rows.where(IS_SUPPLIED, called="supplied")):
        later = AGE.shift(-1).over(LINK[:-1], order_by=AGE)
        step = (later - AGE).max().over(TRIANGLE).fill_null(12)
        next_age = pl.coalesce(later.max().over(*TRIANGLE, "age"), AGE + step)
        others.next_age = opaque(next_age, "the next age of the supplied link ratios")
        _carry(others, "link_ratio", supplied_link_ratios)
    rows.excluded = selected(EXCLUDED_LINK_RATIO, selections)
    for averaging, part in _averagings(rows, rows, settings):
        part.counted = averaging.counted(rows)
    return rows


@exhibit(
    schemas.LinkRatioAverages,
    stage=STAGE,
    title="Average and selected link ratios",
    selects=[LINK_RATIO],
    headline=pl.col("selected").first(),
)
def link_ratio_averages(
    link_ratios: Rows,
    prior_link_ratios: Rows,
    settings: RateReviewSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """The usual averages at each age, beside the prior and the present selection."""
    rows = rows_of(link_ratios.distinct(*TRIANGLE, "age"))
    if not len(rows):
        return rows
    add_usual_averages(rows, link_ratios, rounded)
    _carry(rows, "prior", prior_link_ratios)
    for averaging, ages in _averagings(rows, link_ratios, settings):
        ages.indicated = rounded(averaging.of_counted(link_ratios), 3)
    rows.selected = selected(LINK_RATIO, selections)
    return rows


@exhibit(
    schemas.ActualVersusExpected,
    stage="uncertainty",
    title="Actual and expected development since the prior review",
    headline=pl.col("difference").last(),
)
def actual_versus_expected(link_ratios: Rows, link_ratio_averages: Rows, rounded: Rounded) -> Rows:
    """The latest diagonal's development, against what the prior review's link ratios expected."""
    valued = 12 * pl.col("accident_year") + pl.col("next_age")
    latest = link_ratios.where(~IS_SUPPLIED, valued == valued.max().over(TRIANGLE))
    links = among(latest, link_ratio_averages.frame.drop_nulls("prior"), [*TRIANGLE, "age"])
    rows = rows_of(links.frame.select(LINK), keys=LINK[:-1])
    if not len(rows):
        return rows
    rows.label(age=AGE)
    rows.opening = link_ratios.losses
    rows.prior_link_ratio = link_ratio_averages.prior
    rows.expected = rounded(rows.opening * (rows.prior_link_ratio - 1), 0)
    rows.actual = link_ratios.next_losses - rows.opening
    rows.add_total("accident_year")
    for column in ("opening", "expected", "actual"):
        rows.total[column] = sum_of(rows[column])
    rows.all.difference = rows.actual - rows.expected
    return rows


def _carry(rows: Rows, column: str, ratios: Rows) -> None:
    """An input's link ratios, where a blank measure stands for reported."""
    rows[column] = ratios.link_ratio
    if ratios.frame["measure"].has_nulls():
        reported = ratios.where(measure=None, called=REPORTED)
        rows.where(measure=REPORTED)[column] = reported.link_ratio


def _averagings(
    rows: Rows, links: Rows, settings: RateReviewSettings
) -> Iterator[tuple[Averaging, Rows]]:
    """Supplied link ratios have no volume, so their average is simple."""
    supplied = links.frame.filter(IS_SUPPLIED)
    for averaging, part in averagings(rows, settings):
        yield averaging, part
        if averaging.by_volume and len(others := among(part, supplied, TRIANGLE, "supplied")):
            yield replace(averaging, by_volume=False), others
