"""Posts an alert to a webhook: as text for Slack and its kind, or as a card for Teams."""

import html
import json
import random
import re
import time
from contextlib import suppress
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from urllib.error import HTTPError
from urllib.request import HTTPRedirectHandler, Request, build_opener

from ratemaking_assets.alerts.delivery import Deadline, DeliveryError, setting

WEBHOOK, FORMAT = "RATEMAKING_ALERT_WEBHOOK", "RATEMAKING_ALERT_WEBHOOK_FORMAT"
MOST_CHARACTERS = 12_000  # well within what Slack, Mattermost and Teams accept
PATIENCE_SECONDS = 180  # of waiting for a rate limit, for one alert
TEAMS_ADDRESS = re.compile(
    r"://[^/]*\.(office|logic\.azure|powerplatform)\.(com|us)[:/]|/webhookb2/|/workflows/.+/triggers/"
)


class NoRedirects(HTTPRedirectHandler):
    """A redirected POST would be repeated as a GET without its body, and seem to succeed."""

    def redirect_request(self, *_: object) -> None:
        return None


def post(subject: str, body: str, deadline: Deadline) -> None:
    """One bad shared table fails every state at once, so a 429 is retried as it asks."""
    address = setting(WEBHOOK)
    if not address.lower().startswith(("http://", "https://")):
        raise DeliveryError(f"{WEBHOOK} must start with https:// or http://")
    formats = {"text": _text, "teams": _card}
    name = setting(FORMAT).lower() or ("teams" if TEAMS_ADDRESS.search(address) else "text")
    if name not in formats:
        raise DeliveryError(f"{FORMAT} must be one of: {', '.join(formats)}")
    payload = json.dumps(formats[name](subject, body[:MOST_CHARACTERS])).encode()
    request = Request(address, payload, {"Content-Type": "application/json"})
    give_up = time.monotonic() + PATIENCE_SECONDS
    while True:
        try:
            build_opener(NoRedirects).open(request, timeout=deadline.socket_timeout).close()
            return
        except HTTPError as error:
            wait = _seconds_to_wait(error.headers.get("Retry-After", ""))
            if error.code != HTTPStatus.TOO_MANY_REQUESTS or time.monotonic() + wait > give_up:
                raise
        deadline.restart(after=wait)
        time.sleep(wait)


def _seconds_to_wait(retry_after: str) -> float:
    """The header is a number of seconds or a date. A little more spreads out the senders."""
    asked = 1.0
    if re.fullmatch(r"\d+(\.\d+)?", retry_after.strip()):
        asked = float(retry_after)
    else:
        with suppress(ValueError):
            asked = max(parsedate_to_datetime(retry_after).timestamp() - time.time(), 0)
    return asked + random.uniform(0.05, 0.5)


def _text(subject: str, body: str) -> dict[str, object]:
    # Escaped, or a cell that reads <!channel> would notify everyone in it.
    return {"text": html.escape(f"{subject}\n{body}", quote=False)}


def _card(subject: str, body: str) -> dict[str, object]:
    """A `TextRun` is shown as it is, where a `TextBlock` would be read as Markdown."""
    runs = [{"text": subject, "weight": "Bolder"}, *({"text": line} for line in body.splitlines())]
    card = {
        "type": "AdaptiveCard",
        "$schema": "http://adaptivecards.io/schemas/adaptive-card.json",
        "version": "1.4",
        "body": [
            {"type": "RichTextBlock", "inlines": [{"type": "TextRun", **run}]} for run in runs
        ],
    }
    attachment = {"contentType": "application/vnd.microsoft.card.adaptive", "content": card}
    return {"type": "message", "attachments": [attachment]}
