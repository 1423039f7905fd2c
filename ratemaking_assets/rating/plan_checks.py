"""What the tables of a rating plan must satisfy, so that every policy has one premium."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import polars as pl

from ratemaking_assets.problems import Problem, suggestion
from ratemaking_assets.rating.levels import additional_amount, number_of, overlapping
from ratemaking_assets.rating.plan import AMOUNTS, TABLES, Lookup, columns_of, lookups_of
from ratemaking_assets.schemas.common.rating import CHARGE, DISCOUNT, FACTOR, ROUND

STEPS = "rating_steps"


def plan_problems(
    base_rates: pl.DataFrame,
    rating_factors: pl.DataFrame,
    discounts: pl.DataFrame,
    charges: pl.DataFrame,
    rating_steps: pl.DataFrame,
) -> Iterator[Problem]:
    tables = {FACTOR: rating_factors, DISCOUNT: discounts, CHARGE: charges}
    yield from table_problems(tables)
    lookups = lookups_of(tables)
    rates = {row["segment"]: row for row in base_rates.to_dicts()}
    known = list(rates or lookups)
    for table, frame in (*((TABLES[of], tables[of]) for of in tables), (STEPS, rating_steps)):
        for segment in sorted(set(frame["segment"]) - set(known)):
            cause, where = f"base_rates has no segment {segment}", {"segment": segment}
            yield Problem(cause, suggestion(segment, known), table, "segment", where)
    for (segment,), steps in rating_steps.group_by("segment", maintain_order=True):
        if segment in known:
            yield from _step_problems(steps.to_dicts(), lookups.get(segment, []))
            yield from amounts_without_steps(steps, base_rates)


def table_problems(tables: Mapping[str, pl.DataFrame]) -> Iterator[Problem]:
    """Faults within the tables, which are given by their operation."""
    for segment, lookups in lookups_of(tables).items():
        first: dict[tuple[str, tuple[str, ...]], Lookup] = {}
        for lookup in lookups:
            faults = list(_level_faults(lookup))
            if (other := first.setdefault((lookup.operation, lookup.columns), lookup)) != lookup:
                faults = [(None, f"it is also spelled {other.variable!r}", "Use one spelling.")]
            for level, cause, fix in faults:
                where = {"segment": segment, "variable": lookup.variable}
                if level is None:
                    yield Problem(cause, fix, lookup.table, "variable", where)
                else:
                    yield Problem(cause, fix, lookup.table, "level", where | {"level": level})


def amounts_without_steps(rating_steps: pl.DataFrame, rates: pl.DataFrame) -> Iterator[Problem]:
    """A fee or a minimum that a segment's own order of steps would leave out."""
    for rate in rates.to_dicts():
        listed = set(rating_steps.filter(pl.col("segment") == rate["segment"])["operation"])
        for operation, column in AMOUNTS.items():
            if listed and rate[column] and operation not in listed:
                cause = f"{rate['segment']} has a {column} of {rate[column]:g}, and no step for it"
                yield Problem(cause, f"Add a step with the operation {operation}.", STEPS)


def _level_faults(lookup: Lookup) -> Iterator[tuple[str | None, str, str]]:
    count = len(lookup.columns)
    if not all(lookup.columns) or len(set(lookup.columns)) < count:
        yield None, "it does not name distinct columns", "Correct it."
        return
    levels = dict(zip(lookup.levels, lookup.parts, strict=True))
    if uneven := [level for level, parts in levels.items() if len(parts) != count or "" in parts]:
        fix = "Give a level for each column of the variable, joined by bars."
        yield from ((level, f"it does not fit {lookup.variable}", fix) for level in uneven)
        return
    for parts, times in Counter(lookup.parts).items():
        if times > 1:
            yield None, f"it has the level {'|'.join(parts)} twice", "Keep one."
    for position in range(count):
        for one, other in overlapping(lookup.levels_of(position)):
            level = next(level for level, parts in levels.items() if parts[position] == other)
            fix = "A band includes both of its ends: write 0-9 and 10-19, or 0-<10 and 10-<20."
            yield level, f"the levels {one} and {other} overlap", fix
    extensions = [level for level in levels if additional_amount(level)]
    for level, value in zip(lookup.levels, lookup.values, strict=True):
        if level in extensions:
            if not lookup.interpolated or len(extensions) > 1 or len(levels) == 1:
                fix = "Mark the variable's amounts with interpolate, and keep one such level."
                yield level, "only an interpolated table has this level, and only once", fix
        elif lookup.interpolated and number_of(level) is None:
            yield level, "an interpolated level must be one amount", "Correct it."
        elif lookup.operation == FACTOR and value <= 0:
            yield level, "its factor is not above 0", "Correct it."


def _step_problems(rows: list[dict[str, Any]], lookups: list[Lookup]) -> Iterator[Problem]:
    seen: set[tuple[str, tuple[str, ...]]] = set()
    for row in rows:
        operation, variable = row["operation"], row["variable"]
        name = (operation, columns_of(variable) if variable else ())
        own = {of.columns: of.variable for of in lookups if of.operation == operation}
        together = [other for other in rows if other["step"] == row["step"]]
        if len(together) > 1 and operation != DISCOUNT:
            fault = "step", "only discounts may share a step", "Give it a number of its own."
        elif len({other["places"] for other in together} - {None}) > 1:
            fault = "places", "the rows of one step round differently", "Give them the same places."
        elif variable and operation not in TABLES:
            fault = "variable", f"the operation {operation} takes no variable", "Leave it blank."
        elif variable and name[1] not in own:
            cause = f"{TABLES[operation]} has no variable {variable} in this segment"
            fault = "variable", cause, suggestion(variable, own.values())
        elif operation == ROUND and row["places"] is None:
            fault = "places", "it is blank", "Give 0 for dollars, or 2 for cents."
        elif name in seen and operation != ROUND:
            fault = "operation", "an earlier step applies the same", "Keep one of them."
        else:
            fault = None
        seen.add(name)
        if fault:
            where = {key: row[key] for key in ("segment", "step", "variable")}
            yield Problem(*fault[1:], STEPS, fault[0], where)
    for lookup in lookups:
        if seen.isdisjoint([(lookup.operation, lookup.columns), (lookup.operation, ())]):
            cause = f"no step of {rows[0]['segment']} applies {lookup.variable} in {lookup.table}"
            yield Problem(cause, f"Add a step with the operation {lookup.operation}.", STEPS)
