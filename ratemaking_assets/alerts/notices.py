"""One alert for a failed review: always to a log, and to a webhook and by email where set."""

import json
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path

from filelock import FileLock

from ratemaking_assets.alerts.receivers import deliver, secrets
from ratemaking_assets.folders.home import home
from ratemaking_assets.problems import Problem

PROBLEMS_SENT = 10
ROWS_LOGGED = 1000
LOCK_SECONDS = 5


@dataclass(frozen=True)
class Alert:
    """A review that failed. A failure not caused by data is a `Problem` with only a cause."""

    line: str
    state: str
    review_date: date | str
    problems: Sequence[Problem]
    run_id: str | None = None

    @property
    def subject(self) -> str:
        return f"Review failed: {self.state} {self.line} {self.review_date}"

    @property
    def body(self) -> str:
        lines = [_described(problem) for problem in self.problems[:PROBLEMS_SENT]]
        if rest := self.problems[PROBLEMS_SENT:]:
            lines.append(f"And {len(rest):,} more: `ratemaking check` lists them all.")
        if self.run_id:
            lines.append(f"Dagster run {self.run_id}")
        return "\n".join(lines)


def send_alert(alert: Alert) -> list[str]:
    """Never raises. Returns a warning for each failed delivery."""
    # The log comes first, so that it has the alert even if the process dies while sending.
    warnings = _log(alert, "review_failed", problems=[_facts(one) for one in alert.problems])
    if undelivered := list(map(_redacted, deliver(alert.subject, _redacted(alert.body)))):
        _log(alert, "not_delivered", warnings=undelivered)
    return [*warnings, *undelivered]


def alert_log() -> Path:
    return home() / "alerts.log"


def _log(alert: Alert, event: str, **details: object) -> list[str]:
    entry = {
        "time": datetime.now(UTC).isoformat(timespec="seconds"),
        "event": event,
        "line": alert.line,
        "state": alert.state,
        "review_date": alert.review_date,
        "run_id": alert.run_id,
        **details,
    }
    log = alert_log()
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(f"{log}.lock", timeout=LOCK_SECONDS), log.open("ab+") as stream:
            # A full disk may have cut the last entry short.
            stream.seek(max(stream.seek(0, os.SEEK_END) - 1, 0))
            start = b"" if stream.read(1) in (b"", b"\n") else b"\n"
            stream.write(start + json.dumps(entry, default=str).encode() + b"\n")
    except OSError as error:
        return [f"The alert was not written to {log}: {error.strerror or error}"]
    return []


def _described(problem: Problem) -> str:
    return f"Table {problem.table}: {problem}" if problem.table and problem.file else str(problem)


def _facts(problem: Problem) -> dict[str, object]:
    return {
        "table": problem.table,
        "column": problem.column,
        "rows": problem.rows[:ROWS_LOGGED],
        "keys": dict(problem.where),
        "file": problem.file,
        "sheet": problem.sheet,
        "message": _redacted(str(problem)),
    }


def _redacted(text: str) -> str:
    """An error from a library may quote a setting, or an address with its password."""
    for secret in sorted(secrets(), key=len, reverse=True):
        text = text.replace(secret, "***")
    return re.sub(r"(://[^\s:/@]*:)[^\s/]+@", r"\1***@", text)
