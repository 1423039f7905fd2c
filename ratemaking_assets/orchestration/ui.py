"""Dagster's web server and daemon in one process, with a route for the stored reports."""

import logging
import mimetypes
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

import dagster as dg
import uvicorn
from dagster._core.workspace.context import WorkspaceProcessContext
from dagster._core.workspace.load_target import ModuleTarget
from dagster._daemon.controller import DagsterDaemonController, create_daemons_from_instance
from dagster_webserver.app import create_app_from_workspace_process_context
from starlette.middleware.trustedhost import TrustedHostMiddleware
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp

from ratemaking_assets.orchestration.assets import REPORTS_ROUTE
from ratemaking_assets.orchestration.instance import dagster_home
from ratemaking_assets.store import Store

# As in workspace.yaml, so that runs and sensors are the same ones under Dagster's own tools.
DEFINITIONS = ModuleTarget("ratemaking_assets.definitions", None, None, "ratemaking")
IN_PROGRESS = [
    dg.DagsterRunStatus.STARTING,
    dg.DagsterRunStatus.STARTED,
    dg.DagsterRunStatus.CANCELING,
]
FINISH_SECONDS = 30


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
        instance.report_run_failed(run, "The UI that launched this run ended early.")
    with WorkspaceProcessContext(instance, DEFINITIONS, code_server_log_level="ERROR") as workspace:
        # Raises now what kept the definitions from loading.
        workspace.create_request_context().get_code_location("ratemaking")
        config = uvicorn.Config(_app(workspace), log_config=None, timeout_graceful_shutdown=2)
        with suppress(KeyboardInterrupt), _daemon(workspace):
            host, port = listener.getsockname()
            say(f"The Dagster UI is at http://{host}:{port}. Press Ctrl-C to stop it.")
            uvicorn.Server(config).run([listener])
        _finish_runs(instance, say)


def _app(workspace: WorkspaceProcessContext) -> ASGIApp:
    app = create_app_from_workspace_process_context(workspace)
    app.routes.insert(0, Route(REPORTS_ROUTE + "/{key:path}/{name}", _report))
    # There is no login, so a page from elsewhere must not reach it under a name of its own.
    return TrustedHostMiddleware(app, ["127.0.0.1", "localhost"])


def _report(request: Request) -> Response:
    store, name = Store(), request.path_params["name"]
    version = store.version(request.path_params["key"])
    if version is None or name not in version.attachments:
        return PlainTextResponse("The store has no such report.", status_code=404)
    media_type = mimetypes.guess_type(name)[0] or "application/octet-stream"
    return Response(store.attachment(version, name), media_type=media_type)


@contextmanager
def _daemon(workspace: WorkspaceProcessContext) -> Iterator[None]:
    with ExitStack() as stack:
        daemons = map(stack.enter_context, create_daemons_from_instance(workspace.instance))
        stack.enter_context(DagsterDaemonController(workspace, list(daemons)))
        yield


def _launched_runs(instance: dg.DagsterInstance) -> list[dg.DagsterRun]:
    """Those in progress on this machine, but for the runs of a `ratemaking run`."""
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
