"""A line's declarations as Dagster assets, in one step, and the job that materializes them."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any
from urllib.parse import quote

import dagster as dg
from pydantic import Field

from ratemaking_assets import __version__
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.folders.survey import Survey, reviews_root
from ratemaking_assets.graph import Line, Records, Review
from ratemaking_assets.graph.declarations import INPUTS, RECORDS, SELECTIONS, SETTINGS, Node
from ratemaking_assets.lines import get_line
from ratemaking_assets.orchestration.checks import check_results, check_specs, failure
from ratemaking_assets.orchestration.metadata import (
    Metadata,
    definition_metadata,
    description,
    table_metadata,
)
from ratemaking_assets.orchestration.partitions import partition_key, partitions_of
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.records.scratch import scratch_folder
from ratemaking_assets.store import Snapshot, Store, StoreError, Version

REPORT = "report"
REPORTS_ROUTE = "/reports"
# On a run that stored a whole review or found fault with it: another would end the same way.
FINGERPRINT_TAG = "ratemaking/fingerprint"
Result = dg.MaterializeResult[None] | dg.AssetCheckResult


class ReviewConfig(dg.Config):
    folder: str | None = Field(
        default=None, description="Where to look for the review, if not under RATEMAKING_REVIEWS."
    )


def line_definitions(line: Line) -> dg.Definitions:
    @dg.multi_asset(
        name=step_name(line.name),
        specs=asset_specs(line),
        check_specs=check_specs(line),
        can_subset=True,
    )
    def assets(context: dg.AssetExecutionContext, config: ReviewConfig) -> Iterator[Result]:
        if not context.has_partition_key:
            raise dg.Failure("This run names no review. Materialize the asset to run its checks.")
        root = Path(config.folder) if config.folder else reviews_root()
        try:
            if folder := _folder(root, context.partition_key):
                yield from _materialize(context, Review(line, folder))
            else:
                context.log.warning(f"Skipped: {root} has no review {context.partition_key}.")
        except InputError as error:
            raise failure(error.problems) from None
        except StoreError as error:
            raise failure([Problem(str(error))]) from None

    job = dg.define_asset_job(
        line.name,
        [assets],
        description=f"A whole {line.title.lower()} review.",
        executor_def=dg.in_process_executor,
    )
    return dg.Definitions(assets=[assets], jobs=[job])


def step_name(line: str) -> str:
    return f"{line}_review"


def asset_specs(line: Line) -> list[dg.AssetSpec]:
    def spec(name: str, stage: str, reads: Iterable[str], **shown: Any) -> dg.AssetSpec:
        return dg.AssetSpec(
            [line.name, name],
            deps=[dg.AssetKey([line.name, source]) for source in reads],
            group_name=f"{line.name}_{stage}",
            partitions_def=partitions_of(line.name),
            code_version=__version__,
            skippable=True,
            **shown,
        )

    tables = [
        spec(
            name,
            _stage(line, node),
            line.reads(name),
            description=description(line, node),
            metadata=definition_metadata(node),
        )
        for name, node in line.nodes.items()
    ]
    # The package shows every table. Those that no other reads bring the rest as their lineage.
    read = {source for name in line.nodes for source in line.reads(name)}
    last = [name for name in line.nodes if name not in read]
    package = "The filing package: a PDF report and a workbook of every exhibit."
    return [*tables, spec(REPORT, REPORT, last, description=package)]


def _stage(line: Line, node: Node) -> str:
    """Inputs that records can give stand after what they read, so that groups form no loop."""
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


def _folder(root: Path, key: str) -> ReviewFolder | None:
    """None for a cell of the grid that has no review."""
    if not root.is_dir():
        raise InputError(Problem("there is no such folder of reviews", file=root))
    survey = Survey.of(root, get_line)
    folder = next((folder for folder in survey.folders if partition_key(folder) == key), None)
    if folder in survey.twins:
        raise InputError(survey.twins[folder])
    return folder


def _materialize(context: dg.AssetExecutionContext, review: Review) -> Iterator[Result]:
    """Stores the whole review or none of it. The selection says only what Dagster records."""
    snapshot, store = Snapshot.of(review.folder), Store()
    settled = {FINGERPRINT_TAG: snapshot.fingerprint}
    problems = review.problems()
    selected = context.selected_asset_check_keys
    checks = {name: list(check_results(review, name, selected)) for name in review.line.nodes}
    if problems or not context.selected_asset_keys:
        yield from chain.from_iterable(checks.values())
        if not problems:
            return
        context.instance.add_run_tags(context.run.run_id, settled)
        raise InputError(*problems)

    is_whole = len(context.selected_asset_keys) > len(review.line.nodes)
    version = None if is_whole else store.unchanged(snapshot)
    version = version or store.commit(snapshot, review, _package(review), context.run.run_id)
    if is_whole:
        context.instance.add_run_tags(context.run.run_id, settled)
    for name in [*review.line.nodes, REPORT]:
        key = dg.AssetKey([review.line.name, name])
        if key in context.selected_asset_keys:
            shown = _links(store, version) if name == REPORT else table_metadata(review, name)
            # Metadata on the result itself would be written to the event log twice.
            context.add_asset_metadata({**shown, "stored_version": version.version}, key)
            yield dg.MaterializeResult(asset_key=key)
        yield from checks.get(name, [])


def _package(review: Review) -> dict[str, bytes]:
    # Imported here so that loading the definitions does not wait for the typesetter.
    from ratemaking_assets.filing.package import write_package

    with scratch_folder() as folder:
        return {file.name: file.read_bytes() for file in write_package(review, Path(folder))}


def _links(store: Store, version: Version) -> Metadata:
    """A browser follows no link from a page to a file, so `ratemaking ui` serves them."""
    links: Metadata = {
        Path(name).suffix[1:]: dg.MetadataValue.url(quote(f"{REPORTS_ROUTE}/{version.key}/{name}"))
        for name in version.attachments
    }
    return {**links, "stored_in": dg.MetadataValue.path(store.address(version))}
