"""The Dagster instance under the home, which many processes open at once."""

import json
import os
import re
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext, suppress
from pathlib import Path
from string import Template

import dagster as dg
from filelock import FileLock, Timeout
from sqlalchemy.exc import DatabaseError

from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.folders.home import home
from ratemaking_assets.orchestration.internals import withdraw_planned_checks
from ratemaking_assets.orchestration.partitions import dynamic_keys
from ratemaking_assets.orchestration.workers import cores
from ratemaking_assets.problems import InputError, Problem

SETTINGS_FILE = "dagster.yaml"
# Folders of lock files, one for each run in progress: of `ratemaking run`, and of the UI.
COMMAND_RUNS, LAUNCHED_RUNS = "running", "launched"
ESCAPED_RUN_STORAGE = """
# Dagster's own cannot open a path with % or ? in it.
run_storage:
  module: ratemaking_assets.orchestration.event_log
  class: RunStorage
  config:
    base_dir: ${history}
"""
DATABASE_ERRORS = (DatabaseError, sqlite3.DatabaseError)


def dagster_home() -> Path:
    return home() / "dagster"


def open_instance(folders: Iterable[ReviewFolder] = ()) -> dg.DagsterInstance:
    """With a partition for each of these reviews. Sets `DAGSTER_HOME` for child processes."""
    folder = dagster_home()
    folder.mkdir(parents=True, exist_ok=True)
    os.environ["DAGSTER_HOME"] = str(folder)
    try:
        # Neither creating the databases nor adding a partition is safe against another process.
        with FileLock(folder / "open.lock"):
            _write_settings(folder)
            instance = dg.DagsterInstance.get()
            for name, keys in dynamic_keys(folders).items():
                instance.add_dynamic_partitions(name, keys)
        fail_abandoned_runs(instance)
    except DATABASE_ERRORS:
        if problems := damaged_databases():
            raise InputError(*problems) from None
        raise
    return instance


def damaged_databases() -> list[Problem]:
    problems = []
    for file in sorted(dagster_home().rglob("*.db")):
        try:
            with closing(sqlite3.connect(file)) as database:
                [verdict] = database.execute("PRAGMA quick_check(1)").fetchone()
        except sqlite3.OperationalError:  # locked or unreadable, which is not damage
            continue
        except sqlite3.DatabaseError as error:
            verdict = str(error)
        if verdict != "ok":
            cause = f"this Dagster database is damaged ({verdict.splitlines()[-1]})"
            fix = (
                f"Stop the UI, move {dagster_home()} aside, and run again with --force."
                " Only the run history is lost: the results are in the store."
            )
            problems.append(Problem(cause, fix, file=file))
    return problems


def _write_settings(folder: Path) -> None:
    file = folder / SETTINGS_FILE
    old = file.read_text("utf-8") if file.exists() else None
    template = Template(Path(__file__).with_name(SETTINGS_FILE).read_text("utf-8"))
    text = template.substitute(cores=cores()) if old is None else old
    if re.search(r"[%?]", str(folder)) and not re.search(r"(?m)^(run_)?storage:", text):
        text += Template(ESCAPED_RUN_STORAGE).substitute(
            history=json.dumps(str(folder / "history"))
        )
    if text != old:
        draft = folder / f"{SETTINGS_FILE}.tmp"
        draft.write_text(text, "utf-8")
        draft.replace(file)


@contextmanager
def locked(run_id: str, runs: str = COMMAND_RUNS) -> Iterator[None]:
    """Holds a lock for a run in this process. The system frees it however the process ends."""
    file = dagster_home() / runs / run_id
    try:
        with FileLock(file):
            yield
    finally:
        if runs == LAUNCHED_RUNS:  # its process goes on, to record how the run ended
            file.unlink(missing_ok=True)
    file.unlink(missing_ok=True)


def watched(instance: dg.DagsterInstance, run: dg.DagsterRun) -> AbstractContextManager[None]:
    """Dagster's default launcher never notices that a run's process has died, so we do."""
    is_ours = run.remote_job_origin and Path(instance.root_directory) == dagster_home()
    if is_ours and isinstance(instance.run_launcher, dg.DefaultRunLauncher):
        return locked(run.run_id, LAUNCHED_RUNS)
    return nullcontext()


def fail_abandoned_runs(instance: dg.DagsterInstance) -> list[str]:
    """Fails runs whose process died, as they block the queue. Returns the command's live runs."""
    alive = []
    for runs in (COMMAND_RUNS, LAUNCHED_RUNS):
        for file in (dagster_home() / runs).glob("*"):
            try:
                with FileLock(file, blocking=False):
                    if (run := instance.get_run_by_id(file.name)) and not run.is_finished:
                        withdraw_planned_checks(instance, run.run_id)
                        instance.report_run_failed(run, "The process of this run ended early.")
            except Timeout:
                alive += [file.name] if runs == COMMAND_RUNS else []
            else:
                with suppress(OSError):
                    file.unlink()
    return alive
