"""Sends an alert by email."""

import os
import re
import smtplib
import ssl
from contextlib import closing, suppress
from email.message import EmailMessage
from email.utils import formatdate, make_msgid

from ratemaking_assets.alerts.delivery import Deadline, DeliveryError, setting

EMAIL_TO, EMAIL_FROM = "RATEMAKING_ALERT_EMAIL_TO", "RATEMAKING_ALERT_EMAIL_FROM"
SMTP_HOST, SMTP_PORT = "RATEMAKING_SMTP_HOST", "RATEMAKING_SMTP_PORT"
SMTP_USER, SMTP_PASSWORD = "RATEMAKING_SMTP_USER", "RATEMAKING_SMTP_PASSWORD"
SMTP_SECURITY = "RATEMAKING_SMTP_SECURITY"
SMTP_PORTS = {"none": 25, "starttls": 587, "tls": 465}
RECIPIENT = re.compile(r'(?:"[^"]*"|[^,;"])+')  # Outlook separates them with semicolons


def send(subject: str, body: str, deadline: Deadline) -> None:
    recipients = [name.strip() for name in RECIPIENT.findall(setting(EMAIL_TO)) if name.strip()]
    if not (setting(SMTP_HOST) and recipients):
        raise DeliveryError(f"set both {SMTP_HOST} and {EMAIL_TO}")
    message = EmailMessage()
    message["Subject"] = subject
    message["To"] = ", ".join(recipients)
    message["From"] = setting(EMAIL_FROM) or str(message["To"].addresses[0])
    message["Date"] = formatdate(localtime=True)
    message["Message-ID"] = make_msgid(domain=message["From"].addresses[0].domain or "localhost")
    message.set_content(body.encode(errors="replace").decode())  # a path may not be valid text
    with closing(_server(deadline.socket_timeout)) as server:
        if user := setting(SMTP_USER):
            server.login(user, os.environ.get(SMTP_PASSWORD, ""))
        refused = server.send_message(message)
        with suppress(OSError):
            server.quit()
    if refused:
        raise DeliveryError(f"the server refused {', '.join(refused)}")


def _security() -> str:
    """A password is sent in the clear only if `none` is set explicitly."""
    if given := setting(SMTP_SECURITY).lower():
        return given
    if setting(SMTP_PORT) == str(SMTP_PORTS["tls"]):
        return "tls"
    return "starttls" if setting(SMTP_USER) else "none"


def _server(timeout: float) -> smtplib.SMTP:
    if (security := _security()) not in SMTP_PORTS:
        raise DeliveryError(f"{SMTP_SECURITY} must be one of: {', '.join(SMTP_PORTS)}")
    host, port = setting(SMTP_HOST), setting(SMTP_PORT) or str(SMTP_PORTS[security])
    if not port.isdecimal():
        raise DeliveryError(f"{SMTP_PORT} must be a number")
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
