"""Tables and users' text, as Markdown for the UI."""

import re
from collections.abc import Iterable
from typing import Any

import dagster as dg
import polars as pl

from ratemaking_assets.analysis.display import shown_values
from ratemaking_assets.schemas.fields import Column, Kind, label_of
from ratemaking_assets.schemas.table import Table

PREVIEW_ROWS = 20
CELL_LENGTH, MESSAGE_LENGTH = 200, 1000
Metadata = dict[str, Any]


def preview(
    frame: pl.DataFrame, schema: type[Table], most: int = PREVIEW_ROWS, link: str = ""
) -> dg.MarkdownMetadataValue:
    """The first rows, and a link to the rest if there is one."""
    if frame.is_empty():
        return dg.MetadataValue.md("No rows.")
    head = frame.head(most)
    columns = formatted(head, schema)
    sides = ["--:" if dtype.is_numeric() else ":--" for dtype in head.dtypes]
    labels = [escaped(label) for label, _ in columns]
    cells = zip(*(map(escaped, texts) for _, texts in columns), strict=True)
    text = "\n".join(f"| {' | '.join(row)} |" for row in [labels, sides, *cells])
    if frame.height > head.height:
        text += f"\n\nThe first {head.height} of {frame.height:,} rows."
        text += f" [See all rows]({link})" if link else ""
    return dg.MetadataValue.md(text)


def formatted(frame: pl.DataFrame, schema: type[Table]) -> list[tuple[str, pl.Series]]:
    """Each column's label and texts. Columns that are not in the schema get a plain format."""
    known = {column.name: column for column in schema.columns()}
    columns = []
    for values in frame:
        column = known.get(values.name)
        if column is None or values.dtype.is_numeric() != column.is_number:
            column = plain_column(values)
        columns.append((column.label, shown_values(values, column)))
    return columns


def plain_column(values: pl.Series) -> Column:
    kind = Kind.NUMBER if values.dtype.is_numeric() else Kind.TEXT
    places = 3 if values.dtype.is_float() else 0
    return Column(kind, "", values.name, label_of(values.name), places=places)


def escaped(text: str, length: int = CELL_LENGTH) -> str:
    """Text that Markdown shows as it is, on one line: never a link, an image or a new cell."""
    return inert(" ".join(text[:length].split()) + ("…" if len(text) > length else ""))


def inert(text: str) -> str:
    """An underscore within a word means nothing to Markdown, so names stay as they are."""
    text = re.sub(r"[\\`*\[\]<>|~&!$]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)
    # A bare address becomes a link even when escaped, unless an invisible joiner breaks it.
    return re.sub(r"(?i)(?<=:)(?=//)|(?<=www)(?=\.)|(?=@)", "\N{WORD JOINER}", text)


def paragraphs(lines: Iterable[str]) -> str:
    return "\n\n".join(escaped(line, MESSAGE_LENGTH) for line in lines)
