"""A user's own rating variables, which multiply a bureau line's manual loss costs."""

from collections.abc import Callable, Collection, Iterator
from pathlib import Path

import polars as pl

from ratemaking_assets.graph import Input, Records, rule
from ratemaking_assets.graph.declarations import Step
from ratemaking_assets.problems import InputError, Problem, suggestion
from ratemaking_assets.rating.line_factors import profile_factors
from ratemaking_assets.rating.plan import NO_ROWS, Plan, lookups_of
from ratemaking_assets.rating.plan_checks import table_problems
from ratemaking_assets.rating.variables import policy_schema
from ratemaking_assets.records.database import Database
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.common.rating import FACTOR, RatingFactors
from ratemaking_assets.schemas.table import Table

TABLE = "rating_factors"
RATING_FACTORS = Input(TABLE, RatingFactors, optional=True)


@rule
def rating_factors_give_one_factor(rating_factors: pl.DataFrame) -> Iterator[Problem]:
    """No two levels of a variable overlap."""
    yield from table_problems({FACTOR: rating_factors})


def rated_policies(base: type[Table], line_sql: Path) -> Records:
    """The line's policy records, with a column for each variable of `rating_factors`."""

    def schema(rating_factors: pl.DataFrame) -> type[Table]:
        lookups = [of for own in lookups_of({FACTOR: rating_factors}).values() for of in own]
        return policy_schema(base, lookups, line_sql)

    return Records("policies", base, schema_of=Step(schema))


def factors_by_profile(
    policies: RecordFiles,
    rating_factors: pl.DataFrame,
    segments: Collection[str],
    class_factors: pl.DataFrame = NO_ROWS,
) -> Callable[[Database], None]:
    """The `plan` of a line's book: the user's factors, and the line's own `class_factors`."""
    problems = [
        Problem(f"{name} is not a segment", suggestion(name, segments), TABLE, "segment", where)
        for name in sorted(set(rating_factors["segment"]).difference(segments))
        if (where := {"segment": name})
    ]
    given = lookups_of({FACTOR: rating_factors})
    for segment, lookups in lookups_of({FACTOR: class_factors}).items():
        own = {lookup.columns for lookup in lookups}
        problems += [
            Problem(
                "class_factors rates it too",
                "Keep it in one of the two tables.",
                TABLE,
                "variable",
                {"segment": segment, "variable": lookup.variable},
            )
            for lookup in given.get(segment, [])
            if lookup.columns in own
        ]
    if problems:
        raise InputError(*problems)
    factors = pl.concat([rating_factors, class_factors], how="diagonal")
    return profile_factors(policies, Plan.of(NO_ROWS, factors))
