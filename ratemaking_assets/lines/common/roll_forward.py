"""How a review's tables carry into the next. Each line has its `PLAN`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from typing import Any

import polars as pl

from ratemaking_assets.graph import Review
from ratemaking_assets.methods.periods import month_end
from ratemaking_assets.schemas.fields import Kind
from ratemaking_assets.schemas.table import Table


@dataclass(frozen=True)
class Roll:
    """A move from the last review to a later date."""

    last: Review
    review_date: date

    @property
    def years(self) -> int:
        """By how much the name of the latest year of experience moves."""
        return self.review_date.year - self.last.folder.review_date.year

    @property
    def months(self) -> int:
        return 12 * self.years + self.review_date.month - self.last.folder.review_date.month

    @property
    def recuts_years(self) -> bool:
        """Years of experience end on the review date, so that `2014` may now be other months."""
        return self.months % 12 != 0

    @property
    def experience_years(self) -> int:
        return self.last.table("experience")["year"].n_unique()

    def moved(self, day: date, months: int | None = None) -> date:
        """The same day of a later month, or its last."""
        end = month_end(day, self.months if months is None else months)
        return end if day == month_end(day) else end.replace(day=min(day.day, end.day))


@dataclass(frozen=True)
class Carried:
    """A table of the next review, blank where a figure is to be supplied, and what to do."""

    rows: pl.DataFrame
    note: str


Carry = Callable[[Roll, str], Carried]


@dataclass(frozen=True)
class Plan:
    """A table that is not named keeps only its keys, so that no old figure is taken for new."""

    tables: Mapping[str, Carry] = field(default_factory=dict)
    filed: tuple[str, ...] = ()  # multistate tables that take a state's own results
    settings: Callable[[Roll], Mapping[str, Any]] = lambda roll: {}  # by dotted name
    usual: tuple[str, ...] = ()  # the tables that a blank review gets files for; by default, all

    def carry(self, table: str) -> Carry:
        return {**COMMON, **self.tables}.get(table, renewed)


def kept(roll: Roll, table: str, note: str = "") -> Carried:
    return Carried(roll.last.table(table), f"Kept. {note}".strip())


def renewed(roll: Roll, table: str, keeping: Sequence[str] = ()) -> Carried:
    """The keys, with their years and periods moved on, and no figures but those to keep."""
    moves: list[pl.Expr] = []
    for column in _schema(roll, table).columns():
        value = pl.col(column.name)
        if column.key and column.name in ("year", "accident_year"):
            moves.append(value + roll.years)
        elif column.key and column.name == "period_end":
            moves.append(value.dt.offset_by(f"{roll.months}mo").dt.month_end())
        elif not column.key and column.is_number and column.name not in keeping:
            moves.append(pl.when(False).then(value).alias(column.name))
    return Carried(roll.last.table(table).with_columns(moves), "Fill in the new figures.")


def overlapping(
    roll: Roll, table: str, keeping: Sequence[str], known: pl.DataFrame | None = None
) -> Carried:
    """A table by `year`, moved on. The years that both reviews have keep those columns' figures.

    They are those of the last review's table, or else of `known`.
    """
    carried = renewed(roll, table)
    if roll.recuts_years:
        return carried
    keys = _schema(roll, table).key_names()
    old = roll.last.table(table).select(*keys, *keeping)
    if known is not None:
        old = known.select(*keys, *keeping).update(old, on=keys)
    rows = carried.rows.drop(keeping).join(
        old, on=keys, how="left", nulls_equal=True, maintain_order="left"
    )
    note = f"{carried.note} The earlier years keep their {', '.join(keeping)}."
    return Carried(rows.select(carried.rows.columns), note)


def with_filed(
    roll: Roll, carried: Carried, table: str, filed: pl.DataFrame, **columns: str
) -> Carried:
    """Sets each of the columns to the named one of `filed`, the last review's results."""
    keys = [key for key in _schema(roll, table).key_names() if key in filed.columns]
    rows = carried.rows.drop(columns).join(
        filed.select(*keys, **columns), on=keys, how="left", nulls_equal=True, maintain_order="left"
    )
    return Carried(rows, f"{carried.note} From the last review's results: {', '.join(columns)}.")


def continued(roll: Roll, table: str, rows: pl.DataFrame | None = None) -> Carried:
    """A history by calendar year or by quarter, with a blank row for each period since."""
    history = roll.last.table(table)
    keys = _schema(roll, table).key_names()
    [period] = [
        column.name
        for column in _schema(roll, table).columns()
        if column.key and column.kind in (Kind.YEAR, Kind.DATE)
    ]
    rows = history if rows is None else rows
    when, series = pl.col(period), [key for key in keys if key != period]
    latest = rows.filter(when == (when.max().over(series) if series else when.max())).select(keys)
    if history.schema[period] == pl.Date:
        steps = [when.dt.offset_by(f"{n}mo").dt.month_end() for n in range(3, roll.months + 1, 3)]
    else:
        steps = [when + n for n in range(1, roll.years + 1)]
    if not steps:
        return kept(roll, table)
    added = [latest.with_columns(step) for step in steps]
    return Carried(pl.concat([history, *added], how="diagonal"), "Kept. Fill in the new periods.")


def long_history(roll: Roll, table: str) -> Carried:
    """A history of years that end on the review date, the latest being those of the experience."""
    rows = continued(roll, table).rows
    if not roll.recuts_years:
        return Carried(rows, "Kept. Fill in the new year, and bring recent ones up to date.")
    first = roll.review_date.year - roll.experience_years + 1
    figures = pl.exclude(_schema(roll, table).key_names())
    note = (
        f"Fill in the years from {first}, which now end in {roll.review_date:%B}. Earlier years "
        f"are kept as they were, ending in {roll.last.folder.review_date:%B}: restate them if "
        "you can."
    )
    return Carried(rows.with_columns(pl.when(pl.col("year") < first).then(figures)), note)


def triangles(roll: Roll, table: str) -> Carried:
    if roll.recuts_years:
        note = f"Fill in anew: accident years now end in {roll.review_date:%B}."
        return Carried(renewed(roll, table).rows, note)
    cells = roll.last.table(table)
    keys = _schema(roll, table).key_names()
    later = [
        cells.select(keys).with_columns(pl.col("accident_year") + n)
        for n in range(1, roll.years + 1)
    ]
    rows = pl.concat([cells, *later], how="diagonal").unique(keys, keep="first")
    return Carried(rows, "Kept. Fill in the new diagonal.")


def indices(roll: Roll, table: str) -> Carried:
    return continued(roll, table, roll.last.table(table).filter(pl.col("months") == 3))


def expenses(roll: Roll, table: str) -> Carried:
    note = "Kept. Fill in the new year. All years are averaged: remove any that are too old."
    return Carried(continued(roll, table).rows, note) if roll.years else kept(roll, table)


def prior_link_ratios(roll: Roll, table: str) -> Carried:
    """Years that end in another month have other ages, to which the selections do not apply."""
    selections = roll.last.table("development_factors").drop_nulls("selected")
    rows = selections.select(*_schema(roll, table).key_names(), link_ratio="selected")
    return Carried(rows.clear() if roll.recuts_years else rows, "From the last review's results.")


def prior_revisions(roll: Roll, table: str) -> Carried:
    changes = roll.last.table("summary").select(
        "segment",
        "indicated_change",
        "filed_change",
        effective_date=pl.lit(roll.last.settings.effective_date),
    )
    rows = pl.concat([roll.last.table(table), changes], how="diagonal")
    rows = rows.unique(_schema(roll, table).key_names(), keep="first", maintain_order=True)
    return Carried(rows, "Kept, with the last review's changes. Add those that were implemented.")


def multipliers(roll: Roll, table: str) -> Carried:
    rows = roll.last.table("loss_cost_multipliers").select(
        "segment",
        present_multiplier="selected_multiplier",
        present_constant="selected_constant",
        average_loss_cost="average_loss_cost",
    )
    return Carried(rows, "From the last review's results. Bring any average_loss_cost up to date.")


def dropped(roll: Roll, table: str) -> Carried:
    return Carried(_schema(roll, table).no_rows(), "")


COMMON: Mapping[str, Carry] = {
    "triangles": triangles,
    "indices": indices,
    "expenses": expenses,
    "prior_link_ratios": prior_link_ratios,
    "prior_revisions": prior_revisions,
    "code_names": kept,
    "provisions": partial(kept, note="Bring the provisions up to date."),
    "multipliers": multipliers,
    "rating_factors": kept,
    "peril_deductible_factors": kept,
    "acknowledgements": dropped,
    "rate_changes": partial(kept, note="Add the changes in rates since."),
}


def _schema(roll: Roll, table: str) -> type[Table]:
    return roll.last.line.nodes[table].schema
