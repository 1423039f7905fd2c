"""Dagster's Postgres storage and Celery run launcher, with one addition to each.

A cluster's dagster.yaml names these classes, so they must stay where they are.
"""

import warnings
from typing import Any, Self

from dagster import DagsterRun
from dagster_celery.launcher import CeleryRunLauncher
from dagster_celery.tags import DAGSTER_CELERY_TASK_ID_TAG
from dagster_postgres.storage import DagsterPostgresStorage
from dagster_postgres.utils import get_token_provider_from_config, pg_url_from_config

from ratemaking_assets.orchestration.internals import CheckRunHealthResult, WorkerStatus

ANSWER_SECONDS = 15
CONNECTION_SECONDS = 60

# Dagster registers its one task again for each launch.
warnings.filterwarnings("ignore", "Task name 'execute_job' is already registered")


class Storage(DagsterPostgresStorage):
    """Keeps its connections. Dagster's own opens one for each of a run's many statements."""

    @classmethod
    def from_config_value(cls, inst_data: Any, config_value: Any) -> Self:
        storage = cls(
            pg_url_from_config(config_value),
            inst_data=inst_data,
            token_provider=get_token_provider_from_config(config_value),
        )
        for part in (storage.run_storage, storage.event_log_storage, storage.schedule_storage):
            part.optimize_for_webserver(
                statement_timeout=0, pool_recycle=CONNECTION_SECONDS, max_overflow=-1
            )
        return storage


class Launcher(CeleryRunLauncher):
    """Notices a lost machine. Celery reports its task as started forever, so ask the worker."""

    def check_run_worker_health(self, run: DagsterRun) -> CheckRunHealthResult:
        if (task := run.tags.get(DAGSTER_CELERY_TASK_ID_TAG)) is None:
            return CheckRunHealthResult(WorkerStatus.RUNNING)  # under `ratemaking run`
        meta = self.celery.backend.get_task_meta(task)
        if meta["status"] != "STARTED":
            return super().check_run_worker_health(run)
        worker = meta["result"]["hostname"]
        answers = self.celery.control.inspect([worker], timeout=ANSWER_SECONDS).query_task(task)
        if task in (answers or {}).get(worker, {}):
            return CheckRunHealthResult(WorkerStatus.RUNNING)
        return CheckRunHealthResult(WorkerStatus.FAILED, f"The worker {worker} was lost.")
