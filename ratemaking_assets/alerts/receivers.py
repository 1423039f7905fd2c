"""Delivers a message to the webhook and the mail server that the environment names."""

import html
import json
import os
import smtplib
import ssl
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from urllib.error import HTTPError, URLError
from urllib.request import HTTPRedirectHandler, Request, build_opener

WEBHOOK = "RATEMAKING_ALERT_WEBHOOK"
EMAIL_TO, EMAIL_FROM = "RATEMAKING_ALERT_EMAIL_TO", "RATEMAKING_ALERT_EMAIL_FROM"
SMTP_HOST, SMTP_PORT = "RATEMAKING_SMTP_HOST", "RATEMAKING_SMTP_PORT"
SMTP_USER, SMTP_PASSWORD = "RATEMAKING_SMTP_USER", "RATEMAKING_SMTP_PASSWORD"
SMTP_SECURITY = "RATEMAKING_SMTP_SECURITY"
SMTP_PORTS = {"none": 25, "starttls": 587, "tls": 465}
DEADLINE_SECONDS = 5.0
WEBHOOK_CHARACTERS = 12_000  # well within what Slack and Mattermost take


class DeliveryError(Exception):
    """A reason in our own words, which therefore holds no secret."""


class NoRedirects(HTTPRedirectHandler):
    """A redirected POST would be repeated as a GET without its body, and seem to succeed."""

    def redirect_request(self, *_: object) -> None:
        return None


def deliver(subject: str, body: str) -> list[str]:
    """Sends to all receivers at once, and says which of them did not take the message."""
    senders: dict[str, Callable[[str, str], None]] = {}
    if _setting(WEBHOOK):
        senders["to the webhook"] = _post
    if _setting(SMTP_HOST) or _setting(EMAIL_TO):
        senders["by email"] = _mail
    reasons = dict.fromkeys(senders, f"no answer in {DEADLINE_SECONDS:g} seconds")

    def attempt(way: str) -> None:
        try:
            senders[way](subject, body)
            reasons[way] = ""
        except Exception as error:  # nothing may hide the failure that is being reported
            reasons[way] = _reason(error)

    # A socket's timeout covers neither a name lookup nor an answer that trickles in.
    threads = [threading.Thread(target=attempt, args=[way], daemon=True) for way in senders]
    deadline = time.monotonic() + DEADLINE_SECONDS
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(deadline - time.monotonic())
    return [f"The alert was not sent {way}: {why}" for way, why in reasons.items() if why]


def secrets() -> list[str]:
    names = (WEBHOOK, SMTP_PASSWORD, "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN")
    return [secret for secret in map(_setting, names) if secret]


def _post(subject: str, body: str) -> None:
    address = _setting(WEBHOOK)
    if not address.lower().startswith(("http://", "https://")):
        raise DeliveryError(f"{WEBHOOK} must start with https:// or http://")
    # Escaped, or a cell that reads <!channel> would call everyone in it.
    text = html.escape(f"{subject}\n{body}"[:WEBHOOK_CHARACTERS], quote=False)
    payload = json.dumps({"text": text}).encode()
    request = Request(address, payload, {"Content-Type": "application/json"})
    build_opener(NoRedirects).open(request, timeout=2 * DEADLINE_SECONDS).close()


def _mail(subject: str, body: str) -> None:
    if not (_setting(SMTP_HOST) and _setting(EMAIL_TO)):
        raise DeliveryError(f"set both {SMTP_HOST} and {EMAIL_TO}")
    message = EmailMessage()
    message["Subject"] = subject
    message["To"] = _setting(EMAIL_TO)
    message["From"] = _setting(EMAIL_FROM) or str(message["To"].addresses[0])
    message["Date"] = formatdate(localtime=True)
    message["Message-ID"] = make_msgid(domain=message["From"].addresses[0].domain or "localhost")
    message.set_content(body.encode(errors="replace").decode())  # a path may not be valid text
    with closing(_mail_server()) as server:
        if user := _setting(SMTP_USER):
            server.login(user, os.environ.get(SMTP_PASSWORD, ""))
        refused = server.send_message(message)
        with suppress(OSError):
            server.quit()
    if refused:
        raise DeliveryError(f"the server refused {', '.join(refused)}")


def _mail_server() -> smtplib.SMTP:
    # A password goes in the clear only where that is asked for by name.
    security = _setting(SMTP_SECURITY).lower() or ("starttls" if _setting(SMTP_USER) else "none")
    if security not in SMTP_PORTS:
        raise DeliveryError(f"{SMTP_SECURITY} must be one of: {', '.join(SMTP_PORTS)}")
    port = _setting(SMTP_PORT) or str(SMTP_PORTS[security])
    if not port.isdecimal():
        raise DeliveryError(f"{SMTP_PORT} must be a number")
    host, timeout = _setting(SMTP_HOST), 2 * DEADLINE_SECONDS
    if security == "tls":
        context = ssl.create_default_context()
        return smtplib.SMTP_SSL(host, int(port), timeout=timeout, context=context)
    server = smtplib.SMTP(host, int(port), timeout=timeout)
    if security == "starttls":
        try:
            server.starttls(context=ssl.create_default_context())
        except OSError:
            server.close()
            raise
    return server


def _reason(error: BaseException) -> str:
    """Never a library's or a server's own text, which may quote the address or the password."""
    match error:
        case DeliveryError():
            return str(error)
        case HTTPError():
            return f"it answered with status {error.code}"
        case URLError(reason=BaseException() as cause):
            return _reason(cause)
        case smtplib.SMTPResponseException():
            return f"the server answered with code {error.smtp_code}"
        case smtplib.SMTPNotSupportedError():
            return f"the server does not offer STARTTLS or a login: look at {SMTP_SECURITY}"
        case ssl.SSLCertVerificationError():
            return "its certificate is not trusted"
        case OSError(strerror=str() as cause):
            return cause
        case _:
            return type(error).__name__


def _setting(name: str) -> str:
    return os.environ.get(name, "").strip()
