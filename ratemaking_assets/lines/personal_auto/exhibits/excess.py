"""Wind and water losses in comprehensive."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Chart, Driver, Input, exhibit, rule, warning
from ratemaking_assets.lines.common.exhibits.expenses import with_lae_factor
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.means import with_totals
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits.statewide import ExcessFactors
from ratemaking_assets.schemas.personal_auto.inputs import ExcessHistory

STAGE = "excess"
EXCESS_HISTORY = Input("excess_history", ExcessHistory, Driver.EXCESS)
SHORT_HISTORY = 10  # years


@rule
def excess_history_is_whole(
    excess_history: pl.DataFrame, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    """The history runs without a gap to the review's year, with more than wind and water."""
    table, last = "excess_history", settings.review_date.year
    years = pl.DataFrame({"year": range(min(*excess_history["year"], last - 1), last + 1)})
    yield from missing_rows(table, excess_history, years, "the history must run on to the review")
    late = excess_history.filter(pl.col("year") > last)
    yield from faulty_rows(table, late, ["year"], "year", "it is after the review", "Remove it.")
    over = excess_history.filter(pl.col("paid_losses") <= pl.col("wind_and_water_losses"))
    cause, fix = "it leaves nothing beyond wind and water", "Include all causes in it."
    yield from faulty_rows(table, over, ["year"], "paid_losses", cause, fix)


@exhibit(
    ExcessFactors,
    stage=STAGE,
    title="Comprehensive wind and water adjustment",
    printed_as="C6-1, C6-2",
    headline=pl.col("wind_ratio").last(),
    chart=Chart("bar", x="year", y=("wind_ratio",)),
)
def excess_factors(
    excess_history: pl.DataFrame,
    lae_factors: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Each year's comprehensive losses, with normal wind and water in place of its own.

    `wind_ratio` = `wind_and_water_losses` / `non_wind_losses`, to 3 places. The normal ratio, in
    the total row, is their mean, to 3 places.
    `adjustment` = `non_wind_losses` × `variation`, to the dollar.
    `adjusted_losses` = `losses_with_lae` + `adjustment_with_lae`, each to the dollar.
    """
    wind, non_wind = pl.col("wind_and_water_losses"), pl.col("non_wind_losses")
    normal = rounding(pl.col("wind_ratio").mean(), 3)
    years = (
        excess_history.with_columns(
            segment=pl.lit(k.COMPREHENSIVE), non_wind_losses=pl.col("paid_losses") - wind
        )
        .pipe(with_lae_factor, lae_factors, settings)
        .with_columns(wind_ratio=rounding(wind / non_wind, 3))
        .with_columns(variation=rounding(normal - pl.col("wind_ratio"), 3))
        .with_columns(adjustment=rounding(non_wind * pl.col("variation"), 0))
        .with_columns(
            adjustment_with_lae=rounding(pl.col("adjustment") * pl.col("lae_factor"), 0),
            losses_with_lae=rounding(pl.col("paid_losses") * pl.col("lae_factor"), 0),
        )
        .with_columns(adjusted_losses=pl.col("losses_with_lae") + pl.col("adjustment_with_lae"))
    )
    return with_totals(years, normal, over="year")


@warning("excess_factors")
def short_excess_history(excess_factors: pl.DataFrame) -> pl.DataFrame:
    """The normal wind and water ratio rests on fewer than 10 years."""
    year = pl.col("year")
    span = excess_factors.select(first_year=year.min(), last_year=year.max(), years=year.count())
    return span.filter(pl.col("years") < SHORT_HISTORY)


@warning("excess_factors")
def comprehensive_losses_do_not_tie(
    experience: pl.DataFrame, excess_history: pl.DataFrame
) -> pl.DataFrame:
    """The experience gives comprehensive losses other than the history's, which are used."""
    return (
        experience.filter(segment=k.COMPREHENSIVE)
        .join(excess_history, on="year", maintain_order="left")
        .filter((pl.col("losses") - pl.col("paid_losses")).abs() >= 1)
        .select("year", "losses", "paid_losses")
    )
