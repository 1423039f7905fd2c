"""Reads printed results, to reconcile against. No calculation uses them."""

from collections.abc import Collection
from pathlib import Path

import polars as pl

from ratemaking_assets.problems import InputError, Problem, suggestion
from ratemaking_assets.review.folder import ReviewFolder
from ratemaking_assets.review.reader import read_file
from ratemaking_assets.schemas.common import KnownDifferences
from ratemaking_assets.schemas.table import Table

KNOWN_DIFFERENCES = "known_differences.csv"


def published_files(folder: ReviewFolder, exhibits: Collection[str]) -> dict[str, Path]:
    """The file of each exhibit that has printed figures."""
    files = {f.stem: f for f in folder.published.glob("*.csv") if f.name != KNOWN_DIFFERENCES}
    strays = [
        Problem("no exhibit has this name", suggestion(name, exhibits), file=file)
        for name, file in files.items()
        if name not in exhibits
    ]
    if strays:
        raise InputError(*strays)
    return {name: files[name] for name in exhibits if name in files}


def row_key(schema: type[Table]) -> pl.Expr:
    """A row's keys as one text, joined by bars."""
    return pl.concat_str(pl.col(schema.key_names()).cast(pl.String).fill_null(""), separator="|")


def read_published(file: Path, schema: type[Table]) -> pl.DataFrame:
    """A row for each printed figure: `key`, `column`, `printed_value` and its `places`."""
    cells = pl.read_csv(file, infer_schema=False)
    problems = [
        Problem(
            "the exhibit has no such column",
            suggestion(name, schema.names()),
            None,
            name,
            file=file,
        )
        for name in cells.columns
        if name not in schema.names()
    ] + [
        Problem("this key is missing", "Add it.", None, name, file=file)
        for name in schema.key_names()
        if name not in cells.columns
    ]
    if problems:
        raise InputError(*problems)
    values = [name for name in cells.columns if name not in schema.key_names()]
    text = pl.col("printed")
    return (
        cells.select(*values, key=row_key(schema))
        .unpivot(values, index="key", variable_name="column", value_name="printed")
        .drop_nulls("printed")
        .select(
            "key",
            "column",
            printed_value=text.cast(pl.Float64),
            places=text.str.extract(r"\.(\d+)").str.len_chars().fill_null(0),
        )
    )


def read_known_differences(file: Path) -> pl.DataFrame:
    if not file.exists():
        return KnownDifferences.no_rows()
    return read_file(file, "known_differences", KnownDifferences).frame
