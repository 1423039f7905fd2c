"""What the Dagster UI shows of a table."""

import re
from typing import Any

import dagster as dg
import polars as pl

from ratemaking_assets.analysis.display import shown_values
from ratemaking_assets.graph import Exhibit, Input, Line, Records, Review
from ratemaking_assets.graph.declarations import SETTINGS, Node
from ratemaking_assets.problems import listed
from ratemaking_assets.schemas.fields import Column, Kind, label_of
from ratemaking_assets.schemas.table import Table

PREVIEW_ROWS = 20
CELL_LENGTH = 200
Metadata = dict[str, Any]


def description(line: Line, node: Node) -> str:
    """Markdown. The lineage shows its first line."""
    paragraphs = [" ".join(node.description.split())]
    if isinstance(node, Exhibit):
        paragraphs += ["**Formula**", node.formula]
    elif derivation := line.derivations.get(node.name):
        paragraphs += ["**Where derived from records**", derivation.description, derivation.formula]
    return "\n\n".join(filter(None, paragraphs))


def definition_metadata(node: Node) -> Metadata:
    metadata: Metadata = {"title": node.title, "dagster/column_schema": column_schema(node.schema)}
    if isinstance(node, Exhibit) and node.printed_as:
        metadata["printed_as"] = node.printed_as
    return metadata


def column_schema(schema: type[Table]) -> dg.TableSchema:
    types = schema.polars_schema()
    return dg.TableSchema(
        [
            dg.TableColumn(
                column.name,
                str(types[column.name]).lower(),
                column.description,
                dg.TableColumnConstraints(
                    nullable=schema.to_schema().columns[column.name].nullable,
                    other=["key"] if column.key else [],
                ),
            )
            for column in schema.columns()
        ]
    )


def table_metadata(review: Review, name: str) -> Metadata:
    """Of one review's table. Dagster plots each number here across the partitions."""
    node, frame = review.line.nodes[name], review.table(name)
    metadata: Metadata = {}
    if isinstance(node, Input):
        metadata["source"] = _source(review, node)
    if isinstance(node, Records):
        # No preview: records name policyholders, and the event log is not the place for them.
        return {**metadata, "dagster/row_count": review.records(name).rows}
    if isinstance(node, Exhibit) and node.headline is not None and not frame.is_empty():
        figure = frame.select(node.headline).to_series()
        if figure.item() is not None:
            metadata[f"headline ({figure.name})"] = float(figure.item())
    metadata["dagster/row_count"] = frame.height
    metadata["preview"] = preview(frame, node.schema)
    return metadata


def _source(review: Review, node: Input) -> str:
    if step := review.step(node.name):
        return f"derived from records, through {', '.join(step.reads)}"
    folder = review.folder
    files = [folder.settings_file] if node.name == SETTINGS else folder.files_of(node.name)
    names = [file.relative_to(folder.path.parent).as_posix() for file in files]
    return f"supplied in {listed(names)}" if names else "not supplied"


def preview(frame: pl.DataFrame, schema: type[Table]) -> dg.MarkdownMetadataValue:
    """The first rows. Columns of the schema are in their formats, and any others as they are."""
    head = frame.head(PREVIEW_ROWS)
    known = {column.name: column for column in schema.columns()}
    labels, cells = [], []
    for values in head:
        column = known.get(values.name)
        if column is None or values.dtype.is_numeric() != column.is_number:
            column = _plain_column(values)
        labels.append(column.label)
        cells.append(shown_values(values, column))
    sides = ["--:" if dtype.is_numeric() else ":--" for dtype in head.dtypes]
    rows = [map(escaped, labels), sides, *(map(escaped, row) for row in zip(*cells, strict=True))]
    text = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    if frame.height > head.height:
        text += f"\n\nThe first {head.height} of {frame.height:,} rows."
    return dg.MetadataValue.md("No rows." if frame.is_empty() else text)


def _plain_column(values: pl.Series) -> Column:
    kind = Kind.NUMBER if values.dtype.is_numeric() else Kind.TEXT
    places = 3 if values.dtype.is_float() else 0
    return Column(kind, "", values.name, label_of(values.name), places=places)


def escaped(text: str) -> str:
    """Text that Markdown shows as it is, on one line: never a link, an image or a new cell."""
    line = " ".join(text[:CELL_LENGTH].split()) + ("…" if len(text) > CELL_LENGTH else "")
    line = re.sub(r"[\\`*_\[\]<>|~&!$]", r"\\\g<0>", line)
    # A bare address becomes a link even when escaped, unless an invisible joiner breaks it.
    return re.sub(r"(?i)(?<=:)(?=//)|(?<=www)(?=\.)|(?=@)", "\N{WORD JOINER}", line)
