"""Runs one review through Dagster, in this process."""

from functools import cache
from uuid import uuid4

import dagster as dg

from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.lines import get_line
from ratemaking_assets.orchestration.assets import line_definitions, step_name
from ratemaking_assets.orchestration.checks import problems_in
from ratemaking_assets.orchestration.instance import attended
from ratemaking_assets.orchestration.outcome import Outcome
from ratemaking_assets.orchestration.partitions import partition_key
from ratemaking_assets.problems import Problem

QUIET = {"console": {"config": {"log_level": "CRITICAL"}}}


@cache
def job_of(line: str) -> dg.JobDefinition:
    return line_definitions(get_line(line)).resolve_job_def(line)


def run_review(folder: ReviewFolder, instance: dg.DagsterInstance) -> Outcome:
    run_id = str(uuid4())
    step = {step_name(folder.line): {"config": {"folder": str(folder.path)}}}
    with attended(run_id):
        result = job_of(folder.line).execute_in_process(
            {"ops": step, "loggers": QUIET},
            instance,
            partition_key(folder),
            raise_on_error=False,
            run_id=run_id,
        )
    if not result.success:
        problems = problems_in(result.all_events, otherwise="the run failed outside its step")
        if any(dg.DagsterExecutionInterruptedError.__name__ in one.cause for one in problems):
            raise KeyboardInterrupt  # Dagster took it for a failure, which would raise an alert
        return Outcome(folder, problems, run_id=run_id)
    if not result.get_asset_materialization_events():
        return Outcome(folder, [Problem("the review is no longer there", file=folder.path)])
    checks = result.get_asset_check_evaluations()
    return Outcome(folder, warnings=[check.check_name for check in checks if not check.passed])
