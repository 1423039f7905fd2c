"""Child processes that stop when their parent says so, or dies."""

import gc
import multiprocessing
import os
import shutil
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from tempfile import TemporaryDirectory
from typing import TypeVar, cast

from ratemaking_assets.records.scratch import SCRATCH, remove_scratch_if_terminated, scratch_folder

Task = TypeVar("Task")
Result = TypeVar("Result")
STOP_SECONDS = 10


@dataclass(frozen=True)
class Death:
    exit_code: int | None


@dataclass(frozen=True)
class Child:
    """The parent owns its temporary files: a killed child, or any on Windows, runs no clean-up."""

    process: BaseProcess
    scratch: TemporaryDirectory[str]

    def end(self) -> int | None:
        self.process.join(STOP_SECONDS)
        self.process.kill()
        self.process.join()
        self.scratch.cleanup()
        return self.process.exitcode


def cores() -> int:
    """The cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def across_workers(
    work: Callable[[Task], Result], tasks: Iterable[Task], workers: int
) -> Iterator[tuple[Task, Result | Death]]:
    """Each task with its result, as they finish.

    A worker takes one task at a time, so that its death loses only that task.
    The standard pools give up all tasks when one worker dies, and outlive a killed parent.
    """
    waiting = deque(tasks)
    children: dict[Connection, Child] = {}
    busy: dict[Connection, Task] = {}
    idle: list[Connection] = []
    try:
        while waiting or busy:
            while waiting and len(busy) < workers:
                pipe = idle.pop() if idle else _started(work, children)
                busy[pipe] = waiting.popleft()
                with suppress(OSError):  # a dead worker shows when its pipe is read
                    pipe.send(busy[pipe])
            for pipe in cast(list[Connection], wait(list(busy))):
                try:
                    result = pipe.recv()
                    idle.append(pipe)
                except (EOFError, OSError):
                    result = Death(children[pipe].end())
                yield busy.pop(pipe), result
    finally:
        for pipe, child in children.items():
            pipe.close()
            if pipe in busy:
                child.process.terminate()
        for child in children.values():
            child.end()


def _started(work: Callable[[Task], Result], children: dict[Connection, Child]) -> Connection:
    context = multiprocessing.get_context("spawn")  # Polars' threads do not survive a fork
    (ours, theirs), scratch = context.Pipe(), scratch_folder()
    process = context.Process(target=_serve, args=(work, theirs, gc.get_threshold(), scratch.name))
    process.start()
    children[ours] = Child(process, scratch)
    theirs.close()
    return ours


def _serve(
    work: Callable[[Task], Result], pipe: Connection, collecting: tuple[int, ...], scratch: str
) -> None:
    os.environ[SCRATCH] = scratch
    gc.set_threshold(*collecting)  # a spawned process does not inherit it
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent says when to stop
    remove_scratch_if_terminated()
    with suppress(EOFError, ConnectionError, KeyboardInterrupt):
        while True:
            pipe.send(work(pipe.recv()))
    shutil.rmtree(scratch, ignore_errors=True)  # in case the parent was killed


def run_in_own_session(work: Callable[[], None]) -> int:
    """Runs `work` in a child, and returns its exit status.

    A terminal sends Ctrl-C to every process below it. Here only `work` gets it, and can let the
    processes that it has started finish.
    """
    with scratch_folder() as scratch:
        child = multiprocessing.get_context("spawn").Process(
            target=_in_session, args=[work, scratch]
        )
        child.start()
        if hasattr(os, "setsid"):
            for number in (signal.SIGINT, signal.SIGTERM):
                signal.signal(number, lambda *_: child.terminate())
        while child.exitcode is None:
            with suppress(KeyboardInterrupt):  # on Windows, where the child gets its own
                child.join()
    return child.exitcode


def _in_session(work: Callable[[], None], scratch: str) -> None:
    def stop_with_parent() -> None:
        cast(BaseProcess, multiprocessing.parent_process()).join()
        os.kill(os.getpid(), signal.SIGTERM)

    os.environ[SCRATCH] = scratch
    if hasattr(os, "setsid"):
        os.setsid()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    threading.Thread(target=stop_with_parent, daemon=True).start()
    with suppress(KeyboardInterrupt):
        work()
