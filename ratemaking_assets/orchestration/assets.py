"""A line's declarations as Dagster assets, in one step, and the job that materializes them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import dagster as dg
from pydantic import Field

from ratemaking_assets.graph import Line, Records
from ratemaking_assets.graph.declarations import INPUTS, RECORDS, SELECTIONS, SETTINGS, Node
from ratemaking_assets.orchestration.checks import check_specs
from ratemaking_assets.orchestration.failures import ReviewFailedError
from ratemaking_assets.orchestration.instance import watched
from ratemaking_assets.orchestration.internals import withdraw_planned_checks
from ratemaking_assets.orchestration.metadata.definitions import definition_metadata, description
from ratemaking_assets.orchestration.partitions import review_named, review_partitions
from ratemaking_assets.orchestration.recording import REPORT, STORED_REVIEW, Event, Recorder
from ratemaking_assets.orchestration.resources import IO_MANAGER_KEY, ReviewsResource, StoreResource
from ratemaking_assets.orchestration.step import ReviewStep
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.store import StoreError
from ratemaking_assets.store.code import code_fingerprint, code_version


class ReviewConfig(dg.Config):
    folder: str | None = Field(
        default=None, description="Where to look for the review, if not in the folder of reviews."
    )


def line_assets(line: Line) -> dg.AssetsDefinition:
    specs = asset_specs(line)

    @dg.multi_asset(
        name=step_name(line.name), specs=specs, check_specs=check_specs(line), can_subset=True
    )
    def assets(
        context: dg.AssetExecutionContext,
        config: ReviewConfig,
        ratemaking_reviews: ReviewsResource,
        ratemaking_store: StoreResource,
    ) -> Iterator[Event]:
        key = context.partition_key if context.has_partition_key else ""
        try:
            if not key:
                fix = "Materialize the asset to run its checks."
                raise InputError(Problem("this run names no review", fix))
            root = Path(config.folder) if config.folder else ratemaking_reviews.root()
            step = ReviewStep(context, line, Recorder(context, specs), ratemaking_store.open())
            with watched(context.instance, context.run):
                yield from step.run(root)
        except BaseException as error:
            withdraw_planned_checks(context.instance, context.run.run_id)
            if not isinstance(error, InputError | StoreError):
                raise
            problems = error.problems if isinstance(error, InputError) else [Problem(str(error))]
            raise ReviewFailedError(review_named(key) or line.name, problems) from None

    return assets


def line_job(line: Line, assets: dg.AssetsDefinition) -> Any:
    """The type of an unresolved job is private to Dagster."""
    return dg.define_asset_job(
        line.name,
        [assets],
        description=f"One whole review: {line.title.lower()}.",
        executor_def=dg.in_process_executor,  # a review is one step
    )


def step_name(kind: str) -> str:
    return f"{kind}_review"


def asset_specs(line: Line) -> list[dg.AssetSpec]:
    """Each comes after all that it reads."""

    def spec(name: str, stage: str, reads: Iterable[str], **shown: Any) -> dg.AssetSpec:
        is_table = name in line.nodes
        return dg.AssetSpec(
            [line.name, name],
            deps=[dg.AssetKey([line.name, source]) for source in reads],
            group_name=f"{line.name}_{stage}",
            partitions_def=review_partitions(line.name),
            code_version=code_version(line, name) if is_table else code_fingerprint(line.name)[:12],
            skippable=True,
            **shown,
        ).with_io_manager_key(IO_MANAGER_KEY)

    groups = _groups(line)
    tables = [
        spec(
            name,
            groups[name],
            line.reads(name),
            description=description(line, node),
            metadata=definition_metadata(node),
        )
        for name, node in line.nodes.items()
    ]
    # The tables that no other reads bring the rest as their lineage.
    read = {source for name in line.nodes for source in line.reads(name)}
    last = [name for name in line.nodes if name not in read]
    whole = "The review's current version in the store: all its tables, and its warnings."
    package = "The PDF and the workbook, each as a working copy and a filing edition."
    return [
        *tables,
        spec(STORED_REVIEW, REPORT, last, description=whole),
        spec(REPORT, REPORT, [STORED_REVIEW], description=package),
    ]


def _groups(line: Line) -> dict[str, str]:
    """Each table's stage. A stage that would form a cycle with another is split in two."""
    groups: dict[str, str] = {}
    readers: dict[str, set[str]] = defaultdict(set)  # for each table, the groups that read it
    later: dict[str, set[str]] = defaultdict(set)  # for each group, all that come after it
    for name, node in reversed(line.nodes.items()):
        group = _stage(line, node)
        while any(group in later[reader] for reader in readers[name]):
            group = f"before_{group}"
        after = readers[name].union(*(later[reader] for reader in readers[name])) - {group}
        for other in [group, *(other for other, its in later.items() if group in its)]:
            later[other] |= after
        groups[name] = group
        for source in line.reads(name):
            readers[source].add(group)
    return groups


def _stage(line: Line, node: Node) -> str:
    """Inputs that can be derived come after the stages that they read."""
    if isinstance(node, Records):
        return RECORDS
    if node.name in (SETTINGS, SELECTIONS):
        return SETTINGS
    if node.stage not in (INPUTS, RECORDS):
        return node.stage
    upstream = line.upstream([node.name])
    stages = [exhibit.stage for name, exhibit in line.exhibits.items() if name in upstream]
    if later := [stage for stage in stages if stage != RECORDS]:
        return f"experience_after_{later[-1]}"
    return node.stage if line.derivations.keys().isdisjoint(upstream) else "experience"
