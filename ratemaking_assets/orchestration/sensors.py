"""The daemon's two watches: on the review folders, and on the runs that it launched."""

import json
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import dagster as dg

from ratemaking_assets.alerts.notices import Alert, send_alert
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.folders.stamps import stamps
from ratemaking_assets.folders.survey import Survey, reviews_root
from ratemaking_assets.lines import get_line
from ratemaking_assets.orchestration.assets import FINGERPRINT_TAG
from ratemaking_assets.orchestration.checks import problems_in
from ratemaking_assets.orchestration.instance import fail_abandoned_runs
from ratemaking_assets.orchestration.partitions import (
    PARTITION_TAG,
    dynamic_keys,
    partition_key,
    review_named,
)
from ratemaking_assets.problems import InputError
from ratemaking_assets.store import Snapshot, Store

WILL_RETRY_TAG = "dagster/will_retry"
TICK_SECONDS = 5
QUIET_SECONDS = 10  # for which a review's files must stand still
BUDGET_SECONDS = 20  # for fingerprints in one tick, which Dagster cuts off after a minute


def folder_sensor(jobs: Sequence[Any]) -> dg.SensorDefinition:
    @dg.sensor(
        jobs=jobs,
        minimum_interval_seconds=TICK_SECONDS,
        default_status=dg.DefaultSensorStatus.RUNNING,
    )
    def review_folders(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        """Registers and runs a new or changed review, once its files have stopped changing."""
        return tick(context.instance, context.cursor, time.time())

    return review_folders


def tick(instance: dg.DagsterInstance, last_cursor: str | None, now: float) -> dg.SensorResult:
    """The cursor has each review's stamp, and since when it has stood: null once dealt with."""
    root = reviews_root()
    if fail_abandoned_runs(instance):
        return dg.SensorResult(skip_reason="Waiting for `ratemaking run` to finish.")
    survey = Survey.of(root, get_line)
    before, cursor = json.loads(last_cursor or "{}"), {}
    ready, requests = [], []
    for folder, stamp in stamps(survey.folders).items():
        key = partition_key(folder)
        stamp += " twice" if folder in survey.twins else ""
        old_stamp, since = before.get(key, (None, None))
        since = since if stamp == old_stamp else now
        is_quiet = since is not None and now - since >= QUIET_SECONDS
        if is_quiet and time.time() - now < BUDGET_SECONDS:
            last = _last_run(instance, key)
            if last is None or last.is_finished:
                since = None
                ready.append(folder)
                if folder in survey.twins or not _is_settled(folder, last):
                    requests.append(dg.RunRequest(job_name=folder.line, partition_key=key))
        cursor[key] = stamp, since
    idle = [f"Nothing new under {root}.", *map(str, survey.misplaced.values())]
    return dg.SensorResult(
        run_requests=requests,
        skip_reason=None if requests else "\n".join(idle),
        dynamic_partitions_requests=list(_registrations(instance, ready)),
        cursor=json.dumps(cursor),
    )


def _last_run(instance: dg.DagsterInstance, key: str) -> dg.DagsterRun | None:
    return next(iter(instance.get_runs(dg.RunsFilter(tags={PARTITION_TAG: key}), limit=1)), None)


def _is_settled(folder: ReviewFolder, last: dg.DagsterRun | None) -> bool:
    """The last run was on these very inputs, and stored them or raised their alert."""
    if last is not None:
        with suppress(InputError, OSError):  # the run will meet it again, and report it
            snapshot = Snapshot.of(folder)
            if last.tags.get(FINGERPRINT_TAG) == snapshot.fingerprint:
                return last.is_failure or Store().unchanged(snapshot) is not None
    return False


def _registrations(
    instance: dg.DagsterInstance, folders: Iterable[ReviewFolder]
) -> Iterator[dg.AddDynamicPartitionsRequest]:
    for name, keys in dynamic_keys(folders).items():
        if new := sorted(set(keys).difference(instance.get_dynamic_partitions(name))):
            yield dg.AddDynamicPartitionsRequest(name, new)


@dg.run_failure_sensor(
    minimum_interval_seconds=TICK_SECONDS, default_status=dg.DefaultSensorStatus.RUNNING
)
def failed_runs(context: dg.RunFailureSensorContext) -> None:
    """Raises the alert of a failed review. `ratemaking run` raises those of its own runs."""
    run = context.dagster_run
    review = review_named(run.tags.get(PARTITION_TAG, ""))
    if review is None or run.tags.get(WILL_RETRY_TAG) == "true":
        return
    cause = context.failure_event.message or "the run failed"
    problems = problems_in(context.get_step_failure_events(), otherwise=cause)
    for warning in send_alert(Alert(*review, problems, run.run_id)):
        context.log.warning(warning)
