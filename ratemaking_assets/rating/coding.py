"""Finds each row's level in every table of a plan.

A column's distinct values are matched to levels here, and numbered as slots. SQL then needs only a
row's slots, so no text of a user's is ever part of a query.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from math import prod
from typing import Any

import polars as pl

from ratemaking_assets.problems import Problem
from ratemaking_assets.rating.levels import matched, normalized
from ratemaking_assets.rating.plan import Lookup, Plan
from ratemaking_assets.rating.variables import column_name
from ratemaking_assets.records.database import Database, Sql
from ratemaking_assets.schemas.fields import Kind
from ratemaking_assets.schemas.table import Table

FEW_VALUES = 32  # up to here, searching a list is faster than a join
SEGMENT = "segment"


class Coding:
    """Defines the view `coded` on the view `source`, whose columns are those of `schema`.

    It has the `carried` columns, `segment_number` (from 1, in the plan's order), and `value_N` and
    `slot_N` for each of `columns`.
    """

    def __init__(
        self,
        database: Database,
        plan: Plan,
        schema: type[Table],
        source: str,
        carried: Sequence[str],
    ) -> None:
        self.database, self.plan = database, plan
        self.columns = list(dict.fromkeys([SEGMENT, *plan.columns]))
        self.names = [column_name(schema, name) or name for name in self.columns]
        self._is_name = [schema.column_named(name).kind is Kind.NAME for name in self.names]
        self._slots: list[pl.DataFrame] = []  # for each column, a normalized value of each slot
        self._rows: dict[tuple[object, ...], pl.Series] = {}
        database.set(plan_source=source, plan_columns=self.names, plan_carried=list(carried))
        database.run(Sql(self._values_view()))
        distinct = database.frame("rating/distinct_values")
        slots = [
            self._number_slots(number, values.explode(empty_as_null=False).alias("value"))
            for number, values in enumerate(distinct)
        ]
        numbers = {segment: number for number, segment in enumerate(plan.segments, 1)}
        database.set(segment_numbers=[numbers.get(name) for name in self._slots[0]["text"]])
        columns = ", ".join(f"{slot} AS slot_{number}" for number, (slot, _) in enumerate(slots))
        joins = " ".join(join for _, join in slots)
        view = (
            f"CREATE OR REPLACE VIEW coded AS SELECT plan_values.*, {columns}, "
            "(getvariable('segment_numbers')::SMALLINT[])[slot_0] AS segment_number "
            f"FROM plan_values {joins}"
        )
        database.run(Sql(view))

    def number_of(self, column: str) -> int:
        return self.columns.index(column)

    def index_sql(self, lookup: Lookup) -> str:
        """A row's position in `rows_of`, from 1."""
        terms = [f"(slot_{number}::BIGINT - 1) * {stride}" for number, stride in self._axes(lookup)]
        if len(terms) == 1:
            return f"slot_{self.number_of(lookup.columns[0])}"
        return f"{' + '.join(terms)} + 1"

    def index_of(self, lookup: Lookup) -> pl.Expr:
        """The same from 0, on a frame with the slots."""
        return pl.sum_horizontal(
            (pl.col(f"slot_{number}").cast(pl.Int64) - 1) * stride
            for number, stride in self._axes(lookup)
        )

    def rows_of(self, lookup: Lookup) -> pl.Series:
        """The table's row for each combination of its columns' slots; null where it has none."""
        key = (lookup.columns, lookup.levels, lookup.interpolated)
        if key not in self._rows:
            rows = {parts: row for row, parts in enumerate(lookup.parts)}
            levels = [self._levels(lookup, at).to_list() for at in range(len(lookup.columns))]
            self._rows[key] = pl.Series([rows.get(of) for of in product(*levels)], dtype=pl.Int64)
        return self._rows[key]

    def level_of(self, lookup: Lookup) -> pl.Expr:
        """A row's level in the table, on a frame with the slots."""
        levels = pl.Series(lookup.levels, dtype=pl.String).gather(self.rows_of(lookup))
        return pl.lit(levels).gather(self.index_of(lookup))

    def faults(self, row: Mapping[str, Any]) -> Iterator[Problem]:
        """Why the plan cannot rate a row of `coded`."""
        if row["segment_number"] is None:
            cause = f"the rating plan has no segment {row['value_0']}"
            yield Problem(cause, "Correct it, or add it to the plan.", column=SEGMENT)
            return
        for lookup in self.plan.algorithms[row["segment_number"] - 1].lookups:
            axes = self._axes(lookup)
            if self.rows_of(lookup)[sum((row[f"slot_{n}"] - 1) * by for n, by in axes)] is not None:
                continue
            unmatched = [
                number
                for at, (number, _) in enumerate(axes)
                if self._levels(lookup, at)[row[f"slot_{number}"] - 1] is None
            ]
            numbers = unmatched[:1] or [number for number, _ in axes]
            values = [row[f"value_{number}"] for number in numbers]
            yield Problem(*_fault(lookup, values), column=self.columns[numbers[0]])

    def _values_view(self) -> str:
        values = ", ".join(
            f"COLUMNS([getvariable('plan_columns')[{number + 1}]]) AS value_{number}"
            for number in range(len(self.columns))
        )
        return (
            "CREATE OR REPLACE VIEW plan_values AS "
            f"SELECT COLUMNS(getvariable('plan_carried')), {values} "
            "FROM query_table(getvariable('plan_source'))"
        )

    def _number_slots(self, number: int, values: pl.Series) -> tuple[str, str]:
        """Stores a column's slots, and returns the SQL of a row's slot and any join it needs."""
        values = values.sort()
        slots = normalized(values).with_columns(value=values, text=values.cast(pl.String))
        table = f"slots_{number}"
        if len(values) <= FEW_VALUES:
            self._slots.append(slots)
            self.database.set({table: slots.select("value").with_row_index("slot")})
            listed = f"SET VARIABLE {table} = (SELECT list(value ORDER BY slot) FROM {table})"
            self.database.run(Sql(listed))
            return f"list_position(getvariable('{table}'), value_{number})", ""
        # Values that have the same level in every table share a slot.
        tables = {
            (tuple(lookup.levels_of(lookup.columns.index(name))), lookup.interpolated)
            for lookup in self.plan.lookups
            if (name := self.columns[number]) in lookup.columns
        }
        levels = [
            matched(slots, of, interpolated=is_amount, as_names=self._is_name[number])
            for of, is_amount in sorted(tables)
        ]
        same = [slots["text"]] if number == 0 else levels
        key = pl.struct(pl.lit(series).alias(str(at)) for at, series in enumerate(same))
        slots = slots.with_columns(slot=key.rank("dense"))
        self._slots.append(slots.unique("slot", keep="first", maintain_order=True).sort("slot"))
        self.database.set({table: slots.select("value", "slot")})
        join = f"LEFT JOIN {table} ON {table}.value IS NOT DISTINCT FROM value_{number}"
        return f"{table}.slot", join

    def _levels(self, lookup: Lookup, position: int) -> pl.Series:
        number = self.number_of(lookup.columns[position])
        return matched(
            self._slots[number],
            lookup.levels_of(position),
            interpolated=lookup.interpolated,
            as_names=self._is_name[number],
        )

    def _axes(self, lookup: Lookup) -> list[tuple[int, int]]:
        """The number of each of the table's columns, and its stride in `rows_of`."""
        numbers = [self.number_of(name) for name in lookup.columns]
        sizes = [len(self._slots[number]) for number in numbers]
        return [(number, prod(sizes[at + 1 :])) for at, number in enumerate(numbers)]


def shown(value: object) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _fault(lookup: Lookup, values: Sequence[object]) -> tuple[str, str]:
    table = f"{lookup.variable} in {lookup.table}"
    if list(values) == [None]:
        return f"it is blank, and {table} has no level `blank`", "Fill it in, or add that level."
    text = "|".join(map(shown, values))
    if lookup.interpolated:
        fix = "Correct it, or extend the table with an amount or an `each additional` level."
        return f"{text} is outside the amounts of {table}", fix
    return f"{table} has no level for {text!r}", "Correct it, or add the level."
