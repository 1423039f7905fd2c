"""Child processes that stop when their parent says so, or dies."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import TypeVar, cast

from ratemaking_assets.records.scratch import remove_scratch_if_terminated

Task = TypeVar("Task")
Result = TypeVar("Result")
STOP_SECONDS = 10


@dataclass(frozen=True)
class Death:
    exit_code: int | None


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
    processes: dict[Connection, BaseProcess] = {}
    busy: dict[Connection, Task] = {}
    idle: list[Connection] = []
    try:
        while waiting or busy:
            while waiting and len(busy) < workers:
                pipe = idle.pop() if idle else _started(work, processes)
                busy[pipe] = waiting.popleft()
                with suppress(OSError):  # a dead worker shows when its pipe is read
                    pipe.send(busy[pipe])
            for pipe in cast(list[Connection], wait(list(busy))):
                try:
                    result = pipe.recv()
                    idle.append(pipe)
                except (EOFError, OSError):
                    processes[pipe].join()
                    result = Death(processes[pipe].exitcode)
                yield busy.pop(pipe), result
    finally:
        for pipe, process in processes.items():
            pipe.close()
            if pipe in busy:
                process.terminate()
        for process in processes.values():
            process.join(STOP_SECONDS)
            process.kill()


def _started(
    work: Callable[[Task], Result], processes: dict[Connection, BaseProcess]
) -> Connection:
    context = multiprocessing.get_context("spawn")  # Polars' threads do not survive a fork
    ours, theirs = context.Pipe()
    processes[ours] = context.Process(target=_serve, args=(work, theirs, gc.get_threshold()))
    processes[ours].start()
    theirs.close()
    return ours


def _serve(work: Callable[[Task], Result], pipe: Connection, collecting: tuple[int, ...]) -> None:
    gc.set_threshold(*collecting)  # a spawned process does not inherit it
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent says when to stop
    remove_scratch_if_terminated()
    with suppress(EOFError, ConnectionError, KeyboardInterrupt):
        while True:
            pipe.send(work(pipe.recv()))


def run_sheltered(work: Callable[[], None]) -> int:
    """Runs `work` in a child, and returns its exit status.

    A terminal sends Ctrl-C to every process below it. Here only `work` gets it, and can let the
    processes that it has started finish.
    """
    child = multiprocessing.get_context("spawn").Process(target=_sheltered, args=[work])
    child.start()
    if hasattr(os, "setsid"):
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: child.terminate())
    while child.exitcode is None:
        with suppress(KeyboardInterrupt):  # on Windows, where the child has had its own
            child.join()
    return child.exitcode


def _sheltered(work: Callable[[], None]) -> None:
    def stop_with_parent() -> None:
        cast(BaseProcess, multiprocessing.parent_process()).join()
        os.kill(os.getpid(), signal.SIGTERM)

    if hasattr(os, "setsid"):
        os.setsid()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    threading.Thread(target=stop_with_parent, daemon=True).start()
    with suppress(KeyboardInterrupt):
        work()
