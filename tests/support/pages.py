"""Requests to the pages that `ratemaking ui` adds, without starting a server."""

import asyncio
from urllib.parse import unquote

from starlette.applications import Starlette

from ratemaking_assets.orchestration.ui.pages import routes


def page_at(link):
    """The status and the body."""
    sent = []

    async def send(message):
        sent.append(message)

    scope = {"type": "http", "method": "GET", "path": unquote(link), "headers": []}
    asyncio.run(Starlette(routes=routes())(scope, None, send))
    return sent[0]["status"], sent[1]["body"].decode()
