"""What the webhook and the mail sender share."""

import os
import time


class DeliveryError(Exception):
    """A reason in our own words, which therefore holds no secret."""


class Deadline:
    """How long a receiver has to answer. The time that it asks us to wait does not count."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self.restart()

    def restart(self, after: float = 0) -> None:
        self._end = time.monotonic() + after + self.seconds

    @property
    def left(self) -> float:
        return self._end - time.monotonic()

    @property
    def socket_timeout(self) -> float:
        """Longer than the deadline, so that a slow receiver is always reported the same way."""
        return 2 * self.seconds


def setting(name: str) -> str:
    return os.environ.get(name, "").strip()
