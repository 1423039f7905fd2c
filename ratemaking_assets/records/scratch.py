"""Temporary folders. They hold copies of an insurer's records, so none may be left behind."""

import os
import shutil
import signal
import threading
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from weakref import WeakValueDictionary

# Set by a parent process that removes the folder after its children, however they end.
SCRATCH = "RATEMAKING_SCRATCH"

_folders: WeakValueDictionary[str, TemporaryDirectory[str]] = WeakValueDictionary()
_lock = threading.RLock()


def scratch_folder() -> TemporaryDirectory[str]:
    """A folder that is removed when this object is collected."""
    with _lock:
        folder = TemporaryDirectory(
            prefix="ratemaking-", dir=os.environ.get(SCRATCH), ignore_cleanup_errors=True
        )
        _folders[folder.name] = folder
    return folder


def remove_scratch_if_terminated() -> None:
    """Python runs no clean-up when a scheduler ends it, or its terminal closes. This adds one."""
    if threading.current_thread() is not threading.main_thread():
        return
    for name in ("SIGTERM", "SIGHUP"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) is signal.SIG_DFL:
            signal.signal(number, _remove_and_end)


def _remove_and_end(number: int, _: object) -> None:
    with _lock:
        for folder in list(_folders):
            with suppress(OSError):
                # Renamed first, so that no other thread adds to it.
                shutil.rmtree(Path(folder).rename(f"{folder}-ended"))
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
