"""One policy's premium step by step, from the same SQL that rates the book."""

from collections.abc import Iterator, Mapping
from typing import Any

import polars as pl

from ratemaking_assets.rating.coding import Coding, shown
from ratemaking_assets.rating.compiler import SAME, Compiler, in_cents, literal
from ratemaking_assets.rating.plan import Lookup, Step
from ratemaking_assets.records.database import Sql
from ratemaking_assets.schemas.common.rating import (
    CHARGE,
    DISCOUNT,
    EXPOSURE,
    FACTOR,
    FEE,
    MINIMUM,
    ROUND,
)

BASE_RATE, PREMIUM = "Base rate", "Premium"
ITEMS = {EXPOSURE: "Exposure", FEE: "Expense fee", MINIMUM: "Minimum premium", ROUND: "Rounding"}
TABLE_ITEMS = {FACTOR: "factor", DISCOUNT: "discount, as a factor", CHARGE: "charge"}
SCHEMA = {
    "place": pl.Int64,
    **dict.fromkeys(["segment", "unit", "item", "level"], pl.String),
    **dict.fromkeys(
        ["present_value", "present_premium", "proposed_value", "proposed_premium"], pl.Float64
    ),
}


def calculation(
    coding: Coding, present: Compiler, proposed: Compiler, policy_id: str
) -> pl.DataFrame:
    """Steps that do nothing under either plan, such as a fee of 0, are left out."""
    rows = []
    for row in coding.database.frame(
        "rating/impact/rows_of_policy", policy_id=policy_id
    ).to_dicts():
        algorithm = present.plan.algorithms[row["segment_number"] - 1]
        labels = [
            (BASE_RATE, None),
            *(_labels(coding, step, row) for step in algorithm.steps),
            (PREMIUM, None),
        ]
        figures = (_figures(coding, compiler, row) for compiler in (present, proposed))
        for label, before, after in zip(labels, *figures, strict=True):
            if not _is_idle(label[0], {before[0], after[0]}):
                rows.append((row["place"], algorithm.segment, row["unit"], *label, *before, *after))
    frame = pl.DataFrame(rows, SCHEMA, orient="row")
    return frame.with_columns(step=pl.int_range(1, pl.len() + 1).over("place"))


def _is_idle(item: str, values: set[float | None]) -> bool:
    if item in (ITEMS[FEE], ITEMS[MINIMUM]):
        return values == {None}
    return item == ITEMS[EXPOSURE] and values == {1}


def _figures(
    coding: Coding, compiler: Compiler, row: Mapping[str, Any]
) -> list[tuple[float | None, float]]:
    """Each step's value, and the premium after it."""
    algorithm = compiler.plan.algorithms[row["segment_number"] - 1]
    premium = base_rate = literal(algorithm.base_rate)
    pairs = [f"[{base_rate}, {premium}]"]
    for term in map(compiler.term, algorithm.steps):
        premium = term.applied(premium)
        pairs.append(f"[{'NULL' if term.form == SAME else term.operand}, {premium}]")
    pairs.append(f"[NULL, {in_cents(base_rate, compiler.terms(algorithm))} / 100]")
    query = Sql(f"SELECT [{', '.join(pairs)}] FROM chosen_rows WHERE place = $place")
    return [
        tuple(pair) for pair in coding.database.frame(query, place=row["place"]).item().to_list()
    ]


def _labels(coding: Coding, step: Step, row: Mapping[str, Any]) -> tuple[str, str | None]:
    if not step.lookups:
        return ITEMS[step.operation], None
    names = " and ".join(lookup.title for lookup in step.lookups)
    item = f"{names[:1].upper()}{names[1:]} {TABLE_ITEMS[step.operation]}"
    return item, ", ".join(_levels(coding, step.lookups, row))


def _levels(coding: Coding, lookups: tuple[Lookup, ...], row: Mapping[str, Any]) -> Iterator[str]:
    slots = pl.DataFrame({name: [value] for name, value in row.items() if name.startswith("slot_")})
    for lookup in lookups:
        if lookup.interpolated:
            yield shown(row[f"value_{coding.number_of(lookup.columns[0])}"])
        else:
            yield slots.select(coding.level_of(lookup)).item()
