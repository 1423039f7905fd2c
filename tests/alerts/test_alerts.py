"""Alerts, against a webhook and a mail server on loopback."""

import email
import email.policy
import json
import os
import socket
import ssl
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from ratemaking_assets import Problem
from ratemaking_assets.alerts import mail as mailing
from ratemaking_assets.alerts import receivers
from ratemaking_assets.alerts.notices import Alert, alert_log, send_alert

pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("ignore:Requiring AUTH while not requiring TLS"),
]
TOKEN, PASSWORD = "T0KEN-of-the-hook", "pa55word-of-the-mail"
CRASH = Alert("homeowners", "PA", "2014-09-30", [Problem("the process died")], "run-1")


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture
def webhook(monkeypatch):
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            server.times.append(time.monotonic())
            server.posts.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            with suppress(OSError):
                while server.status is None and not over.wait(0.05):
                    self.wfile.write(b"H")  # an answer that never ends, nor times out
                if server.retry_after:
                    self.send_response(429)
                    self.send_header("Retry-After", server.retry_after.pop(0))
                else:
                    self.send_response(server.status or 200, f"about {self.path}")
                self.send_header("Location", self.path)
                self.end_headers()

        def log_message(self, *_):
            pass

    over, server = threading.Event(), ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.posts, server.times, server.retry_after, server.status = [], [], [], 200
    server.address = f"http://127.0.0.1:{server.server_port}/{TOKEN}"
    monkeypatch.setenv("RATEMAKING_ALERT_WEBHOOK", server.address)
    threading.Thread(target=server.serve_forever, args=[0.01]).start()
    yield server
    over.set()
    server.shutdown()
    server.server_close()


class Inbox(list):
    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        self.append((envelope.rcpt_tos, message, session.authenticated))
        return "250 OK"

    def login(self, server, session, envelope, mechanism, given):
        return AuthResult(success=given.password == PASSWORD.encode(), handled=False)


@pytest.fixture
def mail(monkeypatch, tmp_path):
    """Starts a mail server with that security, and gives its inbox."""
    controllers = []

    def start(security="none", **settings):
        authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        authority.issue_cert("127.0.0.1").configure_cert(context)
        authority.cert_pem.write_to_path(tmp_path / "authority.pem")
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        tls = {"none": {}, "starttls": {"tls_context": context}, "tls": {"ssl_context": context}}
        inbox = Inbox()
        options = {"authenticator": inbox.login, "auth_require_tls": False, **tls[security]}
        controllers.append(Controller(inbox, "127.0.0.1", port, ready_timeout=30, **options))
        controllers[-1].start()
        for name, value in {"HOST": "127.0.0.1", "PORT": str(port), **settings}.items():
            monkeypatch.setenv(f"RATEMAKING_SMTP_{name}", value)
        monkeypatch.setenv("RATEMAKING_ALERT_EMAIL_TO", "pricing@example.com, data@example.com")
        return inbox

    yield start
    for controller in controllers:
        controller.stop()


def logged():
    text = alert_log().read_text()
    assert TOKEN not in text
    assert PASSWORD not in text
    return [json.loads(line) for line in text.splitlines()]


def assert_undelivered(warnings, reason):
    [warning] = warnings
    assert reason in warning
    failure, note = logged()
    assert (failure["event"], note["warnings"]) == ("review_failed", [warning])


def test_one_alert_names_the_place_everywhere(homeowners, webhook, mail):
    inbox = mail()
    homeowners.set("experience", "house_years", -1, segment="owners", year=2012)
    alert = Alert("homeowners", "PA", "2014-09-30", homeowners.open().problems())
    assert send_alert(alert) == []
    [entry], [post], [(recipients, message, _)] = logged(), webhook.posts, inbox
    assert (entry["state"], entry["line"], entry["review_date"]) == (
        "PA",
        "homeowners",
        "2014-09-30",
    )
    [problem] = entry["problems"]
    assert (problem["table"], problem["column"], problem["rows"]) == (
        "experience",
        "house_years",
        [4],
    )
    assert recipients == ["pricing@example.com", "data@example.com"]
    for text in (post["text"], message["Subject"] + message.get_content()):
        for words in (
            "PA homeowners 2014-09-30",
            "Table experience",
            "column house_years",
            "row 4",
        ):
            assert words in text


def test_a_flood_of_problems_is_cut_short_and_users_text_stays_text(webhook):
    problems = [Problem(f"<!channel> {number} is not allowed") for number in range(500)]
    send_alert(Alert("homeowners", "PA", "2014-09-30", problems))
    [post] = webhook.posts
    assert post["text"].count("&lt;!channel&gt;") == 10
    assert "And 490 more" in post["text"]
    assert len(logged()[0]["problems"]) == 500


@pytest.mark.parametrize("status", [302, 404, 500])
def test_a_webhook_that_refuses_is_reported(webhook, status):
    webhook.status = status
    assert_undelivered(send_alert(CRASH), f"to the webhook: it answered with status {status}")


def test_a_429_is_retried_after_the_wait_that_it_asks_for(webhook, monkeypatch):
    monkeypatch.setattr(receivers, "DEADLINE_SECONDS", 1.5)
    webhook.retry_after = ["2"]
    assert send_alert(CRASH) == []
    first, second = webhook.times
    assert second - first >= 2


def test_every_state_gets_its_alert_through_a_rate_limit(webhook):
    soon = format_datetime(datetime.now(UTC) + timedelta(seconds=1), usegmt=True)
    webhook.retry_after = [soon, "soon", "0"]
    failed = [Alert("homeowners", f"S{n}", "2014-09-30", CRASH.problems) for n in range(6)]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(send_alert, failed)) == [[]] * 6
    assert len({post["text"] for post in webhook.posts[3:]}) == len(webhook.posts) - 3 == 6


def test_a_429_that_asks_for_too_long_is_reported(webhook):
    webhook.retry_after = ["3600"]
    assert_undelivered(send_alert(CRASH), "status 429")
    assert len(webhook.posts) == 1


@pytest.mark.parametrize(
    ("path", "given"), [("", "Teams"), ("/workflows/1/triggers/manual/paths/invoke", "")]
)
def test_teams_gets_an_adaptive_card_in_which_text_stays_text(webhook, monkeypatch, path, given):
    monkeypatch.setenv("RATEMAKING_ALERT_WEBHOOK", webhook.address + path)
    monkeypatch.setenv("RATEMAKING_ALERT_WEBHOOK_FORMAT", given)
    assert send_alert(Alert("homeowners", "PA", "2014-09-30", [Problem("[a](b) is wrong")])) == []
    [attachment] = webhook.posts[0]["attachments"]
    assert attachment["contentType"] == "application/vnd.microsoft.card.adaptive"
    assert attachment["content"]["type"] == "AdaptiveCard"
    runs = [run for block in attachment["content"]["body"] for run in block["inlines"]]
    assert [(run["type"], run["text"]) for run in runs] == [
        ("TextRun", "Review failed: PA homeowners 2014-09-30"),
        ("TextRun", "[a](b) is wrong."),
    ]


@pytest.mark.parametrize(
    "given", ["a@example.com; b@example.com;", '"Lee; A" <a@example.com> ;b@example.com']
)
def test_recipients_may_be_separated_by_semicolons(mail, monkeypatch, given):
    inbox = mail()
    monkeypatch.setenv("RATEMAKING_ALERT_EMAIL_TO", given)
    assert send_alert(CRASH) == []
    assert inbox[0][0] == ["a@example.com", "b@example.com"]


def test_the_tls_port_gets_tls_from_the_start(mail, monkeypatch):
    inbox = mail("tls", USER="pricing", PASSWORD=PASSWORD)
    assert mailing.SMTP_PORTS["tls"] == 465
    monkeypatch.setitem(mailing.SMTP_PORTS, "tls", int(os.environ["RATEMAKING_SMTP_PORT"]))
    assert send_alert(CRASH) == []
    assert len(inbox) == 1


def test_a_dead_webhook_does_not_stop_the_email(webhook, mail):
    inbox = mail()
    webhook.shutdown()
    webhook.server_close()
    assert_undelivered(send_alert(CRASH), "refused")
    assert len(inbox) == 1


def test_an_answer_that_never_ends_is_not_waited_for(webhook, monkeypatch):
    webhook.status = None
    monkeypatch.setattr(receivers, "DEADLINE_SECONDS", 0.5)
    assert_undelivered(send_alert(CRASH), "no answer in 0.5 seconds")


def test_a_silent_mail_server_is_not_waited_for(mail, monkeypatch):
    monkeypatch.setattr(receivers, "DEADLINE_SECONDS", 0.5)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        mail(PORT=str(silent.getsockname()[1]))
        assert_undelivered(send_alert(CRASH), "by email: no answer")


@pytest.mark.parametrize("mistyped", ["{} and more", "<{}>"])
def test_a_mistyped_webhook_is_not_quoted(webhook, monkeypatch, mistyped):
    monkeypatch.setenv("RATEMAKING_ALERT_WEBHOOK", mistyped.format(webhook.address))
    assert_undelivered(send_alert(CRASH), "to the webhook")


def test_a_secret_in_an_error_is_masked(webhook, mail):
    inbox = mail(PASSWORD=PASSWORD)
    cause = f"{webhook.address} {PASSWORD} postgresql://dagster:{TOKEN}@database/runs"
    send_alert(Alert("homeowners", "PA", "2014-09-30", [Problem(cause)]))
    message = logged()[0]["problems"][0]["message"]
    for text in (message, webhook.posts[0]["text"], inbox[0][1].get_content()):
        assert "*** *** postgresql://dagster:***@database/runs" in text


@pytest.mark.parametrize(("security", "settings"), [("starttls", {}), ("tls", {"SECURITY": "tls"})])
def test_a_login_goes_over_tls(mail, security, settings):
    inbox = mail(security, USER="pricing", PASSWORD=PASSWORD, **settings)
    assert send_alert(CRASH) == []
    [(_, message, is_logged_in)] = inbox
    assert is_logged_in
    assert "Dagster run run-1" in message.get_content()


@pytest.mark.parametrize(
    ("security", "settings", "reason"),
    [
        ("none", {"USER": "pricing", "PASSWORD": PASSWORD}, "does not offer STARTTLS"),
        ("starttls", {"USER": "pricing", "PASSWORD": f"not-{PASSWORD}"}, "code 535"),
        ("none", {"PORT": "smtp"}, "RATEMAKING_SMTP_PORT must be a number"),
        ("none", {"SECURITY": "ssl"}, "must be one of: none, starttls, tls"),
        ("none", {"HOST": ""}, "set both"),
    ],
)
def test_mail_that_cannot_go_says_why(mail, security, settings, reason):
    inbox = mail(security, **settings)
    assert_undelivered(send_alert(CRASH), reason)
    assert not inbox


def test_an_untrusted_mail_server_gets_no_password(mail, monkeypatch):
    mail("starttls", USER="pricing", PASSWORD=PASSWORD)
    monkeypatch.delenv("SSL_CERT_FILE")
    assert_undelivered(send_alert(CRASH), "certificate is not trusted")


def test_a_log_that_cannot_be_written_does_not_stop_the_webhook(webhook):
    alert_log().mkdir(parents=True)
    [warning] = send_alert(CRASH)
    assert "not written to" in warning
    assert len(webhook.posts) == 1


def test_each_entry_is_a_whole_line_even_after_a_torn_one(home):
    home.mkdir()
    alert_log().write_text('{"time": "20')
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(send_alert, [CRASH] * 12)) == [[]] * 12
    _, *lines = alert_log().read_text().splitlines()
    assert [json.loads(line)["run_id"] for line in lines] == ["run-1"] * 12
