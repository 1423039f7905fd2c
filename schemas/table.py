"""The base of every schema: keys are unique, and only total rows may be partly blank."""

from dataclasses import replace
from functools import cache
from typing import Any

import pandera.polars as pa
import polars as pl
from pandera.api.dataframe.model_components import CHECK_KEY, DATAFRAME_CHECK_KEY

from ratemaking_assets.schemas.fields import Column, label_of

FILLED = "filled_outside_totals"


class Table(pa.DataFrameModel):
    """A table whose fields are made with `schemas.fields`."""

    @classmethod
    def build_schema_(cls, **kwargs: Any) -> pa.DataFrameSchema:
        keys = cls.key_names() or None
        schema = super().build_schema_(**{**kwargs, "strict": True, "unique": keys})
        if cls.has_totals():
            required = [column.name for column in cls.columns() if not column.optional]
            for name in required:
                schema.columns[name].nullable = True
            filled = pl.all_horizontal(pl.col(required).is_not_null()) | cls.is_total()
            check = pa.Check(lambda data: data.lazyframe.select(filled), name=FILLED)
            schema.checks = [*schema.checks, check]
        return schema

    @classmethod
    def as_one_check(cls) -> pa.DataFrameSchema | None:
        """The same checks on values, in one query. None if the model adds checks of its own."""
        return _as_one_check(cls)

    @classmethod
    def columns(cls) -> tuple[Column, ...]:
        return _columns(cls)

    @classmethod
    def column_named(cls, name: str) -> Column:
        return {column.name: column for column in cls.columns()}[name]

    @classmethod
    def names(cls) -> list[str]:
        return [column.name for column in cls.columns()]

    @classmethod
    def key_names(cls) -> list[str]:
        return [column.name for column in cls.columns() if column.key]

    @classmethod
    def polars_schema(cls) -> pl.Schema:
        # From the annotations: a table that stays empty need not build its pandera schema.
        types: dict[str, Any] = {name: hint.arg for name, (hint, _) in cls.__fields__.items()}
        return pl.Schema({name: types[name] for name in cls.names()})

    @classmethod
    def no_rows(cls) -> pl.DataFrame:
        return pl.DataFrame(schema=cls.polars_schema())

    @classmethod
    def has_totals(cls) -> bool:
        return any(column.totals for column in cls.columns())

    @classmethod
    def is_total(cls) -> pl.Expr:
        """True on the rows that sum or average other rows."""
        marks = [
            pl.col(column.name).is_in(column.totals).fill_null(False)
            if column.is_text
            else pl.col(column.name).is_null()
            for column in cls.columns()
            if column.totals
        ]
        return (pl.any_horizontal(marks) if marks else pl.lit(False)).alias("is_total")

    @classmethod
    def details(cls, frame: pl.DataFrame) -> pl.DataFrame:
        """The frame without its total rows."""
        return frame.filter(~cls.is_total())


@cache
def _as_one_check(table: type[Table]) -> pa.DataFrameSchema | None:
    members = (member for model in table.__mro__ for member in vars(model).values())
    if any(hasattr(of, key) for of in members for key in (CHECK_KEY, DATAFRAME_CHECK_KEY)):
        return None
    may_be_blank = table.is_total()
    tests = [pl.struct(table.key_names()).is_unique()] if table.key_names() else []
    for column in table.columns():
        value = pl.col(column.name)
        if not column.optional:
            tests.append(value.is_not_null() | may_be_blank)
        if column.is_number:
            above = value > 0 if column.positive else value >= column.low
            tests.append((above & (value <= column.high)).fill_null(True))
        if column.choices:
            tests.append(value.is_in([*column.choices, *column.totals]).fill_null(True))
    passed = pl.all_horizontal(True, *tests).fill_null(False)
    return pa.DataFrameSchema(checks=[pa.Check(lambda data: data.lazyframe.select(passed))])


@cache
def _columns(table: type[Table]) -> tuple[Column, ...]:
    columns = []
    for _, field in table.__fields__.values():
        column: Column = (field.metadata or {})["column"]
        columns.append(replace(column, name=field.name, label=column.label or label_of(field.name)))
    # Keys come first, whatever the order of inheritance.
    return tuple(sorted(columns, key=lambda column: not column.key))
