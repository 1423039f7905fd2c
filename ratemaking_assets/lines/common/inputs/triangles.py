"""Loss triangles, and their rules."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Driver, Input, rule, warning
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows
from ratemaking_assets.methods.periods import month_count, year_start
from ratemaking_assets.problems import Problem, listed
from ratemaking_assets.schemas.common.inputs import Triangles
from ratemaking_assets.settings.model import Settings

TRIANGLES = Input("triangles", Triangles, Driver.DEVELOPMENT)


STALE_MONTHS = 24  # a triangle often stops one year short of the experience


@rule
def triangles_are_whole(triangles: pl.DataFrame) -> Iterator[Problem]:
    """A triangle has evenly spaced ages, and every cell up to its latest diagonal."""
    diagonal = 12 * pl.col("accident_year") + pl.col("age")
    for (segment,), cells in triangles.group_by("segment", maintain_order=True):
        ages, years = cells["age"].unique().sort(), pl.col("accident_year")
        if ages.diff().drop_nulls().n_unique() > 1:
            cause = f"the ages of {segment} are not evenly spaced: {listed(ages)}"
            yield Problem(cause, "Add the missing age, or correct the stray one.", "triangles")
            continue
        expected = (
            cells.select(accident_year=pl.int_range(years.min(), years.max() + 1))
            .join(ages.to_frame(), how="cross")
            .filter(diagonal <= cells.select(diagonal.max()).item())
            .select(pl.lit(segment).alias("segment"), "accident_year", "age")
        )
        yield from missing_rows("triangles", cells, expected, "a triangle cannot have a hole")


@warning("triangles")
def stale_triangle(triangles: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    """A triangle's latest diagonal is two years or more before the evaluation date."""
    valued = year_start(pl.col("accident_year"), settings.review_date) + pl.col("age")
    behind = int(month_count(settings.development.evaluation_date)) - valued.max()
    lags = triangles.group_by("segment", maintain_order=True).agg(months_behind=behind)
    return lags.filter(pl.col("months_behind") >= STALE_MONTHS)


@rule
def triangles_have_no_filler(triangles: pl.DataFrame, settings: Settings) -> Iterator[Problem]:
    """A spreadsheet's zeros below the diagonal would be taken for losses that fell to nothing."""
    evaluated = year_start(pl.col("accident_year"), settings.review_date) + pl.col("age")
    is_future = evaluated > month_count(settings.development.evaluation_date)
    filler = triangles.filter(is_future, pl.col("losses") == 0).unique(
        "segment", keep="first", maintain_order=True
    )
    cause = "this age is not reached by development.evaluation_date"
    fix = "Leave out all cells below the latest diagonal."
    yield from faulty_rows("triangles", filler, Triangles.key_names(), "losses", cause, fix)
