"""Loss development."""

from dataclasses import replace

import polars as pl

from ratemaking_assets.graph import Chart, exhibit, warning
from ratemaking_assets.methods import development
from ratemaking_assets.methods.development import COLUMN
from ratemaking_assets.methods.periods import month_count, year_start
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.common.exhibits import DevelopmentFactors, LinkRatios
from ratemaking_assets.settings.model import Settings
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "development"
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
    triangles: pl.DataFrame, selections: Selections, rounding: Rounding
) -> pl.DataFrame:
    """How each accident year's losses grew from one age to the next.

    `link_ratio` = losses at the next age / losses at this age, to 3 places.
    """
    return development.link_ratios(triangles, rounding).pipe(selections.apply, EXCLUDED_LINK_RATIO)


@warning("link_ratios")
def outlying_link_ratio(link_ratios: pl.DataFrame) -> pl.DataFrame:
    """A link ratio that is not excluded stands far from the others at its age."""
    gap = (pl.col("link_ratio") - pl.col("median")).abs()
    deviation = 1.4826 * gap.median().over(COLUMN)
    return (
        link_ratios.filter(pl.col("excluded") == 0)
        .with_columns(median=pl.col("link_ratio").median().over(COLUMN))
        .filter(pl.len().over(COLUMN) >= 3, gap > OUTLIER_DEVIATIONS * deviation, gap > OUTLIER_GAP)
        .select("segment", "accident_year", "age", "link_ratio", "median")
    )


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
    link_ratios: pl.DataFrame, settings: Settings, selections: Selections, rounding: Rounding
) -> pl.DataFrame:
    """How far losses at each age are from their final value.

    `average` = the average of the latest link ratios, to 3 places.
    `indicated` = the same without the excluded links.
    `to_ultimate` = the product of `selected` from this age on and `tail_factor`, to 3 places.
    """
    return selected_development(link_ratios, settings, selections, rounding, round_each_age=False)


def selected_development(
    links: pl.DataFrame,
    settings: Settings,
    selections: Selections,
    rounding: Rounding,
    *,
    round_each_age: bool,
) -> pl.DataFrame:
    """A row for each age, with the tail on the last."""

    def average(of: pl.DataFrame) -> pl.DataFrame:
        return development.average_link_ratios(
            of,
            settings.development.average.column_or("simple"),
            settings.development.average_years.column_or(None),
            settings.development.exclude_high_low.column_or(False),
            rounding,
        )

    kept = average(links.filter(pl.col("excluded") == 0)).select(*COLUMN, indicated="average")
    ages = average(links).join(kept, on=COLUMN, how="left").pipe(selections.apply, LINK_RATIO)
    last_ages = links.group_by("segment").agg(age=pl.col("next_age").max())
    factors = pl.concat([ages, last_ages], how="diagonal").pipe(selections.apply, TAIL_FACTOR)
    link = pl.coalesce("selected", "tail_factor")
    return development.to_ultimate(factors, link, rounding, round_each_age=round_each_age)


def with_to_ultimate(
    years: pl.DataFrame, development_factors: pl.DataFrame, settings: Settings
) -> pl.DataFrame:
    """Adds each `year`'s `age` at the evaluation date, and its segment's `to_ultimate` there."""
    evaluated = int(month_count(settings.development.evaluation_date))
    aged = years.with_columns(age=evaluated - year_start(pl.col("year"), settings.review_date))
    return development.factors_at_ages(aged, development_factors)
