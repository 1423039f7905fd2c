"""Where a review's run spends its time, with this event log and with Dagster's default one."""

import argparse
import os
import tempfile
import time
from collections import Counter
from contextlib import ExitStack
from pathlib import Path
from unittest.mock import patch

from dagster import DagsterInstance

from ratemaking_assets.folders.folder import EXAMPLES, find_review
from ratemaking_assets.graph import Review
from ratemaking_assets.lines import line_names
from ratemaking_assets.orchestration import recording, step
from ratemaking_assets.orchestration.instance import open_instance
from ratemaking_assets.orchestration.runner import run_review
from ratemaking_assets.store import Store

EVENTS = "writing events"
PARTS = {
    "exhibits and schemas": (Review, "problems"),
    "PDF and workbook": (step, "_package"),
    "store": (Store, "commit"),
    "previews": (recording.Partition, "metadata"),
    EVENTS: (DagsterInstance, "handle_new_event"),
}


class Clock:
    """Times each part, counting a call from one part to another to the first."""

    def __init__(self) -> None:
        self.seconds: Counter[str] = Counter()
        self.calls: Counter[str] = Counter()
        self.is_running = False

    def timed(self, part: str, function):
        def call(*arguments, **options):
            if self.is_running:
                return function(*arguments, **options)
            self.is_running, start = True, time.perf_counter()
            try:
                return function(*arguments, **options)
            finally:
                self.is_running = False
                self.seconds[part] += time.perf_counter() - start
                self.calls[part] += 1

        return call


def profile(line: str, instance: DagsterInstance) -> str:
    folder, clock = find_review(EXAMPLES / line), Clock()
    run_review(folder, instance)  # imports, and builds the job and the schemas
    with ExitStack() as stack:
        for part, (owner, name) in PARTS.items():
            stack.enter_context(patch.object(owner, name, clock.timed(part, getattr(owner, name))))
        start = time.perf_counter()
        assert not run_review(folder, instance).problems
        total = time.perf_counter() - start
    parts = {**clock.seconds, "the rest of Dagster": total - clock.seconds.total()}
    events = clock.calls[EVENTS]
    return (
        f"{total:.2f} s, {events} events of {1000 * parts[EVENTS] / events:.1f} ms\n  "
        + ", ".join(f"{part} {seconds:.2f} s" for part, seconds in parts.items())
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--line", action="append", choices=line_names())
    os.environ.pop("RATEMAKING_STORE", None)
    for line in parser.parse_args().line or line_names():
        for event_log in ("this", "the default"):
            with tempfile.TemporaryDirectory() as home:
                os.environ["RATEMAKING_HOME"] = home
                if event_log != "this":
                    Path(home, "dagster").mkdir()
                    Path(home, "dagster/dagster.yaml").write_text("telemetry:\n  enabled: false\n")
                with open_instance([find_review(EXAMPLES / line)]) as instance:
                    print(f"{line}, {event_log} event log: {profile(line, instance)}")


if __name__ == "__main__":
    main()
