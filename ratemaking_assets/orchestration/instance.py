"""The Dagster instance under the home, which many processes open at once."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from string import Template

import dagster as dg
from filelock import FileLock, Timeout

from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.folders.home import home
from ratemaking_assets.orchestration.partitions import dynamic_keys
from ratemaking_assets.orchestration.workers import cores

SETTINGS_FILE = "dagster.yaml"


def dagster_home() -> Path:
    return home() / "dagster"


def open_instance(folders: Iterable[ReviewFolder] = ()) -> dg.DagsterInstance:
    """With a partition for each of these reviews. Sets `DAGSTER_HOME` for what it starts."""
    folder = dagster_home()
    folder.mkdir(parents=True, exist_ok=True)
    os.environ["DAGSTER_HOME"] = str(folder)
    # Neither making the databases nor adding a partition is safe against another process.
    with FileLock(folder / "open.lock"):
        if not (folder / SETTINGS_FILE).exists():
            template = Template(Path(__file__).with_name(SETTINGS_FILE).read_text("utf-8"))
            draft = folder / f"{SETTINGS_FILE}.tmp"
            draft.write_text(template.substitute(cores=cores()), "utf-8")
            draft.replace(folder / SETTINGS_FILE)
        instance = dg.DagsterInstance.get()
        for name, keys in dynamic_keys(folders).items():
            instance.add_dynamic_partitions(name, keys)
    fail_abandoned_runs(instance)
    return instance


@contextmanager
def attended(run_id: str) -> Iterator[None]:
    """Holds a lock for a run in this process. The system frees it however the process ends."""
    file = _running() / run_id
    with FileLock(file):
        yield
    file.unlink(missing_ok=True)


def fail_abandoned_runs(instance: dg.DagsterInstance) -> list[str]:
    """Fails runs whose process died, which would fill the run queue. Returns the attended."""
    alive = []
    for file in _running().glob("*"):
        try:
            with FileLock(file, blocking=False):
                if (run := instance.get_run_by_id(file.name)) and not run.is_finished:
                    instance.report_run_failed(run, "The process of this run ended early.")
        except Timeout:
            alive.append(file.name)
        else:
            with suppress(OSError):
                file.unlink()
    return alive


def _running() -> Path:
    return dagster_home() / "running"
