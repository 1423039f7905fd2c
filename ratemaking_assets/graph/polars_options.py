"""The options of Polars that a review is computed under. They belong to the whole process."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from threading import Lock

import polars as pl

NO_PARTITION = "POLARS_NO_PARTITION"
_lock, _undo = Lock(), ExitStack()
_users = 0


@contextmanager
def polars_options() -> Iterator[None]:
    """The first thread to enter sets them, and the last to leave restores the caller's."""
    global _users
    with _lock:
        if not _users:
            # pandera makes a query of each check, and the streaming engine is slow to start.
            _undo.enter_context(pl.Config(engine_affinity="in-memory"))
            # Past 1,000 rows Polars shares a group's sum between threads, and its last bit varies.
            if NO_PARTITION not in os.environ:
                os.environ[NO_PARTITION] = "1"
                _undo.callback(os.environ.pop, NO_PARTITION, None)
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if not _users:
                _undo.close()
