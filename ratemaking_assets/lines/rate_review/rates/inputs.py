"""The present rating plan, and the files that it rates."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl

from ratemaking_assets.graph import Driver, Input, Records, Review, rule
from ratemaking_assets.graph.declarations import Step
from ratemaking_assets.problems import Problem, suggestion
from ratemaking_assets.rating import variables
from ratemaking_assets.rating.experience import fitted_tables
from ratemaking_assets.rating.plan import TABLES, Lookup, Plan, lookups_of
from ratemaking_assets.rating.plan_checks import plan_problems
from ratemaking_assets.schemas.common import rating as schemas
from ratemaking_assets.schemas.table import Table
from ratemaking_assets.settings.rating import RateSettings


def policy_schema(base: type[Table], line_sql: Path) -> Step[type[Table]]:
    def schema(review: Review) -> type[Table]:
        return variables.policy_schema(base, _lookups(review), line_sql)

    return Step(schema, spans=tuple(TABLES.values()))


def _rated_file(name: str, base: type[Table]) -> Records:
    def schema(review: Review) -> type[Table]:
        return variables.bulk_schema(base, _lookups(review), review.folder.files_of(name))

    schema_of = Step(schema, spans=tuple(TABLES.values()))
    return Records(name, base, is_experience=False, schema_of=schema_of)


def _lookups(review: Review) -> list[Lookup]:
    tables = {operation: review.table(name) for operation, name in TABLES.items()}
    return [lookup for own in lookups_of(tables).values() for lookup in own]


BASE_RATES = Input("base_rates", schemas.BaseRates, Driver.PREMIUM, optional=True)
RATING_FACTORS = Input("rating_factors", schemas.RatingFactors, Driver.PREMIUM, optional=True)
DISCOUNTS = Input("discounts", schemas.Discounts, Driver.PREMIUM, optional=True)
CHARGES = Input("charges", schemas.Charges, Driver.PREMIUM, optional=True)
RATING_STEPS = Input("rating_steps", schemas.RatingSteps, Driver.PREMIUM, optional=True)
IN_FORCE = _rated_file("in_force", schemas.InForce)
RATING_CELLS = _rated_file("rating_cells", schemas.RatingCells)


@rule
def plan_gives_one_premium(
    rating_factors: pl.DataFrame,
    base_rates: pl.DataFrame,
    discounts: pl.DataFrame,
    charges: pl.DataFrame,
    rating_steps: pl.DataFrame,
    settings: RateSettings,
) -> Iterator[Problem]:
    """No levels overlap, every table has a step, and the settings name variables of the plan."""
    tables = base_rates, rating_factors, discounts, charges, rating_steps
    if problems := list(plan_problems(*tables)):
        yield from problems
        return
    algorithms = Plan.of(*tables).algorithms
    known = sorted({table.name for of in algorithms for table in fitted_tables(of)})
    for setting in ("fixed", "adopt"):
        for name in set(getattr(settings.relativities, setting)).difference(known):
            cause = f"relativities.{setting} names {name}, which has no table of codes or bands"
            yield Problem(cause, suggestion(name, known), "settings")
