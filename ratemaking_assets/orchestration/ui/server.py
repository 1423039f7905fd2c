"""Dagster's web server and daemon in one process, with our pages and a watchdog."""

import logging
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

import dagster as dg
import uvicorn
from dagster_webserver.app import create_app_from_workspace_process_context
from starlette.middleware.trustedhost import TrustedHostMiddleware
from starlette.types import ASGIApp

from ratemaking_assets.orchestration.instance import dagster_home
from ratemaking_assets.orchestration.internals import (
    DagsterDaemonController,
    ModuleTarget,
    WorkspaceProcessContext,
    create_daemons_from_instance,
    withdraw_planned_checks,
)
from ratemaking_assets.orchestration.ui.pages import routes
from ratemaking_assets.orchestration.ui.staleness import Staleness
from ratemaking_assets.orchestration.ui.watchdog import Watchdog

# As in workspace.yaml, so that runs and sensors are the same ones under Dagster's own tools.
LOCATION = "ratemaking"
DEFINITIONS = ModuleTarget("ratemaking_assets.definitions", None, None, LOCATION)
IN_PROGRESS = [
    dg.DagsterRunStatus.STARTING,
    dg.DagsterRunStatus.STARTED,
    dg.DagsterRunStatus.CANCELING,
]
FINISH_SECONDS = 30


class Workspace(WorkspaceProcessContext):
    def create_request_context(self, source: object | None = None) -> Any:
        context = super().create_request_context(source)
        vars(context)["stale_status_loader"] = Staleness(context.stale_status_loader, self.instance)
        return context


def serve(
    instance: dg.DagsterInstance, listener: socket.socket, say: Callable[[str], None]
) -> None:
    """Until interrupted. One code server loads the definitions for the pages and the daemon."""
    logging.basicConfig(
        filename=dagster_home() / "ui.log",
        filemode="w",
        level=logging.WARNING,
        format="%(asctime)s %(name)s %(message)s",
    )
    for run in _launched_runs(instance):
        withdraw_planned_checks(instance, run.run_id)
        instance.report_run_failed(run, "The UI that launched this run ended early.")
    with Workspace(instance, DEFINITIONS, code_server_log_level="ERROR") as workspace:
        # Raises the error if the definitions did not load.
        workspace.create_request_context().get_code_location(LOCATION)
        config = uvicorn.Config(_app(workspace), log_config=None, timeout_graceful_shutdown=2)
        watchdog = Watchdog(workspace, LOCATION, say)
        with suppress(KeyboardInterrupt), _daemon(workspace), watchdog.running():
            host, port = listener.getsockname()
            say(f"The Dagster UI is at http://{host}:{port}. Press Ctrl-C to stop it.")
            uvicorn.Server(config).run([listener])
        _finish_runs(instance, say)


def _app(workspace: WorkspaceProcessContext) -> ASGIApp:
    app = create_app_from_workspace_process_context(workspace)
    app.routes[:0] = routes()
    # There is no login, so another site must not reach it through its own host name.
    return TrustedHostMiddleware(app, ["127.0.0.1", "localhost"])


@contextmanager
def _daemon(workspace: WorkspaceProcessContext) -> Iterator[None]:
    with ExitStack() as stack:
        daemons = map(stack.enter_context, create_daemons_from_instance(workspace.instance))
        stack.enter_context(DagsterDaemonController(workspace, list(daemons)))
        yield


def _launched_runs(instance: dg.DagsterInstance) -> list[dg.DagsterRun]:
    """Those in progress on this machine, except the runs of `ratemaking run`."""
    if not isinstance(instance.run_launcher, dg.DefaultRunLauncher):
        return []
    runs = instance.get_runs(dg.RunsFilter(statuses=IN_PROGRESS))
    return [run for run in runs if run.remote_job_origin]


def _finish_runs(instance: dg.DagsterInstance, say: Callable[[str], None]) -> None:
    """Queued runs stay queued for the next start."""
    deadline = time.monotonic() + FINISH_SECONDS
    if _launched_runs(instance):
        say("Waiting for the runs in progress. Press Ctrl-C again to cancel them.")
    with suppress(KeyboardInterrupt):
        while _launched_runs(instance) and time.monotonic() < deadline:
            time.sleep(0.2)
    for run in _launched_runs(instance):
        instance.run_launcher.terminate(run.run_id)
