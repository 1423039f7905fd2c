"""Frames that stand in for a review's input tables, read by the same rules as files."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from ratemaking_assets.graph import Review
from ratemaking_assets.problems import InputError, Problem, listed, suggestion
from ratemaking_assets.readers.tables import read_file
from ratemaking_assets.readers.triangles import TriangleLayout


def given_table(review: Review, name: str, frame: object) -> pl.DataFrame:
    """`frame` is anything that Polars takes for one. Its amounts are cumulative, in dollars."""
    line = review.line
    tables = [each for each in line.inputs if each not in line.records]
    if name not in tables:
        cause = f"{name} is not an input table, so a frame cannot stand in for it"
        raise InputError(Problem(cause, suggestion(name, tables)))
    with TemporaryDirectory() as folder:
        file = Path(folder, f"{name}.parquet")
        pl.DataFrame(frame).write_parquet(file)  # type: ignore[arg-type]
        layout = TriangleLayout(review.folder.review_date)
        try:
            read = read_file(file, name, line.inputs[name].schema, layout)
        except InputError as error:
            raise InputError(
                *(replace(of, file=None, table=name) for of in error.problems)
            ) from None
    if read.ignored:
        cause = f"it has no column {listed(read.ignored)}"
        raise InputError(Problem(cause, "Rename it, or drop it.", name))
    return read.frame
