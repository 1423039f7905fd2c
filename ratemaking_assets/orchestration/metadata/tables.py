"""What each materialization shows. All of it comes from the stored version."""

from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

import dagster as dg
import polars as pl

from ratemaking_assets.graph import Exhibit, Input
from ratemaking_assets.graph.declarations import Node
from ratemaking_assets.orchestration.metadata.headlines import headline
from ratemaking_assets.orchestration.metadata.markdown import (
    MESSAGE_LENGTH,
    PREVIEW_ROWS,
    Metadata,
    escaped,
    preview,
)
from ratemaking_assets.problems import listed
from ratemaking_assets.store import Store, Version
from ratemaking_assets.store.warnings import StoredWarning, unacknowledged

# A browser follows no link from a page to a file, so `ratemaking ui` serves these.
REPORTS_ROUTE, TABLES_ROUTE = "/reports", "/tables"


def table_metadata(version: Version, node: Node, frame: pl.DataFrame) -> Metadata:
    metadata: Metadata = {}
    if isinstance(node, Input):
        metadata["source"] = _source(version, node.name, len(frame))
    if isinstance(node, Exhibit) and node.headline is not None:
        metadata |= headline(node.headline, frame, node.schema)
    link = quote(f"{TABLES_ROUTE}/{version.key}/{node.name}")
    metadata["dagster/row_count"] = len(frame)
    metadata["preview"] = preview(frame, node.schema, link=link)
    if len(frame) > PREVIEW_ROWS:
        metadata["all_rows"] = dg.MetadataValue.url(link)
    return metadata


def records_metadata(version: Version, name: str) -> Metadata:
    """No preview: records name policyholders, who do not belong in the event log."""
    rows = version.record_rows.get(name, 0)
    return {"source": _source(version, name, rows), "dagster/row_count": rows}


def review_metadata(store: Store, version: Version, warnings: Sequence[StoredWarning]) -> Metadata:
    texts = [f"- {escaped(one.text, MESSAGE_LENGTH)}" for one in unacknowledged(warnings)]
    return {
        "open_warnings": len(texts),
        "acknowledged_warnings": len(warnings) - len(texts),
        "warnings": dg.MetadataValue.md("\n".join(texts) or "None."),
        "stored_in": dg.MetadataValue.path(store.address(version)),
    }


def report_metadata(store: Store, version: Version) -> Metadata:
    links: Metadata = {}
    for name in version.attachments:
        edition = "filing_" if Path(name).stem.endswith("-filing") else ""
        url = dg.MetadataValue.url(quote(f"{REPORTS_ROUTE}/{version.key}/{name}"))
        links[edition + Path(name).suffix[1:]] = url
    return {**links, "stored_in": dg.MetadataValue.path(store.address(version))}


def _source(version: Version, table: str, rows: int) -> str:
    if files := [file.file for file in version.inputs if file.table == table]:
        return f"supplied in {listed(files)}"
    return "derived from records" if rows else "not supplied"
