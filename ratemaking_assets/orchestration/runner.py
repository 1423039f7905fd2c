"""Runs one review through Dagster, in this process."""

from functools import cache
from uuid import uuid4

import dagster as dg

from ratemaking_assets.folders.drafts import is_new_draft
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.lines import get_line, open_review
from ratemaking_assets.orchestration.assets import line_assets, line_job, step_name
from ratemaking_assets.orchestration.failures import problems_in
from ratemaking_assets.orchestration.instance import locked
from ratemaking_assets.orchestration.outcome import Outcome
from ratemaking_assets.orchestration.partitions import partition_key
from ratemaking_assets.orchestration.recording import DATA_VERSION, NO_REVIEW
from ratemaking_assets.orchestration.resources import resource_definitions
from ratemaking_assets.problems import Problem

QUIET = {"console": {"config": {"log_level": "CRITICAL"}}}


@cache
def job_of(kind: str) -> dg.JobDefinition:
    line = get_line(kind)
    assets = line_assets(line)
    jobs = [line_job(line, assets)]
    return dg.Definitions([assets], jobs=jobs, resources=resource_definitions()).resolve_job_def(
        kind
    )


def run_review(folder: ReviewFolder, instance: dg.DagsterInstance) -> Outcome:
    run_id = str(uuid4())
    step = {step_name(folder.kind): {"config": {"folder": str(folder.path)}}}
    with locked(run_id):
        result = job_of(folder.kind).execute_in_process(
            {"ops": step, "loggers": QUIET},
            instance,
            partition_key(folder),
            raise_on_error=False,
            run_id=run_id,
        )
    if not result.success:
        problems = problems_in(result.all_events, otherwise="the run failed outside its step")
        if any(dg.DagsterExecutionInterruptedError.__name__ in one.cause for one in problems):
            raise KeyboardInterrupt  # Dagster reports it as a failure, which would raise an alert
        return Outcome(folder, problems, run_id=run_id)
    tags = result.get_asset_materialization_events()[-1].materialization.tags or {}
    if tags.get(DATA_VERSION) == NO_REVIEW:
        if is_new_draft(folder.path):
            return Outcome(folder, open_review(folder).problems(), is_draft=True)
        return Outcome(folder, [Problem("the review is no longer there", file=folder.path)])
    failed = (check for check in result.get_asset_check_evaluations() if not check.passed)
    return Outcome(folder, warnings=list(dict.fromkeys(check.check_name for check in failed)))
