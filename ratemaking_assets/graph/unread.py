"""The warning that every line has on columns of its supplied tables that are passed over."""

from __future__ import annotations

from typing import TYPE_CHECKING

import polars as pl

from ratemaking_assets.graph.declarations import SUMMARY, caution

if TYPE_CHECKING:
    from ratemaking_assets.graph.review import Review


@caution(SUMMARY)
def tables_have_unread_columns(review: Review) -> pl.DataFrame:
    """Some columns of the supplied tables are not read, because the format has no such heading."""
    rows = [
        (supplied.file.name, name, ", ".join(supplied.ignored))
        for name in review.line.inputs
        if (supplied := review.supplied.get(name)) and supplied.ignored
    ]
    return pl.DataFrame(rows, dict.fromkeys(["file", "table", "headings"], pl.String), orient="row")
