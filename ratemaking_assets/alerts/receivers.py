"""Delivers a message to the webhook and the mail server that the environment names."""

import smtplib
import ssl
import threading
from collections.abc import Callable
from urllib.error import HTTPError, URLError

from ratemaking_assets.alerts import mail, webhook
from ratemaking_assets.alerts.delivery import Deadline, DeliveryError, setting

DEADLINE_SECONDS = 5.0


def deliver(subject: str, body: str) -> list[str]:
    """Sends to all receivers at once, and says which of them did not accept the message."""
    senders: dict[str, Callable[[str, str, Deadline], None]] = {}
    if setting(webhook.WEBHOOK):
        senders["to the webhook"] = webhook.post
    if setting(mail.SMTP_HOST) or setting(mail.EMAIL_TO):
        senders["by email"] = mail.send
    reasons = dict.fromkeys(senders, f"no answer in {DEADLINE_SECONDS:g} seconds")
    deadlines = {way: Deadline(DEADLINE_SECONDS) for way in senders}

    def attempt(way: str) -> None:
        try:
            senders[way](subject, body, deadlines[way])
            reasons[way] = ""
        except Exception as error:  # nothing may hide the failure that is being reported
            reasons[way] = _reason(error)

    # A socket's timeout covers neither a name lookup nor an answer that trickles in.
    threads = {way: threading.Thread(target=attempt, args=[way], daemon=True) for way in senders}
    for thread in threads.values():
        thread.start()
    for way, thread in threads.items():
        while thread.is_alive() and (left := deadlines[way].left) > 0:
            thread.join(left)
    return [f"The alert was not sent {way}: {why}" for way, why in reasons.items() if why]


def secrets() -> list[str]:
    names = (webhook.WEBHOOK, mail.SMTP_PASSWORD, "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN")
    return [secret for secret in map(setting, names) if secret]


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
            return f"the server does not offer STARTTLS or a login: check {mail.SMTP_SECURITY}"
        case ssl.SSLCertVerificationError():
            return "its certificate is not trusted"
        case OSError(strerror=str() as cause):
            return cause
        case _:
            return type(error).__name__
