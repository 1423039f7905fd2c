"""Looks up a limit in a table, which may write it as `35000` or as `35/35`."""

import polars as pl

from ratemaking_assets.formulas import Rows, opaque
from ratemaking_assets.lines.personal_auto.inputs.limits import LIMIT
from ratemaking_assets.methods.limits import as_split
from ratemaking_assets.schemas.fields import label_of


def at_limit(table: Rows, column: str, *by: str) -> Rows:
    """The table at the split limit in the reading row's `column`, within its keys `by`."""
    written = table.frame.select(
        pl.concat_str(*by, as_split(LIMIT), separator="|").alias("_"), LIMIT
    )
    wanted = pl.concat_str(*by, column, separator="|")
    spelling = wanted.replace_strict(*written, default=None, return_dtype=pl.String)
    return table.at(limit=opaque(spelling, column)).where(
        called=f"at the {label_of(column).lower()}"
    )
