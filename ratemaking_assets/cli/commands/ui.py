"""`ratemaking ui`."""

import os
import socket
import sys
from functools import partial
from pathlib import Path

import click

from ratemaking_assets.cli.options import FOLDER

LOOPBACK, PORT = "127.0.0.1", 3000


@click.command("ui")
@click.argument("folder", type=FOLDER, required=False)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    help=f"The port to listen on.  [default: {PORT}, or else a free one]",
)
def command(folder: Path | None, port: int | None) -> None:
    """Open the Dagster UI and its daemon, on this machine only.

    Each review under FOLDER is a partition. While the UI is up, a review that is new or has
    changed runs by itself, and one that fails raises an alert. By default FOLDER is ./reviews, or
    else the packaged examples. Results are kept under RATEMAKING_HOME, by default ./.ratemaking.

    \b
    Example:
      ratemaking ui reviews --port 3001
    """
    from filelock import FileLock, Timeout

    from ratemaking_assets.folders.home import HOME, home
    from ratemaking_assets.orchestration.workers import run_in_own_session

    os.environ[HOME] = str(home())
    try:
        only_daemon = FileLock(home() / "ui.lock").acquire(blocking=False)
    except Timeout:
        raise click.ClickException(f"a UI is already running on {home()}") from None
    with only_daemon, _listener(port) as listener:
        sys.exit(run_in_own_session(partial(_serve, folder, listener)))


def _serve(folder: Path | None, listener: socket.socket) -> None:
    from ratemaking_assets.folders.survey import REVIEWS, Survey, reviews_root
    from ratemaking_assets.lines import get_line
    from ratemaking_assets.orchestration.instance import damaged_databases, open_instance
    from ratemaking_assets.orchestration.ui.server import serve

    say = partial(click.echo, err=True)
    root = folder.absolute() if folder else reviews_root()
    os.environ[REVIEWS] = str(root)
    survey = Survey.of(root, get_line)
    say(f"Watching {root}. Reviews found: {len(survey.folders)}.")
    if problems := damaged_databases():
        sys.exit("\n".join(f"Error: {problem}" for problem in problems))
    with open_instance(survey.folders) as instance:
        serve(instance, listener, say)


def _listener(port: int | None) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, PORT if port is None else port))
    except OSError as error:
        if port is None:
            return socket.create_server((LOOPBACK, 0))
        cause = os.strerror(error.errno or 0)
        raise click.ClickException(f"cannot listen on port {port}: {cause}") from None
