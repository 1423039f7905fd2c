"""A rating plan as data: each segment's base rate, and the steps that lead to its premium."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import polars as pl

from ratemaking_assets.folders.names import snake_case
from ratemaking_assets.schemas.common.rating import (
    CHARGE,
    DISCOUNT,
    EXPOSURE,
    FACTOR,
    FEE,
    MINIMUM,
)

TABLES = {FACTOR: "rating_factors", DISCOUNT: "discounts", CHARGE: "charges"}
AMOUNTS = {FEE: "fee", MINIMUM: "minimum_premium"}  # columns of base_rates
DEFAULT_ORDER = (FACTOR, DISCOUNT, EXPOSURE, CHARGE, FEE, MINIMUM)
NO_ROWS = pl.DataFrame()


def columns_of(variable: str) -> tuple[str, ...]:
    """The policies' columns that a table is keyed by."""
    return tuple(snake_case(part) for part in variable.split("|"))


@dataclass(frozen=True)
class Lookup:
    """One table of a plan. A level has a part for each column, joined by bars."""

    operation: str
    variable: str
    levels: tuple[str, ...]
    values: tuple[float, ...]
    interpolated: bool = False

    @property
    def table(self) -> str:
        return TABLES[self.operation]

    @property
    def columns(self) -> tuple[str, ...]:
        return columns_of(self.variable)

    @property
    def name(self) -> str:
        """As settings spell it."""
        return snake_case(self.variable)

    @property
    def title(self) -> str:
        return " by ".join(name.replace("_", " ") for name in self.columns)

    @cached_property
    def parts(self) -> list[tuple[str, ...]]:
        return [tuple(part.strip() for part in level.split("|")) for level in self.levels]

    def levels_of(self, position: int) -> list[str]:
        """The distinct levels of one of its columns."""
        return list(dict.fromkeys(parts[position] for parts in self.parts))


@dataclass(frozen=True)
class Step:
    operation: str
    lookups: tuple[Lookup, ...] = ()  # several only for discounts, which are added together
    amount: float = 0.0  # of a fee or a minimum
    places: int | None = None


@dataclass(frozen=True)
class Algorithm:
    """How one segment's premium is calculated."""

    segment: str
    base_rate: float
    steps: tuple[Step, ...]

    @property
    def lookups(self) -> list[Lookup]:
        return [lookup for step in self.steps for lookup in step.lookups]


@dataclass(frozen=True)
class Plan:
    """Two plans with the same tables and levels can rate the same coded policies."""

    algorithms: tuple[Algorithm, ...]

    @classmethod
    def of(
        cls,
        base_rates: pl.DataFrame,
        rating_factors: pl.DataFrame = NO_ROWS,
        discounts: pl.DataFrame = NO_ROWS,
        charges: pl.DataFrame = NO_ROWS,
        rating_steps: pl.DataFrame = NO_ROWS,
    ) -> "Plan":
        """From tables that `plan_problems` accepts. Without base rates, every segment's is 1."""
        lookups = lookups_of({FACTOR: rating_factors, DISCOUNT: discounts, CHARGE: charges})
        rates = base_rates.to_dicts() or [{"segment": name, "base_rate": 1.0} for name in lookups]
        algorithms = []
        for rate in sorted(rates, key=lambda rate: rate["segment"]):
            segment = rate["segment"]
            order = [row for row in rating_steps.to_dicts() if row["segment"] == segment]
            steps = _steps(order or _default_order(), lookups.get(segment, []), rate)
            algorithms.append(Algorithm(segment, rate["base_rate"], tuple(steps)))
        return cls(tuple(algorithms))

    @property
    def segments(self) -> list[str]:
        return [algorithm.segment for algorithm in self.algorithms]

    @property
    def base_rates(self) -> list[float]:
        return [algorithm.base_rate for algorithm in self.algorithms]

    @property
    def lookups(self) -> list[Lookup]:
        return [lookup for algorithm in self.algorithms for lookup in algorithm.lookups]

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys(name for lookup in self.lookups for name in lookup.columns))

    def with_base_rates(self, rates: Mapping[str, float]) -> "Plan":
        return Plan(
            tuple(replace(of, base_rate=rates.get(of.segment, 1.0)) for of in self.algorithms)
        )


def lookups_of(tables: Mapping[str, pl.DataFrame]) -> dict[str, list[Lookup]]:
    """Each segment's tables, in an order that does not depend on that of the rows."""
    found: dict[str, list[Lookup]] = {}
    for operation, table in tables.items():
        if table.is_empty():
            continue
        ordered = table.sort("segment", "variable", "level")
        for (segment, variable), rows in ordered.group_by(
            "segment", "variable", maintain_order=True
        ):
            interpolated = "interpolate" in rows.columns and rows["interpolate"].any()
            levels, values = tuple(rows["level"]), tuple(rows[operation])
            found.setdefault(segment, []).append(
                Lookup(operation, variable, levels, values, interpolated)
            )
    return found


def _default_order() -> list[dict[str, Any]]:
    return [
        {"step": number, "operation": operation, "variable": None, "places": None}
        for number, operation in enumerate(DEFAULT_ORDER)
    ]


def _steps(
    order: list[dict[str, Any]], lookups: list[Lookup], rate: Mapping[str, Any]
) -> Iterator[Step]:
    by_name = {(lookup.operation, lookup.columns): lookup for lookup in lookups}
    named = {(row["operation"], columns_of(row["variable"])) for row in order if row["variable"]}
    for number in sorted({row["step"] for row in order}):
        rows = [row for row in order if row["step"] == number]
        operation = rows[0]["operation"]
        places = next((row["places"] for row in rows if row["places"] is not None), None)
        own = {(operation, columns_of(row["variable"])) for row in rows if row["variable"]}
        if not all(row["variable"] for row in rows):
            own |= {name for name in by_name.keys() - named if name[0] == operation}
        tables = tuple(lookup for name, lookup in by_name.items() if name in own)
        if operation in AMOUNTS:
            yield Step(operation, amount=rate.get(AMOUNTS[operation]) or 0.0, places=places)
        elif operation not in TABLES or (operation == DISCOUNT and tables):
            yield Step(operation, tables, places=places)
        else:
            yield from (Step(operation, (lookup,), places=places) for lookup in tables)
