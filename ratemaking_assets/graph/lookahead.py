"""A second thread, which makes tables before their turn while the first waits for DuckDB."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from importlib import import_module
from typing import Self

import polars as pl

Work = Callable[[], pl.DataFrame]


class Lookahead:
    """Results and faults are taken up in the caller's order, so timing changes no outcome."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, "lookahead")
        self._started: dict[str, Future[pl.DataFrame]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._thread.shutdown(cancel_futures=True)

    def start(self, name: str, work: Work) -> None:
        if name not in self._started:
            # While pyarrow is being imported, a half-made class of its own passes any sequence
            # for a Mapping. Python would remember that answer, and Polars then fails on text.
            import_module("pyarrow")
            self._started[name] = self._thread.submit(work)

    def result(self, name: str, work: Work) -> pl.DataFrame:
        """That of the work which was started under this name, or else of `work`, done now."""
        return self._started[name].result() if name in self._started else work()
