"""Dagster's SQLite event log, kept open between events.

Dagster's own makes an engine, opens the file, compiles its statement and syncs the disk for each
event, and a review has hundreds of them. The tables and their contents are unchanged.
"""

import sqlite3
from contextlib import AbstractContextManager
from functools import cached_property

import sqlalchemy
from dagster._core.event_api import EventHandlerFn
from dagster._core.storage.event_log import ConsolidatedSqliteEventLogStorage
from dagster._core.storage.event_log.polling_event_watcher import SqlPollingEventWatcher
from sqlalchemy import Connection, Engine

BUSY_SECONDS = 60


# A home's dagster.yaml names this class, so it must stay where it is.
class EventLog(ConsolidatedSqliteEventLogStorage):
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
        """Dagster asks for these at each event, to allow for a database that is not migrated."""
        tables = sqlalchemy.inspect(self._engine).get_multi_columns()
        return {name: {column["name"] for column in found} for (_, name), found in tables.items()}

    @cached_property
    def _watcher(self) -> SqlPollingEventWatcher:
        """Polls, since a write-ahead log that stays open leaves the watched file untouched."""
        return SqlPollingEventWatcher(self)

    def run_connection(self, run_id: str | None) -> AbstractContextManager[Connection]:
        return self._engine.begin()

    def index_connection(self) -> AbstractContextManager[Connection]:
        return self._engine.begin()

    def has_table(self, table_name: str) -> bool:
        return table_name in self._columns

    def _has_asset_key_col_on_connection(self, conn: Connection, column_name: str) -> bool:
        return column_name in self._columns["asset_keys"]

    def watch(self, run_id: str, cursor: str | None, callback: EventHandlerFn) -> None:
        self._watcher.watch_run(run_id, cursor, callback)

    def end_watch(self, run_id: str, handler: EventHandlerFn) -> None:
        self._watcher.unwatch_run(run_id, handler)

    def dispose(self) -> None:
        self._watcher.close()
        self._engine.dispose()


def _sync_at_checkpoints(connection: sqlite3.Connection, _record: object) -> None:
    """A killed process loses nothing. A power cut may lose the last events, but never the file."""
    connection.execute("PRAGMA synchronous = NORMAL")
