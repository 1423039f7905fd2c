"""An exhibit's chart, footnotes and column lineage, which need the review itself."""

import re
from base64 import b64encode

import dagster as dg

from ratemaking_assets.formulas import footnotes
from ratemaking_assets.formulas.lineage import column_lineage
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import SETTINGS
from ratemaking_assets.orchestration.metadata.markdown import Metadata, inert


def chart_metadata(review: Review, name: str) -> Metadata:
    """The chart of the PDF."""
    from ratemaking_assets.filing.charts.svg import chart_svg  # the definitions do not need it

    if not (svg := chart_svg(review, name)):
        return {}
    address = f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"
    return {"chart": dg.MetadataValue.md(f"![Chart]({address})")}


def formula_metadata(review: Review, name: str) -> Metadata:
    rows, line = review.rows(name), review.line

    def sources(table: str, column: str | None) -> list[dg.TableColumnDep]:
        """A setting is a row of `settings`, and a table that is read whole gives every column."""
        names = line.nodes[table].schema.names() if table in line.nodes else []
        if table == SETTINGS:
            names = ["value"]
        elif column in names:
            names = [str(column)]
        return [dg.TableColumnDep(dg.AssetKey([line.name, table]), each) for each in names]

    lineage = {
        column: list(dict.fromkeys(dep for source in found for dep in sources(*source)))
        for column, found in column_lineage(rows).items()
    }
    if not lineage:
        return {}
    # Outside the names in backticks, a footnote may quote a user's segment or code.
    notes = re.sub(
        r"(`[\w.]+`)|[^`]+|`", lambda part: part[1] or inert(part[0]), footnotes.markdown(rows)
    )
    return {
        "formulas": dg.MetadataValue.md(notes),
        "dagster/column_lineage": dg.TableColumnLineage(lineage),
    }
