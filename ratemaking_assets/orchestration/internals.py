"""Every private Dagster name that we use. This is the file to check when Dagster is upgraded.

Each is imported on first use, so that a run does not load the web server, and a name that has
moved breaks only the feature that needs it.
"""

from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, Final

import dagster as dg
import sqlalchemy

if TYPE_CHECKING:
    from dagster._core.definitions.asset_checks.asset_check_evaluation import (
        AssetCheckEvaluationTargetMaterializationData as AssetCheckEvaluationTargetMaterializationData,  # noqa: E501
    )
    from dagster._core.definitions.data_version import (
        CachingStaleStatusResolver as CachingStaleStatusResolver,
    )
    from dagster._core.definitions.data_version import StaleCause as StaleCause
    from dagster._core.definitions.data_version import StaleCauseCategory as StaleCauseCategory
    from dagster._core.definitions.data_version import StaleStatus as StaleStatus
    from dagster._core.errors import DagsterUserCodeProcessError as DagsterUserCodeProcessError
    from dagster._core.launcher import CheckRunHealthResult as CheckRunHealthResult
    from dagster._core.launcher import WorkerStatus as WorkerStatus
    from dagster._core.storage.event_log import (
        ConsolidatedSqliteEventLogStorage as ConsolidatedSqliteEventLogStorage,
    )
    from dagster._core.storage.event_log.polling_event_watcher import (
        SqlPollingEventWatcher as SqlPollingEventWatcher,
    )
    from dagster._core.storage.runs import SqliteRunStorage as SqliteRunStorage
    from dagster._core.workspace.context import WorkspaceProcessContext as WorkspaceProcessContext
    from dagster._core.workspace.load_target import ModuleTarget as ModuleTarget
    from dagster._daemon.controller import DagsterDaemonController as DagsterDaemonController
    from dagster._daemon.controller import (
        create_daemons_from_instance as create_daemons_from_instance,
    )
    from dagster_shared.error import SerializableErrorInfo as SerializableErrorInfo

MODULES = {
    "AssetCheckEvaluationTargetMaterializationData": (
        "_core.definitions.asset_checks.asset_check_evaluation"
    ),
    "CachingStaleStatusResolver": "_core.definitions.data_version",
    "StaleCause": "_core.definitions.data_version",
    "StaleCauseCategory": "_core.definitions.data_version",
    "StaleStatus": "_core.definitions.data_version",
    "DagsterUserCodeProcessError": "_core.errors",
    "CheckRunHealthResult": "_core.launcher",
    "WorkerStatus": "_core.launcher",
    "ConsolidatedSqliteEventLogStorage": "_core.storage.event_log",
    "SqlPollingEventWatcher": "_core.storage.event_log.polling_event_watcher",
    "SqliteRunStorage": "_core.storage.runs",
    "WorkspaceProcessContext": "_core.workspace.context",
    "ModuleTarget": "_core.workspace.load_target",
    "DagsterDaemonController": "_daemon.controller",
    "create_daemons_from_instance": "_daemon.controller",
    "SerializableErrorInfo": "_utils.error",
}
SQLITE_STORAGES = (
    "_core.storage.runs.sqlite.sqlite_run_storage",
    "_core.storage.schedules.sqlite.sqlite_schedule_storage",
    "_core.storage.event_log.sqlite.consolidated_sqlite_event_log",
)
CHECK_EXECUTIONS = sqlalchemy.table(
    "asset_check_executions", sqlalchemy.column("run_id"), sqlalchemy.column("execution_status")
)

if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in MODULES:
            raise AttributeError(name)
        return getattr(import_module(f"dagster.{MODULES[name]}"), name)


def escape_sqlite_paths() -> None:
    """Dagster puts a path in its SQLite URL unescaped, so `%20` or `?` names another file."""

    def url(base_dir: str, db_name: str) -> str:
        file = Path(base_dir, f"{db_name}.db").absolute().as_posix()
        return sqlalchemy.URL.create("sqlite", database=file).render_as_string()  # type: ignore[no-untyped-call,no-any-return,unused-ignore]

    for name in SQLITE_STORAGES:
        with suppress(ImportError):
            vars(import_module(f"dagster.{name}"))["create_db_conn_string"] = url


def withdraw_planned_checks(instance: dg.DagsterInstance, run_id: str) -> None:
    """Dagster shows each check that a failed run never reached as failed.

    Without the run's row, a check shows its last result, which is for the stored review.
    """
    if connect := getattr(instance.event_log_storage, "index_connection", None):
        table = CHECK_EXECUTIONS
        is_planned = (table.c.run_id == run_id) & (table.c.execution_status == "PLANNED")
        with suppress(sqlalchemy.exc.SQLAlchemyError), connect() as connection:
            connection.execute(table.delete().where(is_planned))


def newest_materialization(instance: dg.DagsterInstance, run_id: str) -> tuple[int, float]:
    """The storage id and time of a run's latest. The public query would parse the whole event."""
    kind: Final = dg.DagsterEventType.ASSET_MATERIALIZATION
    [event] = instance.get_asset_event_summary_records(kind, run_id=run_id, limit=1)
    return event.storage_id, event.timestamp


def ping(workspace: "WorkspaceProcessContext", location: str, seconds: int) -> None:
    """Raises unless the location's code server answers."""
    server: Any = workspace.create_request_context().get_code_location(location)
    server.client.get_server_id(timeout=seconds)
