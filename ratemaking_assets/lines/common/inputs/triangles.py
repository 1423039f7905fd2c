"""Loss triangles, and the checks that every triangle gets."""

import inspect
from collections.abc import Callable, Iterator
from functools import partial, update_wrapper
from typing import TypeVar

import polars as pl

from ratemaking_assets.graph import Driver, Input, rule, warning
from ratemaking_assets.graph.declarations import Rule, WarningCheck
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows
from ratemaking_assets.methods.periods import month_count, year_start
from ratemaking_assets.problems import Problem, listed
from ratemaking_assets.schemas.common.inputs import Triangles
from ratemaking_assets.settings.model import Settings

T = TypeVar("T")
STALE_MONTHS = 24  # a triangle often stops one year short of the experience
FALLEN, LEVEL = 0.75, 0.9  # of an accident year's largest amount, and of its first
YEAR, AGE = pl.col("accident_year"), pl.col("age")


def triangle_checks(table: Input) -> tuple[Rule, WarningCheck]:
    """The rule and the warning of any input that is keyed by `accident_year` and `age`."""
    return (
        rule(_of(table, _problems, f"{table.name}_are_complete")),
        warning(table.name)(_of(table, _doubtful, f"{table.name}_may_not_be_cumulative")),
    )


def _of(table: Input, check: Callable[..., T], name: str) -> Callable[..., T]:
    """The check as a step of that name, whose parameters name the table and the settings."""
    step = partial(check, table)
    update_wrapper(step, check)
    kind = inspect.Parameter.POSITIONAL_ONLY
    parameters = [inspect.Parameter(read, kind) for read in (table.name, "settings")]
    vars(step).update(__name__=name, __signature__=inspect.Signature(parameters))
    return step


def _triangle_keys(table: Input) -> list[str]:
    return [key for key in table.schema.key_names() if key not in ("accident_year", "age")]


def _valuation(settings: Settings) -> pl.Expr:
    return year_start(YEAR, settings.review_date) + AGE


def _problems(table: Input, cells: pl.DataFrame, settings: Settings) -> Iterator[Problem]:
    """A triangle has regular ages in months, no holes, and nothing after the evaluation date."""
    keys, valued = _triangle_keys(table), _valuation(settings)
    evaluation_date = settings.development.evaluation_date
    for key, triangle in cells.group_by(keys, maintain_order=True):
        name, ages = " ".join(filter(None, key)), triangle["age"].unique().sort()
        steps = ages.diff().drop_nulls()
        first, last = triangle.select(first=valued.min(), last=valued.max()).row(0)
        expected = (
            triangle.select(accident_year=pl.int_range(YEAR.min(), YEAR.max() + 1))
            .join(ages.to_frame(), how="cross")
            .filter(valued.is_between(first, last))
        )
        is_monthly = ages[-1] >= 24 and len(expected) == len(triangle)
        if ages[-1] < 12 or (1 in steps and not is_monthly):
            cause = f"the ages of {name} are {listed(ages)}, which look like years or quarters"
            yield Problem(cause, "Give ages in months, such as 12, 24, 36.", table.name, "age")
        elif steps.n_unique() > 1 and not (steps.is_sorted() and set(steps) <= {3, 6, 12}):
            cause = f"the ages of {name} are not evenly spaced: {listed(ages)}"
            yield Problem(cause, "Add the missing age, or correct the stray one.", table.name)
        elif last > month_count(evaluation_date):
            future = triangle.filter(valued > month_count(evaluation_date))
            cause = f"this age is not reached by development.evaluation_date, {evaluation_date}"
            fix = "Leave the cells below the latest diagonal blank, or correct that date."
            yield from faulty_rows(table.name, future, table.schema.key_names(), "age", cause, fix)
        else:
            expected = triangle.select(keys).head(1).join(expected, how="cross")
            yield from missing_rows(table.name, triangle, expected, "a triangle cannot have a hole")


def _doubtful(table: Input, cells: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    """Most accident years develop as if `triangles.incremental` were set the wrong way."""
    keys = _triangle_keys(table)
    columns = [column for column in table.schema.columns() if column.is_number and not column.key]
    amounts = cells.unpivot([c.name for c in columns], index=table.schema.key_names())
    amount = pl.col("value").sort_by(AGE)
    if settings.triangles.is_incremental(table.name):
        is_doubtful, least_ages = amount.diff().min() >= LEVEL * amount.first(), 3
    else:
        is_doubtful, least_ages = amount.last() < FALLEN * amount.max(), 2
    return (
        amounts.drop_nulls("value")
        .group_by(*keys, YEAR, column="variable", maintain_order=True)
        .agg(doubtful=is_doubtful & (amount.max() > 0), ages=pl.len())
        .filter(pl.col("ages") >= least_ages)
        .group_by(*keys, "column", maintain_order=True)
        .agg(doubtful_years=pl.col("doubtful").sum(), years=pl.len())
        .filter(2 * pl.col("doubtful_years") >= pl.col("years"))
    )


TRIANGLES = Input("triangles", Triangles, Driver.DEVELOPMENT)
TRIANGLE_RULE, TRIANGLE_WARNING = triangle_checks(TRIANGLES)


@warning("triangles")
def stale_triangle(triangles: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    """A triangle's latest diagonal is two years or more before the evaluation date."""
    behind = int(month_count(settings.development.evaluation_date)) - _valuation(settings).max()
    lags = triangles.group_by("segment", maintain_order=True).agg(months_behind=behind)
    return lags.filter(pl.col("months_behind") >= STALE_MONTHS)
