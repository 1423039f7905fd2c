"""The pages that asset metadata links to: stored reports, and all rows of a table."""

import html
import mimetypes
from collections.abc import Callable, Iterable

from starlette.requests import Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response
from starlette.routing import Route

from ratemaking_assets.analysis.display import csv_text, exported
from ratemaking_assets.lines import get_line
from ratemaking_assets.orchestration.metadata.markdown import formatted
from ratemaking_assets.orchestration.metadata.tables import REPORTS_ROUTE, TABLES_ROUTE
from ratemaking_assets.store import Store, StoreError, Version

OUT_OF_DATE = " A later run has replaced this table."
PAGE = """<!doctype html><meta charset="utf-8"><title>{title}</title>
<style>
body {{ font: 14px system-ui, sans-serif; margin: 2em }}
table {{ border-collapse: collapse; font-variant-numeric: tabular-nums }}
th, td {{ padding: .3em .8em; border-bottom: 1px solid #ddd; text-align: left }}
th {{ position: sticky; top: 0; background: #f4f4f4 }}
.number {{ text-align: right }}
</style>
<h1>{title}</h1><p>{subtitle} <a href="{csv}">Download as CSV</a></p>
<table>{rows}</table>
"""


def routes() -> list[Route]:
    pages = {REPORTS_ROUTE: _report, TABLES_ROUTE: _table}
    return [Route(route + "/{key:path}/{name}", _served(page)) for route, page in pages.items()]


def _served(
    page: Callable[[Store, Version, str], Response | None],
) -> Callable[[Request], Response]:
    def serve(request: Request) -> Response:
        try:
            store = Store()
            version = store.version(request.path_params["key"])
            response = version and page(store, version, request.path_params["name"])
        except StoreError as error:
            return PlainTextResponse(str(error), status_code=503)
        return response or PlainTextResponse("The store has no such file.", status_code=404)

    return serve


def _report(store: Store, version: Version, name: str) -> Response | None:
    if name not in version.attachments:
        return None
    media_type = mimetypes.guess_type(name)[0] or "application/octet-stream"
    return Response(store.attachment(version, name), media_type=media_type)


def _table(store: Store, version: Version, file: str) -> Response | None:
    name = file.removesuffix(".csv")
    if name not in version.tables or not (node := get_line(version.kind).nodes.get(name)):
        return None
    frame = store.table(version, name)
    if file != name:
        return Response(csv_text(exported(frame, node.schema)), media_type="text/csv")
    columns = formatted(frame, node.schema)
    sides = [' class="number"' if dtype.is_numeric() else "" for dtype in frame.dtypes]

    def row(tag: str, texts: Iterable[str]) -> str:
        cells = zip(sides, map(html.escape, texts), strict=True)
        return "<tr>" + "".join(f"<{tag}{side}>{text}</{tag}>" for side, text in cells)

    rows = [row("th", (label for label, _ in columns))]
    rows += [row("td", texts) for texts in zip(*(texts for _, texts in columns), strict=True)]
    current = store.current(version)
    age = "" if current and current.checksum(name) == version.checksum(name) else OUT_OF_DATE
    subtitle = (
        f"{version}, stored {version.stored_at:%Y-%m-%d %H:%M} UTC. {len(frame):,} rows.{age}"
    )
    texts = {"title": node.title, "subtitle": subtitle, "csv": f"{name}.csv"}
    safe = {part: html.escape(text) for part, text in texts.items()}
    return HTMLResponse(PAGE.format(rows="\n".join(rows), **safe))
