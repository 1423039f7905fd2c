"""Adds a plan's rating variables to the schema of the files that it rates."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import polars as pl

from ratemaking_assets import sql
from ratemaking_assets.folders.files import PARQUET
from ratemaking_assets.folders.names import letters
from ratemaking_assets.problems import InputError
from ratemaking_assets.rating.levels import band_of
from ratemaking_assets.rating.plan import Lookup
from ratemaking_assets.readers.sources import open_grid
from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table

DESCRIPTION = "A rating variable of the plan."
ADDED_ON_READING = ("profile", "file_index", "file_row", "file_row_number", "source_row")
Field = tuple[Any, Any]  # a type, and a pandera field


def policy_schema(base: type[Table], lookups: Sequence[Lookup], line_sql: Path) -> type[Table]:
    """For policy records, whose variables become codes of their profiles.

    A variable takes a prefix where the line's SQL already uses its name.
    """
    if not (amounts := _new_columns(base, lookups)):
        return base
    taken = _words(sql.ROOT / "records", line_sql)
    fields = {
        _free_name(name, taken): (float, _number(name, coded=True))
        if is_amount
        else (str, f.code(DESCRIPTION, label=name, optional=True))
        for name, is_amount in amounts.items()
    }
    return _extended(base, fields)


def bulk_schema(base: type[Table], lookups: Sequence[Lookup], files: Sequence[Path]) -> type[Table]:
    """For files that are only rated. Parquet keeps its own types, so that it is read in place."""
    stored, has_decimal_comma = _stored_types(files), _may_have_decimal_comma(base, files)
    banded = {
        name
        for lookup in lookups
        for position, name in enumerate(lookup.columns)
        if any(map(band_of, lookup.levels_of(position)))
    }
    fields: dict[str, Field] = {}
    for name, is_amount in _new_columns(base, lookups).items():
        dtype = stored.get(name, pl.String())
        field: Field
        if dtype.is_integer():
            field = type(dtype), _number(name)
        elif is_amount or dtype.is_float() or (name in banded and has_decimal_comma):
            field = float, _number(name)
        elif dtype == pl.Boolean:
            field = bool, f.flag(DESCRIPTION, label=name, optional=True)
        else:
            text = dtype if isinstance(dtype, pl.Categorical | pl.Enum) else str
            field = text, f.text(DESCRIPTION, label=name, optional=True, as_stored=True)
        fields[_free_name(name, ADDED_ON_READING)] = field
    return _extended(base, fields)


def column_name(schema: type[Table], variable: str) -> str | None:
    """The schema's name for one of a plan's columns."""
    columns = schema.columns()
    names = {letters(of.label): of.name for of in columns} | {
        letters(of.name): of.name for of in columns
    }
    return names.get(letters(variable))


def own_columns(schema: type[Table]) -> list[str]:
    """Those that the schema has without a plan."""
    return [column.name for column in schema.columns() if column.description != DESCRIPTION]


def _new_columns(base: type[Table], lookups: Iterable[Lookup]) -> dict[str, bool]:
    """The columns that the schema lacks, and whether each is an amount to interpolate."""
    columns: dict[str, bool] = {}
    for lookup in lookups:
        for name in lookup.columns:
            if name and column_name(base, name) is None:
                name = next((other for other in columns if letters(other) == letters(name)), name)
                columns[name] = columns.get(name, False) or lookup.interpolated
    return columns


def _number(name: str, *, coded: bool = False) -> Any:
    return f.number(DESCRIPTION, label=name, optional=True, low=-f.LARGEST, coded=coded)


def _free_name(name: str, taken: Collection[str]) -> str:
    return f"variable_{name}" if name in taken else name


def _words(*folders: Path) -> set[str]:
    texts = (file.read_text(encoding="utf-8") for of in folders for file in of.rglob("*.sql"))
    return {word for text in texts for word in re.findall(r"\w+", re.sub("--.*", "", text).lower())}


def _extended(base: type[Table], fields: Mapping[str, Field]) -> type[Table]:
    # The names are aliases, because a user's may be a method's, such as `names` or `validate`.
    members: dict[str, Any] = {"__annotations__": {}, "__doc__": base.__doc__}
    for number, (name, (dtype, field)) in enumerate(fields.items()):
        field.alias = name
        members[f"variable_{number}"] = field
        members["__annotations__"][f"variable_{number}"] = dtype
    return type(base.__name__, (base,), members)


def _stored_types(files: Sequence[Path]) -> dict[str, pl.DataType]:
    """The types that all the files agree on, if all are Parquet."""
    if not files or any(file.suffix.lower() not in PARQUET for file in files):
        return {}
    from ratemaking_assets.readers.formats.parquet_files import open_parquet, parquet_dtypes

    with suppress(InputError):  # reported when the files are read
        first, *others = (
            dict(zip(next(open_parquet(file).rows)[1], parquet_dtypes(file), strict=True))
            for file in files
        )
        return {
            name: dtype
            for name, dtype in first.items()
            if all(other.get(name) == dtype for other in others)
        }
    return {}


def _may_have_decimal_comma(base: type[Table], files: Sequence[Path]) -> bool:
    """Then 1.500 may be a thousand and a half, which only the reader of numbers can tell."""
    with suppress(InputError, OSError):  # reported when the files are read
        grids = (open_grid(file, base.columns()) for file in files[:1])
        return any(grid.delimiter not in (None, ",") for grid in grids)
    return False
