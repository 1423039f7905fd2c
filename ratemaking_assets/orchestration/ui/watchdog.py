"""Keeps the code server alive, and names folders that need attention, while the UI is up."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ratemaking_assets.folders.survey import Survey, reviews_root
from ratemaking_assets.lines import get_line
from ratemaking_assets.orchestration.instance import fail_abandoned_runs
from ratemaking_assets.orchestration.internals import WorkspaceProcessContext, ping

INTERVAL_SECONDS = 5
ANSWER_SECONDS = 30  # a busy machine may be slow to answer
LONGEST_PAUSE_SECONDS = 300  # between attempts to load definitions that fail


class Watchdog:
    def __init__(
        self, workspace: WorkspaceProcessContext, location: str, say: Callable[[str], None]
    ) -> None:
        self.workspace, self.location, self.say = workspace, location, say
        self.named: set[str] = set()

    @contextmanager
    def running(self) -> Iterator[None]:
        self.name_folders()
        stop = threading.Event()
        thread = threading.Thread(target=self._watch, args=[stop], daemon=True)
        thread.start()
        try:
            yield
        finally:
            stop.set()
            thread.join(ANSWER_SECONDS)

    def name_folders(self) -> None:
        """Each problem is printed once, unless it goes away and comes back."""
        problems = set(map(str, Survey.of(reviews_root(), get_line).problems))
        for problem in sorted(problems - self.named):
            self.say(f"Warning: {problem}")
        self.named = problems

    def _watch(self, stop: threading.Event) -> None:
        pause = INTERVAL_SECONDS
        while not stop.wait(pause):
            try:
                is_up = self._answers() or self._restart()
                pause = INTERVAL_SECONDS if is_up else min(2 * pause, LONGEST_PAUSE_SECONDS)
                fail_abandoned_runs(self.workspace.instance)
                self.name_folders()
            except Exception:  # this thread must outlive any error
                logging.getLogger(__name__).exception("The watchdog will try again.")

    def _answers(self) -> bool:
        try:
            ping(self.workspace, self.location, ANSWER_SECONDS)
        except Exception:  # it is unreachable, or its definitions did not load
            return False
        return True

    def _restart(self) -> bool:
        """The server exits after 45 seconds without a heartbeat, as when a laptop sleeps."""
        self.workspace.reload_code_location(self.location)
        is_up = self._answers()
        outcome = "was restarted" if is_up else "did not restart: see Deployment in the UI"
        self.say(f"The code server had stopped, and {outcome}.")
        return is_up
