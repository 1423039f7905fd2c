"""What an asset's page says of a table, whatever the review."""

import dagster as dg

from ratemaking_assets.graph import Exhibit, Line
from ratemaking_assets.graph.declarations import Node
from ratemaking_assets.orchestration.metadata.markdown import Metadata
from ratemaking_assets.schemas.table import Table


def description(line: Line, node: Node) -> str:
    """Markdown. The lineage graph shows its first line."""
    paragraphs = [" ".join(node.description.split())]
    if isinstance(node, Exhibit):
        paragraphs.append(node.formula)
    elif derivation := line.derivations.get(node.name):
        paragraphs += ["**When derived from records**", derivation.description, derivation.formula]
    return "\n\n".join(filter(None, paragraphs))


def definition_metadata(node: Node) -> Metadata:
    metadata: Metadata = {"title": node.title, "dagster/column_schema": column_schema(node.schema)}
    if isinstance(node, Exhibit) and node.printed_as:
        metadata["printed_as"] = node.printed_as
    return metadata


def column_schema(schema: type[Table]) -> dg.TableSchema:
    types, has_totals = schema.polars_schema(), schema.has_totals()
    return dg.TableSchema(
        [
            dg.TableColumn(
                column.name,
                str(types[column.name]).lower(),
                column.description,
                dg.TableColumnConstraints(
                    nullable=column.optional or has_totals, other=["key"] if column.key else []
                ),
            )
            for column in schema.columns()
        ]
    )
