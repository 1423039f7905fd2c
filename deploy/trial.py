"""Starts a whole cluster on loopback, kills a worker in a backfill, and checks what is stored.

It needs Debian's postgresql and redis-server, and the extras `cluster` and `dev`.
"""

import argparse
import json
import os
import shutil
import signal
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any
from urllib.request import Request, urlopen

import dagster as dg
import polars as pl
from dagster_celery.tags import DAGSTER_CELERY_TASK_ID_TAG
from loopback import HOST, Loopback, TrialError

from ratemaking_assets.folders.folder import EXAMPLES, ReviewFolder, find_reviews
from ratemaking_assets.orchestration.partitions import PARTITION_TAG, dynamic_keys, partition_key
from ratemaking_assets.store import Store

STATES = ["OH", "NY", "NJ", "MD", "DE", "VA", "WV", "KY"]
WORKERS = ["first", "second"]
REPOSITORY = {"repositoryLocationName": "ratemaking", "repositoryName": "__repository__"}
FIND_SENSOR = """query($sensor: SensorSelector!) {
    sensorOrError(sensorSelector: $sensor) { ... on Sensor { sensorState { id } } } }"""
STOP_SENSOR = "mutation($id: String) { stopSensor(id: $id) { __typename } }"
START_SENSOR = """mutation($sensor: SensorSelector!) {
    startSensor(sensorSelector: $sensor) { __typename } }"""
LAUNCH_BACKFILL = """mutation($backfill: LaunchBackfillParams!) {
    launchPartitionBackfill(backfillParams: $backfill) {
        ... on LaunchBackfillSuccess { backfillId } ... on Error { message } } }"""


class Trial:
    def __init__(self, cluster: Loopback) -> None:
        self.cluster, self.reviews = cluster, cluster.folder / "reviews"
        self.reviews.mkdir()
        os.environ.update(RATEMAKING_REVIEWS=str(self.reviews), RATEMAKING_CONCURRENT_RUNS="2")
        cluster.postgres()
        cluster.redis()
        cluster.s3()
        for name in WORKERS:
            cluster.worker(name)
        self.address = cluster.ui()
        settings = str(cluster.folder / "ui/dagster")
        self.instance = cluster.enter_context(dg.DagsterInstance.from_config(settings))
        logs = [cluster.log(name) for name in WORKERS]
        cluster.wait("the workers", lambda: all(" ready." in log.read_text() for log in logs))
        say(f"Postgres, Redis, S3 and two workers are up, and the UI is at {self.address}")

    def backfill(self, folders: list[ReviewFolder]) -> None:
        for name, keys in dynamic_keys(folders).items():
            self.instance.add_dynamic_partitions(name, keys)
        backfills = [self._launch(line, folders) for line in {folder.kind for folder in folders}]
        say(f"Launched backfills of {len(folders)} reviews")

        # The first two runs start together, so by now the other worker has one too.
        self.cluster.wait("a run to succeed", lambda: self._runs(dg.DagsterRunStatus.SUCCESS))
        killed, worker = self.cluster.wait("a run to interrupt", self._computing, pause=0.05)
        self.cluster.kill(worker)
        say(f"Killed the {worker} worker in the middle of {killed.tags[PARTITION_TAG]}")

        self.cluster.wait("the backfills", lambda: self._have_ended(backfills, killed), pause=1)
        failed = [run.run_id for run in self._runs(dg.DagsterRunStatus.FAILURE)]
        require(failed == [killed.run_id], f"{failed} failed, but {killed.run_id} was killed")
        succeeded = self._runs(dg.DagsterRunStatus.SUCCESS)
        keys = Counter(run.tags[PARTITION_TAG] for run in succeeded)
        require(keys == Counter(map(partition_key, folders)), f"these succeeded: {keys}")
        for name in WORKERS:
            require("RUN_START" in self.cluster.log(name).read_text(), f"{name} ran nothing")
        say("The killed run was tried again, and each review succeeded once")

    def compare(self, folders: list[ReviewFolder]) -> None:
        home = self.cluster.folder / "local"
        env = {**os.environ, "RATEMAKING_HOME": str(home), "RATEMAKING_STORE": ""}
        self.cluster.run("local", sys.executable, "-m", "ratemaking_assets", "run", env=env)
        bucket, local, tables = Store(), Store(str(home / "store")), 0
        for folder in folders:
            there, here = bucket.current(folder), local.current(folder)
            require(there and here, f"{folder} is not stored")
            require(there.fingerprint == here.fingerprint, f"{folder} has another fingerprint")
            require(there.files.keys() == here.files.keys(), f"{folder} has other files")
            for name in here.tables:
                is_equal = bucket.table(there, name).equals(local.table(here, name))
                require(is_equal, f"{name} of {folder} differs from the local run's")
            for name in there.attachments:
                with urlopen(f"{self.address}/reports/{there.key}/{name}") as link:
                    require(link.read() == bucket.attachment(there, name), f"{name} is not served")
            tables += len(here.tables)
        say(f"All {tables} tables on S3 equal those of a local run")

    def alert(self, folder: ReviewFolder) -> None:
        """Bad data, found by the sensor: one run, one alert, and the stored review is kept."""
        stored, runs = Store().current(folder), len(self.instance.get_runs())
        _revise(folder.path / "triangles.csv", pl.lit("#REF!"))
        self._graphql(START_SENSOR, sensor={**REPOSITORY, "sensorName": "review_folders"})
        log = self.cluster.folder / "ui/alerts.log"
        text = self.cluster.wait("an alert", lambda: log.exists() and log.read_text())
        alerts = [json.loads(line) for line in text.splitlines()]
        named = [(one["state"], one["line"], one["problems"][0]["table"]) for one in alerts]
        require(named == [(folder.state, folder.line, "triangles")], f"the alerts are {text}")
        new = self.instance.get_runs()[:-runs]
        require([run.tags["dagster/will_retry"] for run in new] == ["false"], "more runs were made")
        require(Store().current(folder) == stored, "a failed run changed the store")
        say(f"Bad data in {folder} raised one alert, and left its stored version as it was")

    def stop_sensor(self) -> None:
        """Or it would run the reviews before the backfill could."""
        sensor = self._graphql(FIND_SENSOR, sensor={**REPOSITORY, "sensorName": "review_folders"})
        self._graphql(STOP_SENSOR, id=sensor["sensorState"]["id"])

    def _launch(self, line: str, folders: list[ReviewFolder]) -> str:
        backfill = {
            "selector": {
                "partitionSetName": f"{line}_partition_set",
                "repositorySelector": REPOSITORY,
            },
            "partitionNames": [partition_key(one) for one in folders if one.kind == line],
        }
        launched = self._graphql(LAUNCH_BACKFILL, backfill=backfill)
        require("backfillId" in launched, f"no backfill of {line}: {launched}")
        return launched["backfillId"]

    def _computing(self) -> tuple[dg.DagsterRun, str] | None:
        """A run that has begun its review and not yet recorded any of it, and its worker."""
        for run in self._runs(dg.DagsterRunStatus.STARTED):
            events = {entry.dagster_event_type for entry in self.instance.all_logs(run.run_id)}
            kinds = dg.DagsterEventType
            if kinds.STEP_START in events and kinds.ASSET_MATERIALIZATION not in events:
                celery = self.instance.run_launcher.celery
                task = celery.backend.get_task_meta(run.tags[DAGSTER_CELERY_TASK_ID_TAG])
                return run, task["result"]["hostname"].partition("@")[0]
        return None

    def _have_ended(self, backfills: list[str], killed: dg.DagsterRun) -> bool:
        statuses = {self.instance.get_backfill(one).status.name for one in backfills}
        runs = self.instance.get_runs()
        is_retried = any(run.parent_run_id == killed.run_id for run in runs)
        return "REQUESTED" not in statuses and is_retried and all(run.is_finished for run in runs)

    def _runs(self, status: dg.DagsterRunStatus) -> list[dg.DagsterRun]:
        return list(self.instance.get_runs(dg.RunsFilter(statuses=[status])))

    def _graphql(self, query: str, **variables: object) -> dict[str, Any]:
        body = json.dumps({"query": query, "variables": variables}).encode()
        request = Request(f"{self.address}/graphql", body, {"Content-Type": "application/json"})
        with urlopen(request, timeout=120) as response:
            [result] = json.load(response)["data"].values()
        return result


def write_reviews(root: Path, states: list[str]) -> list[ReviewFolder]:
    """Synthetic reviews: each example in other states, with later losses developing further."""
    for example in find_reviews(EXAMPLES):
        dated = root / example.path.parent.relative_to(EXAMPLES.resolve())
        skipped = shutil.ignore_patterns(example.path.name, "published")
        shutil.copytree(example.path.parent, dated, ignore=skipped)
        for number, state in enumerate(states, 1):
            folder = shutil.copytree(example.path, dated / state, ignore=skipped)
            shutil.copy(*example.files_of("triangles"), folder)
            growth = 1 + number * pl.col("age").cast(pl.Float64) / 1000
            _revise(folder / "triangles.csv", (pl.col("losses").cast(pl.Float64) * growth).round())
    return find_reviews(root)


def _revise(triangles: Path, losses: pl.Expr) -> None:
    pl.read_csv(triangles, infer_schema=False).with_columns(losses=losses).write_csv(triangles)


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise TrialError(otherwise)


def say(message: str) -> None:
    print(f"{message}.", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    states = range(2, len(STATES) + 1)
    parser.add_argument("--states", type=int, choices=states, default=2, help="for each line")
    parser.add_argument("--keep", action="store_true", help="leave the logs and files behind")
    options = parser.parse_args()

    # Nothing here may reach a real store, receiver or account.
    for name in list(os.environ):
        if name.startswith(("RATEMAKING_", "DAGSTER_", "CELERY_", "AWS_", "FSSPEC_", "PG")):
            del os.environ[name]
    os.environ["no_proxy"] = f"{HOST},localhost"
    for stop in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, signal.default_int_handler)

    folder = Path(tempfile.mkdtemp(prefix="ratemaking-trial-"))
    try:
        with Loopback(folder) as cluster:
            trial = Trial(cluster)
            trial.stop_sensor()
            folders = write_reviews(trial.reviews, STATES[: options.states])
            trial.backfill(folders)
            trial.compare(folders)
            trial.alert(folders[0])
    except (TrialError, KeyboardInterrupt) as error:
        sys.exit(f"The trial failed: {str(error) or 'it was interrupted'}")
    finally:
        if options.keep:
            say(f"The logs are in {folder}")
        else:
            shutil.rmtree(folder)
    say("The trial passed")


if __name__ == "__main__":
    main()
