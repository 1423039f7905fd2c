"""A Dagster graph with a line's assets, lineage, checks and partitions, that computes nothing.

`one_review.py` runs it, with DAGSTER_HOME set and the graph's shape as JSON in the file that
GRAPH names. It imports neither Polars nor a line.
"""

import json
import os
import sys
import warnings
from pathlib import Path

import dagster as dg

warnings.simplefilter("ignore", dg.PreviewWarning)
GRAPH = json.loads(Path(os.environ["GRAPH"]).read_text(encoding="utf-8"))
DIMENSIONS = ("review_date", "state_line")
PARTITIONS = dg.MultiPartitionsDefinition(
    {name: dg.DynamicPartitionsDefinition(name=name) for name in DIMENSIONS}
)
QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


def step(name: str, tables: list[str]) -> dg.AssetsDefinition:
    checks = {table: GRAPH[table]["checks"] for table in tables}

    @dg.multi_asset(
        name=name,
        specs=[
            dg.AssetSpec(table, deps=GRAPH[table]["reads"], partitions_def=PARTITIONS)
            for table in tables
        ],
        check_specs=[
            dg.AssetCheckSpec(check, asset=table, blocking=blocking, partitions_def=PARTITIONS)
            for table in tables
            for check, blocking in checks[table].items()
        ],
    )
    def nothing():
        for table in tables:
            yield dg.MaterializeResult(asset_key=table)
            for check in checks[table]:
                yield dg.AssetCheckResult(asset_key=table, check_name=check, passed=True)

    return nothing


def job(steps: list[dg.AssetsDefinition]) -> dg.JobDefinition:
    return dg.Definitions(steps, jobs=[dg.define_asset_job("nothing")]).resolve_job_def("nothing")


def step_for_each_asset() -> dg.JobDefinition:
    return job([step(table, [table]) for table in GRAPH])


def main(shape: str) -> None:
    with dg.DagsterInstance.get() as instance:
        for name in DIMENSIONS:
            instance.add_dynamic_partitions(name, ["any"])
        key = dg.MultiPartitionKey(dict.fromkeys(DIMENSIONS, "any"))
        if shape == "one_step":
            job([step("review", list(GRAPH))]).execute_in_process(QUIET, instance, key)
        else:
            tags = {"dagster/partition": key}
            each = dg.reconstructable(step_for_each_asset)
            with dg.execute_job(each, instance, QUIET, tags, raise_on_error=True) as result:
                assert result.success


if __name__ == "__main__":
    main(sys.argv[1])
