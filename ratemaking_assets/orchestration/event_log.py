"""Dagster's SQLite event log, kept open between events.

For each event, Dagster's own creates an engine, opens the file, compiles its statement and syncs
the disk, and a review has hundreds of events. The tables and their contents are the same.
A home's dagster.yaml names `EventLog` and `RunStorage`, so they must stay in this module.
"""

import inspect
import sqlite3
from contextlib import AbstractContextManager
from functools import cached_property
from typing import Any

import sqlalchemy
from sqlalchemy import Connection, Engine

from ratemaking_assets.orchestration import internals
from ratemaking_assets.orchestration.internals import ConsolidatedSqliteEventLogStorage

BUSY_SECONDS = 60


class OpenEventLog(ConsolidatedSqliteEventLogStorage):
    @cached_property
    def _engine(self) -> Engine:
        url = sqlalchemy.URL.create("sqlite", database=self.get_db_path())  # type: ignore[no-untyped-call]
        engine = sqlalchemy.create_engine(
            url, connect_args={"timeout": BUSY_SECONDS}, max_overflow=-1
        )
        sqlalchemy.event.listen(engine, "connect", _sync_at_checkpoints)
        return engine

    @cached_property
    def _columns(self) -> dict[str, set[str]]:
        """Dagster asks for these at each event, in case the database is not migrated."""
        tables = sqlalchemy.inspect(self._engine).get_multi_columns()
        return {name: {column["name"] for column in found} for (_, name), found in tables.items()}

    @cached_property
    def _watcher(self) -> "internals.SqlPollingEventWatcher":
        """Polls, since a write-ahead log that stays open leaves the watched file untouched."""
        return internals.SqlPollingEventWatcher(self)

    def run_connection(self, run_id: str | None) -> AbstractContextManager[Connection]:
        return self._engine.begin()

    def index_connection(self) -> AbstractContextManager[Connection]:
        return self._engine.begin()

    def has_table(self, table_name: str) -> bool:
        return table_name in self._columns

    def _has_asset_key_col_on_connection(self, conn: Connection, column_name: str) -> bool:
        return column_name in self._columns["asset_keys"]

    def watch(self, run_id: str, cursor: str | None, callback: Any) -> None:
        self._watcher.watch_run(run_id, cursor, callback)

    def end_watch(self, run_id: str, handler: Any) -> None:
        self._watcher.unwatch_run(run_id, handler)

    def dispose(self) -> None:
        self._watcher.close()
        self._engine.dispose()


def _sync_at_checkpoints(connection: sqlite3.Connection, _record: object) -> None:
    """A killed process loses nothing. A power cut may lose the last events, but never the file."""
    connection.execute("PRAGMA synchronous = NORMAL")


def fitting_event_log() -> type[ConsolidatedSqliteEventLogStorage]:
    """Ours if the installed Dagster has all that it overrides and calls, or else the stock one."""
    stock = ConsolidatedSqliteEventLogStorage
    try:
        watcher = internals.SqlPollingEventWatcher
        fits = all(hasattr(watcher, name) for name in ("watch_run", "unwatch_run", "close"))
        fits &= hasattr(stock, "get_db_path") and all(
            _parameters(method) == _parameters(getattr(stock, name))
            for name, method in vars(OpenEventLog).items()
            if inspect.isfunction(method)
        )
    except (ImportError, AttributeError):
        fits = False
    return OpenEventLog if fits else stock


def _parameters(method: Any) -> list[str]:
    return list(inspect.signature(method).parameters)


# Dagster opens the run storage first, so naming it here gets its path escaped as well.
internals.escape_sqlite_paths()
EventLog, RunStorage = fitting_event_log(), internals.SqliteRunStorage
