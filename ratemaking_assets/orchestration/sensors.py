"""The sensors on the review folders, and on the runs that the daemon launched."""

import json
import time
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import dagster as dg

from ratemaking_assets.alerts.notices import Alert, send_alert
from ratemaking_assets.folders.drafts import is_new_draft
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.folders.stamps import stamps
from ratemaking_assets.folders.survey import Survey
from ratemaking_assets.lines import get_line, line_names
from ratemaking_assets.orchestration.assets import step_name
from ratemaking_assets.orchestration.failures import problems_in
from ratemaking_assets.orchestration.instance import fail_abandoned_runs
from ratemaking_assets.orchestration.internals import withdraw_planned_checks
from ratemaking_assets.orchestration.partitions import (
    PARTITION_TAG,
    dynamic_keys,
    partition_key,
    review_named,
    review_partitions,
)
from ratemaking_assets.orchestration.resources import (
    ReviewsResource,
    StoreResource,
    opened,
    stored_at,
)
from ratemaking_assets.orchestration.step import FINGERPRINT_TAG
from ratemaking_assets.problems import InputError
from ratemaking_assets.store import Snapshot, Store

WILL_RETRY_TAG = "dagster/will_retry"
TICK_SECONDS = 5
QUIET_SECONDS = 10  # for which a review's files must stay unchanged
BUDGET_SECONDS = 20  # for the work of one tick, which Dagster cuts off after a minute
ALERT_SECONDS = 8  # that a tick waits for an alert, whose delivery may go on after that
RECENT_RUNS = 10
NO_FOLDER = ""


def folder_sensor(
    jobs: Sequence[Any], reviews: ReviewsResource, store: StoreResource
) -> dg.SensorDefinition:
    @dg.sensor(
        jobs=jobs,
        minimum_interval_seconds=TICK_SECONDS,
        default_status=dg.DefaultSensorStatus.RUNNING,
    )
    def review_folders(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        """Registers and runs a new or changed review, once its files have stopped changing."""
        kinds = [job.name for job in jobs]
        watch = FolderWatch(context.instance, *opened(reviews, store), kinds)
        return watch.tick(context.cursor, time.time())

    return review_folders


@dataclass(frozen=True)
class FolderWatch:
    instance: dg.DagsterInstance
    root: Path
    store: Store
    kinds: Sequence[str]

    def tick(self, last_cursor: str | None, now: float) -> dg.SensorResult:
        """The cursor has each partition's stamp and the time it was first seen: null once done."""
        if fail_abandoned_runs(self.instance):
            return dg.SensorResult(skip_reason="Waiting for `ratemaking run` to finish.")
        survey = Survey.of(self.root, get_line)
        before, cursor = json.loads(last_cursor or "{}"), {}
        ready, requests = [], []
        for key, (kind, folder, stamp) in self._partitions(survey).items():
            old_stamp, since = before.get(key, (None, None))
            since = since if stamp == old_stamp else now
            is_quiet = since is not None and now - since >= QUIET_SECONDS
            if is_quiet and time.time() - now < BUDGET_SECONDS:
                last = self._last_run(key)
                if last is None or last.is_finished:
                    if folder:
                        ready.append(folder)
                        since, is_due = (
                            None,
                            folder in survey.duplicates or self._is_due(folder, last),
                        )
                    elif last and last.is_failure and stored_at(self.store, kind, key):
                        since, is_due = now, False  # until the review is restored or withdrawn
                    else:
                        since, is_due = None, self._is_deleted_draft(kind, last)
                    if is_due:
                        requests.append(dg.RunRequest(job_name=kind, partition_key=key))
            cursor[key] = stamp, since
        idle = [*map(str, survey.problems), f"Nothing new under {self.root}."]
        return dg.SensorResult(
            run_requests=requests,
            skip_reason=None if requests else "\n".join(idle),
            dynamic_partitions_requests=list(self._registrations(ready)),
            cursor=json.dumps(cursor),
        )

    def _partitions(self, survey: Survey) -> dict[str, tuple[str, ReviewFolder | None, str]]:
        """The kind, folder and stamp of each review, and of each empty cell of the grids."""
        found: dict[str, tuple[str, ReviewFolder | None, str]] = {}
        for kind in self.kinds if self.root.is_dir() else ():
            keys = review_partitions(kind).get_partition_keys(
                dynamic_partitions_store=self.instance
            )
            found |= dict.fromkeys(keys, (kind, None, NO_FOLDER))
        for folder, stamp in stamps(survey.folders).items():
            if folder.kind in self.kinds:
                twice = " twice" if folder in survey.duplicates else ""
                found[partition_key(folder)] = folder.kind, folder, stamp + twice
        return dict(sorted(found.items()))

    def _last_run(self, key: str) -> dg.DagsterRun | None:
        runs = self.instance.get_runs(dg.RunsFilter(tags={PARTITION_TAG: key}), limit=RECENT_RUNS)
        return next(filter(is_review_run, runs), None)

    def _is_due(self, folder: ReviewFolder, last: dg.DagsterRun | None) -> bool:
        """Not if the last run was on these inputs, and stored them or raised their alert."""
        if is_new_draft(folder.path):
            return False
        if last is not None:
            with suppress(InputError, OSError):  # the run will meet it again, and report it
                snapshot = Snapshot.of(folder)
                if last.tags.get(FINGERPRINT_TAG) == snapshot.fingerprint:
                    return not last.is_failure and self.store.unchanged(snapshot) is None
        return True

    def _is_deleted_draft(self, kind: str, last: dg.DagsterRun | None) -> bool:
        """A run of its empty cell replaces the failure that it left."""
        if last is None or not last.is_failure:
            return False
        config: Any = last.run_config
        elsewhere = config.get("ops", {}).get(step_name(kind), {}).get("config", {}).get("folder")
        return not (elsewhere and Path(elsewhere).exists())

    def _registrations(
        self, folders: Iterable[ReviewFolder]
    ) -> Iterator[dg.AddDynamicPartitionsRequest]:
        for name, keys in dynamic_keys(folders).items():
            if new := sorted(set(keys).difference(self.instance.get_dynamic_partitions(name))):
                yield dg.AddDynamicPartitionsRequest(name, new)


def is_review_run(run: dg.DagsterRun) -> bool:
    """A team's own assets may have the same partitions as ours."""
    kinds = line_names()
    assets = [*(run.asset_selection or ()), *(c.asset_key for c in run.asset_check_selection or ())]
    return run.job_name in kinds or any(key.path[0] in kinds for key in assets)


@dg.run_failure_sensor(
    minimum_interval_seconds=TICK_SECONDS, default_status=dg.DefaultSensorStatus.RUNNING
)
def failed_runs(context: dg.RunFailureSensorContext) -> None:
    """Raises the alert of a failed review. `ratemaking run` raises those of its own runs."""
    run = context.dagster_run
    review = review_named(run.tags.get(PARTITION_TAG, ""))
    if review is None or not is_review_run(run):
        return
    withdraw_planned_checks(context.instance, run.run_id)
    if run.tags.get(WILL_RETRY_TAG) == "true":
        return
    cause = context.failure_event.message or "the run failed"
    problems = problems_in(context.get_step_failure_events(), otherwise=cause)
    alert = Alert(review.line, review.state, review.review_date, problems, run.run_id)
    sender = ThreadPoolExecutor(1)
    sending = sender.submit(send_alert, alert)
    sender.shutdown(wait=False)
    with suppress(TimeoutError):  # the receiver asked us to wait; the alert log has the outcome
        for warning in sending.result(ALERT_SECONDS):
            context.log.warning(warning)
