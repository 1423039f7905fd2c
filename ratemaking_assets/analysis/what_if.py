"""Tries selections, settings and tables without editing a file, beside the base."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import polars as pl

from ratemaking_assets.analysis.given_tables import given_table
from ratemaking_assets.folders.names import snake_case
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import SELECTIONS, SETTINGS
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.common.inputs import SelectionRows
from ratemaking_assets.schemas.fields import Column
from ratemaking_assets.schemas.table import Table
from ratemaking_assets.settings.changes import changed_settings
from ratemaking_assets.settings.model import Settings
from ratemaking_assets.settings.selections import ADDRESS

BASE, TRIED = "_base", "the selections to try"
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
    def at(cls, place: str, value: float | None) -> "Trial":
        """`place` is NAME:SEGMENT:KEY."""
        return replace(cls.parse(f"{place}="), value=None if value is None else float(value))

    @classmethod
    def parse(cls, text: str) -> "Trial":
        if not (parts := FORM.fullmatch(text)):
            raise ValueError(f"{text!r} is not NAME:SEGMENT:KEY=VALUE, with a number for VALUE")
        value = (
            float(parts["value"] + ("e-2" if parts["percent"] else "")) if parts["value"] else None
        )
        segment, key = snake_case(parts["segment"] or ""), (parts["key"] or "").strip()
        return cls(snake_case(parts["name"]), segment or None, key or None, value)


def trying(
    review: Review,
    trials: Sequence[Trial] = (),
    settings: Mapping[str, object] | None = None,
    tables: Mapping[str, object] | None = None,
) -> Review:
    """The review with those selections, settings and tables in place of the folder's."""
    if settings or tables:
        given = {name: given_table(review, name, frame) for name, frame in (tables or {}).items()}
        review = review.replacing(given, _settings(review, settings) if settings else None)
    return _selecting(review, trials) if trials else review


def _settings(review: Review, changes: Mapping[str, object]) -> Settings:
    present = None if review.problems([SETTINGS]) else review.settings
    model = review.line.settings
    return changed_settings(review.folder, model, present, changes, "the settings to try")


def _selecting(review: Review, trials: Sequence[Trial]) -> Review:
    schema = SelectionRows.polars_schema()
    tried = pl.DataFrame([{**vars(trial), "reason": "A trial."} for trial in trials], schema=schema)
    filed = review.table(SELECTIONS)
    same = ["name", "address"]
    removals = tried.filter(pl.col("value").is_null()).with_columns(ADDRESS)
    for row in removals.join(filed.with_columns(ADDRESS), on=same, how="anti").to_dicts():
        where = {key: row[key] for key in SelectionRows.key_names()}
        raise InputError(Problem("there is no such selection to remove", "", TRIED, where=where))
    rows = pl.concat([filed, tried]).with_columns(ADDRESS).unique(same, keep="last")
    other = review.replacing({SELECTIONS: rows.drop_nulls("value").drop("address")})
    # A trial that matches nothing is refused, even where the exhibit asked for would not meet it.
    known = review.line.selections
    shown_in = [known[trial.name][1].name for trial in trials if trial.name in known]
    if problems := other.problems([SELECTIONS, *shown_in]):
        raise InputError(
            *(replace(p, table=TRIED) if p.table == SELECTIONS else p for p in problems)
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


def moved_columns(both: pl.DataFrame, schema: type[Table], old: str, new: str) -> list[Column]:
    """The keys of a `beside_base` table, and each figure that differs, labelled old and new."""
    columns = [column for column in schema.columns() if column.key]
    for column in schema.columns():
        base = column.name + BASE
        if base in both.columns and both[column.name].ne_missing(both[base]).any():
            columns.append(replace(column, name=base, label=f"{column.label}, {old}"))
            columns.append(replace(column, label=f"{column.label}, {new}"))
    return columns
