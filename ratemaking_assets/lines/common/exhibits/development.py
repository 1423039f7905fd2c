"""Loss development."""

from dataclasses import replace

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    opaque,
    product_of,
    rows_of,
    selected,
    when,
    worded,
)
from ratemaking_assets.graph import Chart, Driver, Input, exhibit, warning
from ratemaking_assets.lines.common.exhibits.link_averages import add_usual_averages, averagings
from ratemaking_assets.methods import development
from ratemaking_assets.methods.development import COLUMN
from ratemaking_assets.methods.periods import month_count, year_start
from ratemaking_assets.schemas.common.exhibits import (
    DevelopmentFactors,
    LinkRatioAverages,
    LinkRatios,
    PriorLinkRatios,
)
from ratemaking_assets.settings.model import Settings
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "development"
PRIOR_LINK_RATIOS = Input("prior_link_ratios", PriorLinkRatios, Driver.DEVELOPMENT, optional=True)
EXCLUDED_LINK_RATIO = Selection(
    name="excluded_link_ratio",
    description="1 leaves that link out of the selected ratio, before the latest are picked.",
    selected="excluded",
    indicated=0,
    key=("accident_year", "age"),
    low=0,
    high=1,
    step=1,
    whole=True,
)
LINK_RATIO = Selection(
    name="link_ratio",
    description="Replaces the average link ratio at an age.",
    selected="selected",
    indicated="indicated",
    key=("age",),
    low=0.1,
    high=20,
    step=0.01,
    required=True,
)
TAIL_FACTOR = replace(
    LINK_RATIO,
    name="tail_factor",
    description="Development beyond the last age; 1 unless selected.",
    selected="tail_factor",
    indicated=1,
    key=(),
)
IS_LAST_AGE = pl.col("age") == pl.col("age").max().over("segment")
# A link is outlying when it is this many robust standard deviations from its age's median,
# and far enough from it to matter.
OUTLIER_DEVIATIONS, OUTLIER_GAP = 3.5, 0.05


@exhibit(
    LinkRatios,
    stage=STAGE,
    selects=[EXCLUDED_LINK_RATIO],
    headline=pl.col("link_ratio").mean(),
)
def link_ratios(
    triangles: Rows, settings: Settings, selections: Selections, rounded: Rounded
) -> Rows:
    """The growth of each accident year's losses from one age to the next."""
    is_last = pl.col("age") == pl.col("age").max().over("segment", "accident_year")
    rows = rows_of(triangles.where(~is_last))
    rows.next_age = triangles.next("age").age
    rows.next_losses = triangles.next("age").losses
    ratio = rounded(rows.next_losses / rows.losses, 3)
    rows.link_ratio = worded(when(rows.losses > 0, ratio), "{ratio}", ratio=ratio)
    rows.excluded = selected(EXCLUDED_LINK_RATIO, selections)
    for averaging, links in averagings(rows, settings):
        links.counted = averaging.counted(rows)
    return rows


@warning("link_ratios")
def outlying_link_ratio(link_ratios: pl.DataFrame) -> pl.DataFrame:
    """A link ratio in the indicated average is far from the others at its age."""
    gap = (pl.col("link_ratio") - pl.col("median")).abs()
    deviation = 1.4826 * gap.median().over(COLUMN)
    return (
        link_ratios.filter(pl.col("excluded") == 0)
        .with_columns(median=pl.col("link_ratio").median().over(COLUMN))
        .filter(pl.len().over(COLUMN) >= 3, gap > OUTLIER_DEVIATIONS * deviation, gap > OUTLIER_GAP)
        .filter(pl.col("counted") == 1)
        .select("segment", "accident_year", "age", "link_ratio", "median")
    )


@exhibit(
    LinkRatioAverages,
    stage=STAGE,
    title="Average and selected link ratios",
    headline=pl.col("selected").first(),
)
def link_ratio_averages(
    link_ratios: Rows, prior_link_ratios: Rows, development_factors: Rows, rounded: Rounded
) -> Rows:
    """The usual averages of all link ratios at each age, beside those selected."""
    rows = rows_of(link_ratios.distinct(*COLUMN))
    add_usual_averages(rows, link_ratios, rounded)
    rows.prior = prior_link_ratios.link_ratio
    rows.selected = development_factors.selected
    return rows


development_exhibit = exhibit(
    DevelopmentFactors,
    stage=STAGE,
    title="Loss development factors",
    selects=[LINK_RATIO, TAIL_FACTOR],
    headline=pl.col("to_ultimate").first(),
    chart=Chart("line", x="age", y=("to_ultimate",), by=("segment",)),
)


@development_exhibit
def development_factors(
    link_ratios: Rows, settings: Settings, selections: Selections, rounded: Rounded
) -> Rows:
    """The selected link ratios, and the factor from each age to ultimate."""
    rows = selected_link_ratios(link_ratios, settings, selections, rounded)
    rows.to_ultimate = rounded(product_of(rows.onward("age").selected) * rows.tail_factor, 3)
    return rows


def selected_link_ratios(
    link_ratios: Rows, settings: Settings, selections: Selections, rounded: Rounded
) -> Rows:
    """A row for each age, with its averages and selections. The last age has only the tail."""
    last = link_ratios.frame.group_by("segment", maintain_order=True).agg(
        age=pl.col("next_age").max().cast(pl.Int64)
    )
    rows = rows_of(link_ratios.distinct(*COLUMN), last)
    linked = rows.where(~IS_LAST_AGE)
    for averaging, ages in averagings(linked, settings):
        ages.average = rounded(averaging.of_latest(link_ratios), 3)
        ages.indicated = rounded(averaging.of_counted(link_ratios), 3)
    linked.selected = selected(LINK_RATIO, selections)
    rows.tail_factor = selected(TAIL_FACTOR, selections)
    rows.label(note=_notes(rows.frame, link_ratios.frame, settings))
    return rows


def age_at_evaluation(settings: Settings) -> Formula:
    """The age of each row's `year` in months."""
    evaluated = int(month_count(settings.development.evaluation_date))
    age = evaluated - year_start(pl.col("year"), settings.review_date)
    return opaque(age, "the months from the start of the year to the evaluation date")


def development_factor(rows: Rows, development_factors: Rows) -> Formula:
    """`to_ultimate` at each row's `segment` and `age`. Past the last age, the tail factor."""
    development.factors_at_ages(rows.frame.select(COLUMN), development_factors.frame)
    return development_factors.at(age=rows.age).as_of("age").to_ultimate


def _notes(ages: pl.DataFrame, links: pl.DataFrame, settings: Settings) -> pl.Expr:
    """The links that an average cannot use, for each of the ages."""
    if not links["link_ratio"].has_nulls():
        return pl.lit(None, pl.String)
    average = settings.development.average.column_or("simple")
    notes = development.average_link_ratios(links, average)
    return pl.lit(ages.select(COLUMN).join(notes, COLUMN, "left", maintain_order="left")["note"])


def with_to_ultimate(
    years: pl.DataFrame, development_factors: pl.DataFrame, settings: Settings
) -> pl.DataFrame:
    """Adds each `year`'s `age` at the evaluation date, and its segment's `to_ultimate` there."""
    evaluated = int(month_count(settings.development.evaluation_date))
    aged = years.with_columns(age=evaluated - year_start(pl.col("year"), settings.review_date))
    return development.factors_at_ages(aged, development_factors)
