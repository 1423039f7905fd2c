"""Stores reviews without Dagster. As a script, a writer in its own process, for a test to kill."""

import json
import os
import signal
import subprocess
import sys

from ratemaking_assets.lines import open_review
from ratemaking_assets.store import Snapshot, Store
from support.reviews import ROOT, ratemaking


def commit(folder, attachments=None):
    review = open_review(folder)
    return Store().commit(Snapshot.of(review.folder), review, attachments)


def rows(query):
    result = ratemaking("sql", query, "--format", "json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def writer(folder, **orders):
    command = [sys.executable, "-m", __name__, str(folder), json.dumps(orders)]
    return subprocess.Popen(command, cwd=ROOT / "tests", stderr=subprocess.PIPE, text=True)


def write(folder, times=1, killed_at=None, largest_file=None):
    """`killed_at` is an audit event and a part of its path: the process dies just before it."""
    review = open_review(folder)
    snapshot, store = Snapshot.of(review.folder), Store()
    review.tables()

    def kill(event, arguments):
        if event == killed_at[0] and killed_at[1] in str(arguments[0]):
            os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))

    if killed_at:
        sys.addaudithook(kill)
    if largest_file:
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))
    for _ in range(times):
        store.commit(snapshot, review, {"report.pdf": bytes(200_000)})


if __name__ == "__main__":
    write(sys.argv[1], **json.loads(sys.argv[2]))
