"""Tries selections without editing a file, and sets the result beside the base."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import polars as pl

from ratemaking_assets.folders.names import snake_case
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import SELECTIONS
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.common.inputs import SelectionRows
from ratemaking_assets.schemas.table import Table
from ratemaking_assets.settings.selections import ADDRESS

BASE = "_base"
FORM = re.compile(
    r"(?P<name>[^:=]+)(:(?P<segment>[^:=]*)(:(?P<key>[^:=]*))?)?"
    r"=\s*((?P<value>[+-]?(\d+\.?\d*|\.\d+))\s*(?P<percent>%)?)?\s*"
)


@dataclass(frozen=True)
class Trial:
    """A selection to try. Without a value, the file's selection is taken away."""

    name: str
    segment: str | None
    key: str | None
    value: float | None

    @classmethod
    def parse(cls, text: str) -> "Trial":
        if not (parts := FORM.fullmatch(text)):
            raise ValueError(f"{text!r} is not NAME:SEGMENT:KEY=VALUE, with a number for VALUE")
        value = (
            float(parts["value"] + ("e-2" if parts["percent"] else "")) if parts["value"] else None
        )
        segment, key = snake_case(parts["segment"] or ""), (parts["key"] or "").strip()
        return cls(snake_case(parts["name"]), segment or None, key or None, value)


def trying(review: Review, trials: Sequence[Trial]) -> Review:
    """The review with those selections in place of the file's."""
    schema = SelectionRows.polars_schema()
    tried = pl.DataFrame([{**vars(trial), "reason": "A trial."} for trial in trials], schema=schema)
    filed = review.table(SELECTIONS)
    same = ["name", "address"]
    removals = tried.filter(pl.col("value").is_null()).with_columns(ADDRESS)
    for row in removals.join(filed.with_columns(ADDRESS), on=same, how="anti").iter_rows(
        named=True
    ):
        where = {key: row[key] for key in SelectionRows.key_names()}
        raise InputError(
            Problem("there is no such selection to take away", "", "--select", where=where)
        )
    rows = pl.concat([filed, tried]).with_columns(ADDRESS).unique(same, keep="last")
    other = review.replacing({SELECTIONS: rows.drop_nulls("value").drop("address")})
    # A trial that matches nothing is refused, even where the exhibit asked for would not meet it.
    known = review.line.selections
    shown_in = [known[trial.name][1].name for trial in trials if trial.name in known]
    if problems := other.problems([SELECTIONS, *shown_in]):
        raise InputError(
            *(
                replace(p, table="selections with --select") if p.table == SELECTIONS else p
                for p in problems
            )
        )
    return other


def beside_base(tried: pl.DataFrame, base: pl.DataFrame, schema: type[Table]) -> pl.DataFrame:
    """The tried table, with the base's value before each figure as `<column>_base`."""
    keys = schema.key_names()
    figures = [column.name for column in schema.columns() if column.is_number and not column.key]
    both = tried.join(
        base.select(*keys, *figures),
        on=keys,
        how="full",
        suffix=BASE,
        coalesce=True,
        nulls_equal=True,
        maintain_order="left_right",
    )
    pairs = ([name + BASE, name] if name in figures else [name] for name in schema.names())
    return both.select(name for pair in pairs for name in pair)


def moved_columns(both: pl.DataFrame, schema: type[Table]) -> list[str]:
    """The figures of a `beside_base` table that the trial changes."""
    figures = [name for name in schema.names() if name + BASE in both.columns]
    return [name for name in figures if both[name].ne_missing(both[name + BASE]).any()]
