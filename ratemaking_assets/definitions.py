"""Dagster's entry point: each line's assets, checks and job, and the sensors."""

import dagster as dg

from ratemaking_assets.lines import get_line, line_names
from ratemaking_assets.orchestration.assets import line_definitions
from ratemaking_assets.orchestration.sensors import failed_runs, folder_sensor

_lines = [line_definitions(get_line(name)) for name in line_names()]
_jobs = [job for line in _lines for job in line.jobs or ()]

defs = dg.Definitions.merge(
    *_lines,
    dg.Definitions(
        sensors=[folder_sensor(_jobs), failed_runs],
        # A review is one step, so another process for it would only cost time.
        executor=dg.in_process_executor,
    ),
)
