"""Reads a supplied table into the types of its schema."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from ratemaking_assets.problems import InputError, Problem, suggestion
from ratemaking_assets.review.folder import ReviewFolder
from ratemaking_assets.schemas.table import Table


@dataclass(frozen=True)
class Supplied:
    """A table as a user supplied it: typed, in the file's order, and not yet validated."""

    frame: pl.DataFrame
    file: Path
    rows: list[int]  # where each row of the frame stands in the file, counted from 1
    sheet: str | None = None


def read_table(folder: ReviewFolder, name: str, schema: type[Table]) -> Supplied | None:
    """The table, or None where the folder does not supply it."""
    files = folder.files_of(name)
    return read_file(files[0], name, schema) if files else None


def read_file(file: Path, name: str, schema: type[Table]) -> Supplied:
    cells = pl.read_csv(file, infer_schema=False)
    problems = [
        Problem("unknown column", suggestion(column, schema.names()), name, column, file=file)
        for column in cells.columns
        if column not in schema.names()
    ]
    typed = []
    for column in schema.columns():
        dtype = schema.polars_schema()[column.name]
        if column.name not in cells.columns:
            if not column.optional:
                problems.append(Problem("no such column", "Add it.", name, column.name, file=file))
            typed.append(pl.Series(column.name, [None] * cells.height, dtype))
            continue
        texts = cells[column.name]
        values = (
            texts.str.to_date("%Y-%m-%d", strict=False)
            if dtype == pl.Date
            else texts.cast(dtype, strict=False)
        )
        for row in (texts.is_not_null() & values.is_null()).arg_true():
            cause = f"{texts[row]!r} cannot be read as a {column.kind}"
            problems.append(Problem(cause, "", name, column.name, file=file, rows=(row + 2,)))
        typed.append(values)
    if problems:
        raise InputError(*problems)
    return Supplied(pl.DataFrame(typed), file, list(range(2, cells.height + 2)))
